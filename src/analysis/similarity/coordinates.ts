// Principal coordinates (classical scaling): points whose straight-line distances come close to those of a matrix.
import { defineTask } from '../../core/tasks.js';
import { multiply, multiplyTransposed, squaredDistances, transpose } from '../../numerics/dense.js';
import { symmetricEigen, type Eigen } from '../../numerics/eigen.js';
import { fromRows, row, zeros, type Matrix } from '../../numerics/matrix.js';
import { createRandom } from '../../numerics/random.js';
import { mean } from '../../numerics/summary.js';

export interface Coordinates {
  /** A row for each call, with the widest axis first. */
  readonly points: Matrix;
  /** The correlation, over all pairs, between the distances of the points and those of the matrix. */
  readonly fidelity: number;
}

const MOST_AXES = 100;
/** Larger matrices are projected on a few more directions than are wanted, which a few passes turn to the strongest. */
const MOST_EXACT = 400;
const [DIRECTIONS, PASSES] = [140, 3];
const NEGLIGIBLE = 1e-9;

/** The dot products that points about their centroid would need, to have these distances. */
function centredProducts({ rows: size, data }: Matrix): Matrix {
  const products: Matrix = { rows: size, columns: size, data: new Float64Array(data.length) };
  for (let at = 0; at < data.length; at++) products.data[at] = -0.5 * data[at] ** 2;
  const means = Array.from({ length: size }, (_, i) => mean(row(products, i)));
  const overall = mean(means);
  for (let i = 0, at = 0; i < size; i++)
    for (let j = 0; j < size; j++) products.data[at++] += overall - means[i] - means[j];
  return products;
}

/** The eigenvectors that count, each scaled by a power of its eigenvalue. */
function scaledVectors({ values, vectors }: Eigen, power: number, most: number): Matrix {
  const kept = [...values].filter((value, i) => i < most && value > NEGLIGIBLE * values[0] && value > 0);
  return fromRows(kept.map((value, i) => row(vectors, i).map((part) => part * value ** power)));
}

function leadingEigen(products: Matrix): Eigen {
  if (products.rows <= MOST_EXACT) return symmetricEigen(products);
  const random = createRandom(0);
  let basis = zeros(DIRECTIONS, products.rows);
  for (let at = 0; at < basis.data.length; at++) basis.data[at] = random.uniform() - 0.5;
  for (let pass = 0; pass < PASSES; pass++) {
    const image = multiply(basis, products);
    const weights = scaledVectors(symmetricEigen(multiplyTransposed(image, image)), -0.5, DIRECTIONS);
    if (weights.rows === 0) return { values: new Float64Array(), vectors: weights };
    basis = multiply(weights, image);
  }
  const { values, vectors } = symmetricEigen(multiplyTransposed(multiply(basis, products), basis));
  return { values, vectors: multiply(vectors, basis) };
}

function fidelityOf(points: Matrix, { rows: size, data }: Matrix): number {
  const squares = squaredDistances(points, points).data;
  let [x, y, xx, yy, xy] = [0, 0, 0, 0, 0];
  for (let i = 0; i < size; i++)
    for (let at = i * size; at < i * size + i; at++) {
      const own = Math.sqrt(squares[at]);
      x += own;
      y += data[at];
      xx += own * own;
      yy += data[at] * data[at];
      xy += own * data[at];
    }
  const pairs = (size * (size - 1)) / 2;
  return (xy - (x * y) / pairs) / Math.sqrt((xx - (x * x) / pairs) * (yy - (y * y) / pairs));
}

/** Whatever no arrangement of points can show, which is the negative eigenvalues, is lost. Equal calls give no axes. */
export function principalCoordinates(distances: Matrix): Coordinates {
  const axes = scaledVectors(leadingEigen(centredProducts(distances)), 0.5, MOST_AXES);
  if (axes.rows === 0) return { points: zeros(distances.rows, 0), fidelity: 1 };
  const points = transpose(axes);
  return { points, fidelity: fidelityOf(points, distances) };
}

export const coordinatesTask = defineTask('analysis/coordinates', principalCoordinates);
