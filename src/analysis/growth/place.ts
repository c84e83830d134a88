// Places new calls among old ones that stay where they are. The new calls have been compared with some of the old, the
// landmarks, in a space of their own: its rows are the landmarks first, and then the new calls.
import { multiply, multiplyTransposed, transpose } from '../../numerics/dense.js';
import { symmetricEigen } from '../../numerics/eigen.js';
import { fromRows, row, selectRows, zeros, type Matrix } from '../../numerics/matrix.js';
import { nearestAmong, type Nearest } from '../../numerics/nearest.js';
import { sum } from '../../numerics/summary.js';
import { weightedRow } from '../common/rows.js';
import { centroidOf } from '../types/clusters.js';

/** Enough to average out one landmark's own noise, and few enough to be of one rare type. */
const NEAREST = 5;
/** An eigenvalue under this share of the largest is rounding error. */
const UNSPANNED = 1e-11;

/** Weights that add up to 1, and fall steeply with distance, so that a call does not land between two types. */
export function weighted({ rows: calls, distances }: Nearest): { calls: number[]; weights: number[] } {
  const closeness = distances.map((away) => ((distances[0] + 1e-6) / (away + 1e-6)) ** 8);
  return { calls, weights: closeness.map((value) => value / sum(closeness)) };
}

export const indicesFrom = (first: number, end: number): number[] =>
  Array.from({ length: end - first }, (_, i) => first + i);

export function widened(points: Matrix, columns: number): Matrix {
  const wide = zeros(points.rows, columns);
  for (let i = 0; i < points.rows; i++) row(wide, i).set(row(points, i));
  return wide;
}

/**
 * For each new call: how `old` differs from `joint` at the landmarks nearest it, added to its own row of `joint`.
 * `features` says which are nearest.
 */
export function carriedOver(old: Matrix, joint: Matrix, features: Matrix): Float64Array[] {
  const fresh = indicesFrom(old.rows, joint.rows);
  return nearestAmong(features, fresh, indicesFrom(0, old.rows), NEAREST).map((nearest, i) => {
    const [then, now] = [old, joint].map((points) => weightedRow(points, weighted(nearest)));
    return row(joint, fresh[i]).map((value, axis) => value + then[axis] - now[axis]);
  });
}

/** The turn that best lays `from` on `to` (Schönemann, 1966). It keeps every distance, so a new type stays apart. */
function turnOnto(from: Matrix, to: Matrix): Matrix {
  const middle = centroidOf(to, indicesFrom(0, to.rows));
  const centred = { ...to, data: to.data.map((value, at) => value - middle[at % to.columns]) };
  const cross = multiply(transpose(from), centred);
  const { values, vectors } = symmetricEigen(multiply(transpose(cross), cross));
  const [images, spare] = [
    multiplyTransposed(vectors, cross),
    symmetricEigen(multiplyTransposed(cross, cross)).vectors,
  ];
  // The directions that no landmark spans are paired off as they come.
  const sources = Array.from(values, (value, axis) =>
    value > UNSPANNED * values[0] ? row(images, axis).map((each) => each / Math.sqrt(value)) : row(spare, axis),
  );
  return multiply(transpose(fromRows(sources)), vectors);
}

/** The old rows as they were, perhaps with more columns of zeros, and then a row for each new call. */
export function grownFeatures(old: Matrix, landmarks: readonly number[], joint: Matrix): Matrix {
  const [kept, found] = [old, joint].map((points) => widened(points, Math.max(old.columns, joint.columns)));
  const anchors = selectRows(kept, landmarks);
  const turned = multiply(found, turnOnto(selectRows(found, [...landmarks.keys()]), anchors));
  return fromRows([...indicesFrom(0, old.rows).map((call) => row(kept, call)), ...carriedOver(anchors, turned, joint)]);
}
