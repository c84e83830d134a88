// Principal components of many long rows. Rows are made again from the sound each time they are needed, and the work
// is split into blocks, so nothing of size calls × cells or cells × cells is held for a large collection.
import { defineTask, ranges, streamTask, type Context } from '../../core/tasks.js';
import { multiply, multiplyTransposed, transpose } from '../../numerics/dense.js';
import { symmetricEigen } from '../../numerics/eigen.js';
import {
  addScaled,
  dot,
  dotFloats,
  inScratch,
  scratchFloats,
  shareFloats,
  spareFloats,
} from '../../numerics/floats.js';
import { fromRows, row, selectRows, sharedZeros, zeros, type Matrix } from '../../numerics/matrix.js';
import { createRandom, permutation } from '../../numerics/random.js';
import { addInto } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Axes } from '../analysis.js';
import { basisOf, directionsOf, hold, type Held } from './gram.js';
import { rowOf, sliceRows, type Rows } from './rows.js';
import { scattered, scoreRows } from './sweep.js';

export interface Components {
  readonly axes: Axes;
  readonly scores: Matrix;
  /** The share of the total variance along each axis. */
  readonly explainedVariance: number[];
}

/** Up to this many rows the result is exact. Past it, that many give a start for subspace iteration. */
const MOST_EXACT = 400;
/** For rows as long as a song's spectrogram, iterating costs more than the exact result, up to this many. */
const LONG_ROWS = { columns: 20_000, mostExact: 640 };
const PASSES = 2;
const SPARE_AXES = 20;

/** The sum of the rows less `origin`, and of their squared distances from it. */
export const momentsTask = defineTask(
  'analysis/pca-moments',
  ({ rows, origin }: { rows: Rows; origin: Float32Array }) =>
    withScratch(() => {
      const [total, offset, first] = [scratchFloats(origin.length), spareFloats(origin.length), inScratch(origin)];
      let squares = 0;
      for (const item of rows.items) {
        addScaled(rowOf(item, rows.grid, offset), first, -1);
        addScaled(total, offset, 1);
        squares += dotFloats(offset, offset);
      }
      return { total: total.slice(), squares };
    }),
);

async function leadingDirections(held: Held, most: number, context: Context): Promise<Matrix> {
  return basisOf(held, await directionsOf(held, most, context), most, context);
}

const largestOf = (values: Float64Array): number => values.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));

/** Turns the basis so that the scores are uncorrelated and ordered by variance, each with its largest value positive. */
function rotationFor(scores: Matrix, count: number): { rotation: Matrix; variances: number[] } {
  const columns = transpose(scores);
  const { values, vectors } = symmetricEigen(multiplyTransposed(columns, columns));
  const kept = Array.from({ length: Math.min(count, values.length) }, (_, i) => i);
  const rotation = selectRows(vectors, kept);
  const turned = multiply(rotation, columns);
  for (const i of kept) {
    if (largestOf(row(turned, i)) < 0) row(rotation, i).set(row(rotation, i).map((value) => -value));
  }
  return { rotation, variances: kept.map((i) => Math.max(values[i], 0)) };
}

interface Sizes {
  readonly components: number;
  /** Only this many axes are returned. */
  readonly keptAxes: number;
  /** Of subspace iteration, where that is needed. Default: 2. */
  readonly passes?: number;
}

const axesOf = (mean: Float64Array, basis: Matrix): Axes => ({
  mean: shareFloats(mean),
  components: Array.from({ length: basis.rows }, (_, i) => shareFloats(row(basis, i))),
});

const withoutAxes = (count: number, mean: Float64Array): Components => ({
  axes: axesOf(mean, zeros(0, 0)),
  scores: zeros(count, 0),
  explainedVariance: [],
});

/** Rows with no more variance than this are all alike, but for rounding. */
const ALIKE = 1e-10;

async function exactly(held: Required<Held>, { components, keptAxes }: Sizes, context: Context): Promise<Components> {
  const found = await directionsOf(held, Math.min(held.rows - 1, components), context);
  const { squares, total } = found;
  if (total < ALIKE * held.rows) return withoutAxes(held.rows, held.mean);
  const weights = found.weights.map((own) => (largestOf(own) < 0 ? own.map((value) => -value) : own));
  return {
    axes: axesOf(held.mean, await basisOf(held, { ...found, weights }, keptAxes, context)),
    scores: transpose(fromRows(weights.map((own, i) => own.map((value) => value * Math.sqrt(squares[i]))))),
    explainedVariance: squares.map((square) => square / total),
  };
}

async function byIteration(rows: Rows, sizes: Sizes, context: Context, stage: string): Promise<Components> {
  const [count, { components, keptAxes, passes = PASSES }] = [rows.items.length, sizes];
  const origin = shareFloats(rowOf(rows.items[0], rows.grid));
  const blocks = ranges(count, 32).map((block) => ({ rows: sliceRows(rows, block), origin }));
  const shift = new Float64Array(origin.length);
  let squares = 0;
  for await (const part of streamTask(momentsTask, blocks, context)) {
    addInto(shift, part.total);
    squares += part.squares;
  }
  const totalVariance = squares - dot(shift, shift) / count;
  const mean = sharedZeros(1, origin.length).data;
  mean.set(shift.map((value, j) => origin[j] + value / count));
  if (totalVariance < ALIKE * count) return withoutAxes(count, mean);

  const chosen = permutation(count, createRandom(0)).subarray(0, MOST_EXACT).sort();
  const sample = { ...rows, items: Array.from(chosen, (index) => rows.items[index]) };
  let basis = await leadingDirections(
    { ...(await hold(sample, mean.length, context, stage)), mean },
    components + SPARE_AXES,
    context,
  );
  const centred = { rows, mean: shareFloats(mean), stage };
  for (let pass = 0; pass < passes; pass++)
    basis = await leadingDirections(await scattered({ ...centred, basis }, context), basis.rows, context);
  const scores = await scoreRows({ ...centred, basis }, context);
  const { rotation, variances } = rotationFor(scores, components);
  return {
    axes: axesOf(mean, multiply(selectRows(rotation, [...variances.keys()].slice(0, keptAxes)), basis)),
    scores: multiplyTransposed(scores, rotation),
    explainedVariance: variances.map((variance) => variance / totalVariance),
  };
}

/** Each axis has its largest score positive. Fewer come back if the rows span fewer, and none if they are all alike. */
export async function principalComponents(
  rows: Rows,
  sizes: Sizes,
  context: Context,
  stage: string,
): Promise<Components> {
  const { length: columns } = rowOf(rows.items[0], rows.grid);
  const isExact = rows.items.length <= (columns > LONG_ROWS.columns ? LONG_ROWS.mostExact : MOST_EXACT);
  return isExact
    ? exactly(await hold(rows, columns, context, stage), sizes, context)
    : byIteration(rows, sizes, context, stage);
}
