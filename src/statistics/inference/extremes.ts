// Among three or more groups: which is highest in a measurement, which is lowest, and by how much.
import { multiply, transpose } from '../../numerics/dense.js';
import { dot } from '../../numerics/floats.js';
import type { Matrix } from '../../numerics/matrix.js';
import { SIGNIFICANCE } from '../format.js';
import type { Extremes } from '../types.js';
import { gramOf, solve, squaresOf } from './algebra.js';
import { studentLimit } from './distributions.js';
import { asColumn, countsWithin, type Grouping } from './grouping.js';
import { unitModel, type Hypothesis } from './linear.js';

/** Keeps the equations solvable where an adjustment settles a group. That group's interval is then vast. */
const RIDGE = 1e-9;

/**
 * The interval allows for having picked the widest of all the pairs (Bonferroni). Groups with a single replicate are
 * passed over while two others have several. `names` has one for each group of the term.
 */
export function extremesOf(values: Matrix, hypothesis: Hypothesis, names: readonly string[]): Extremes | undefined {
  const model = unitModel(values, hypothesis);
  if (model.df[0] < 1 || model.df[1] < 1) return undefined;
  const gram = gramOf(model.term);
  for (let at = 0; at < gram.data.length; at += gram.columns + 1) gram.data[at] += RIDGE;
  const products = multiply(transpose(model.term), model.response);
  const fitted = solve(gram, products).data;
  const means = [0, ...fitted];
  const counts = countsWithin(hypothesis.term as Grouping, hypothesis.scheme.units);
  const replicated = [...means.keys()].filter((group) => counts[group] > 1);
  const order = (replicated.length > 1 ? replicated : [...means.keys()]).sort((a, b) => means[a] - means[b]);
  const [lowest, highest] = [order[0], order[order.length - 1]];
  const contrast = asColumn(means.map((_, group) => Number(group === highest) - Number(group === lowest)).slice(1));
  const error = Math.max(squaresOf(model.response) - dot(fitted, products.data), 0) / model.df[1];
  const pairs = (order.length * (order.length - 1)) / 2;
  const margin =
    studentLimit(model.df[1], SIGNIFICANCE / pairs) * Math.sqrt(error * dot(contrast.data, solve(gram, contrast).data));
  const difference = means[highest] - means[lowest];
  const among = order.length;
  return {
    highest: names[highest],
    lowest: names[lowest],
    among,
    difference,
    low: difference - margin,
    high: difference + margin,
  };
}
