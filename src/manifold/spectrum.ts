// The slowest modes of a random walk on a sparse graph, by subspace iteration with a Chebyshev filter.
// Working on a block finds repeated eigenvalues, which separate parts and symmetric shapes both have.
import { multiply, multiplyTransposed } from '../numerics/dense.js';
import { symmetricEigen, type Eigen } from '../numerics/eigen.js';
import { row, selectRows, zeros, type Matrix } from '../numerics/matrix.js';
import { createRandom } from '../numerics/random.js';
import { clamp } from '../numerics/summary.js';
import { degrees, rescaled, type Graph } from './graph.js';

const MOST_DEGREE = 40;

/** target = factor·(S·source − shift·source) − target */
function step(
  { starts, ends, weights }: Graph,
  source: Float64Array,
  target: Float64Array,
  factor: number,
  shift: number,
): void {
  for (let i = 0, at = 0; i < source.length; i++) {
    let total = -shift * source[i];
    for (const end = starts[i + 1]; at < end; at++) total += weights[at] * source[ends[at]];
    target[i] = factor * total - target[i];
  }
}

/** Damps what belongs to eigenvalues from −1 to `cut`, against what lies above. */
function filter(graph: Graph, vector: Float64Array, cut: number): void {
  const [middle, half] = [(cut - 1) / 2, (cut + 1) / 2];
  // Gains past about e¹⁴ would drown the last of the wanted vectors in rounding error.
  const degree = clamp(Math.floor(14 / Math.acosh((1 - middle) / half)), 2, MOST_DEGREE);
  let [older, newer]: Float64Array[] = [vector, new Float64Array(vector.length)];
  step(graph, older, newer, 1 / half, middle);
  for (let done = 1; done < degree; done++) {
    step(graph, newer, older, 2 / half, middle);
    [older, newer] = [newer, older];
  }
  vector.set(newer);
}

/** Gram–Schmidt on the rows, twice over for accuracy. The first row keeps its direction. */
function orthonormalise({ rows, columns, data }: Matrix): void {
  for (let i = 0; i < rows; i++)
    for (let turn = 0; turn < 2 * (i + 1); turn++) {
      const [own, other] = [i * columns, (turn % (i + 1)) * columns];
      let dot = 0;
      for (let j = 0; j < columns; j++) dot += data[own + j] * data[other + j];
      const factor = own === other ? 1 - 1 / Math.sqrt(dot || 1) : dot;
      for (let j = 0; j < columns; j++) data[own + j] -= factor * data[other + j];
    }
}

function ritzPairs(graph: Graph, block: Matrix): Eigen {
  const image = zeros(block.rows, block.columns);
  for (let i = 0; i < block.rows; i++) step(graph, row(block, i), row(image, i), 1, 0);
  const { values, vectors } = symmetricEigen(multiplyTransposed(block, image));
  return { values, vectors: multiply(vectors, block) };
}

/**
 * The `count` largest eigenvalues of the walk after the constant one's, and their eigenvectors, each with mean square 1
 * under the walk's resting distribution. Every point needs an edge, and `count` must be below the number of points.
 */
export function walkModes(graph: Graph, count: number, mostPasses: number): Eigen {
  const degree = degrees(graph);
  const size = degree.length;
  const roots = degree.map(Math.sqrt);
  const symmetric = rescaled(
    graph,
    roots.map((root) => 1 / root),
  );
  const block = zeros(Math.min(size, 3 + count + (count >> 2)), size);
  const random = createRandom(0);
  for (let at = 0; at < block.data.length; at++) block.data[at] = at < size ? roots[at] : random.uniform() - 0.5;
  const rest = { rows: block.rows - 1, columns: size, data: block.data.subarray(size) };
  let values: Float64Array = new Float64Array(rest.rows);
  for (let pass = 0; pass < mostPasses; pass++) {
    if (block.rows < size)
      for (let i = 0; i < rest.rows; i++) filter(symmetric, row(rest, i), clamp(values[rest.rows - 1], -0.9, 1 - 1e-6));
    orthonormalise(block);
    const before = values;
    const pairs = ritzPairs(symmetric, rest);
    rest.data.set(pairs.vectors.data);
    values = pairs.values;
    if (values.subarray(0, count).every((value, i) => Math.abs(value - before[i]) < 1e-3 * (1 - value) + 1e-9)) break;
  }
  const vectors = selectRows(
    rest,
    Array.from({ length: count }, (_, i) => i),
  );
  const volume = Math.sqrt(degree.reduce((a, b) => a + b));
  for (let at = 0; at < vectors.data.length; at++) vectors.data[at] *= volume / roots[at % size];
  return { values: values.slice(0, count), vectors };
}
