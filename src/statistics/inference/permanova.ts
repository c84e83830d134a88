// PERMANOVA (Anderson, 2001). With Euclidean distances it needs only each group's sum, never a matrix of distances.
import { dot } from '../../numerics/floats.js';
import type { Matrix } from '../../numerics/matrix.js';
import { mean, sum } from '../../numerics/summary.js';
import { rowsScaled } from './algebra.js';
import { blocksOf, type Scheme } from '../design/scheme.js';
import { allTogether, centred, meansBy, shareWithin, sizesOf, squaredNorms, type Grouping } from './grouping.js';
import type { Statistic } from './permute.js';
import type { EffectSize } from '../types.js';

export function groupEffect(values: Matrix, groups: Grouping): EffectSize {
  const [left, terms, residual] = [shareWithin(values, groups), groups.count - 1, values.rows - groups.count];
  return {
    f: (1 - left) / terms / (left / residual),
    r2: 1 - left,
    adjustedR2: 1 - (left * (values.rows - 1)) / residual,
    df: [terms, residual],
  };
}

/**
 * The precision of each unit's mean, with mean 1: a bird with few calls has a noisier mean than one with many. The
 * variances within and between units are those of a one-way analysis of variance, which does not see the groups.
 */
export function precisions(values: Matrix, scheme: Scheme): Float64Array {
  const { units } = scheme;
  const blocks = scheme.blocks ?? allTogether(values.rows);
  const sizes = Float64Array.from(sizesOf(units));
  const [inUnits, inBlocks] = [units, blocks].map((sets) => sum(squaredNorms(centred(values, sets))));
  const within = inUnits / (values.rows - units.count);
  const [blockSizes, blockOf] = [sizesOf(blocks), blocksOf(scheme).index];
  const replication = sum(sizes.map((size, unit) => size - size ** 2 / blockSizes[blockOf[unit]]));
  const between = Math.max(inBlocks - inUnits - (units.count - blocks.count) * within, 0) / replication;
  const weights = sizes.map((size) => 1 / (between + within / size));
  const usual = mean(weights);
  return weights.map((weight) => weight / usual || 1);
}

/**
 * The share of the weighted sum of squares that lies between groups. With equal weights it rises with F. `values` has
 * a row for each unit, and a unit with no weight takes no part.
 */
export function separation(values: Matrix, weights: Float64Array, groups: Grouping): Statistic {
  const { rows, columns } = values;
  const middle = meansBy(rowsScaled(values, weights), allTogether(rows)).data.map((value) => value / mean(weights));
  const offsets = { ...values, data: values.data.map((value, at) => value - middle[at % columns]) };
  const [{ data }, squares] = [rowsScaled(offsets, weights), dot(weights, squaredNorms(offsets))];
  // The groups' sums add up to zero, so the largest need not be summed.
  const sizes = sizesOf(groups);
  const largest = sizes.indexOf(Math.max(...sizes));
  const [sums, rest, totals] = [groups.count * columns, columns, groups.count].map((size) => new Float64Array(size));
  return (labels) => {
    for (const tally of [sums, rest, totals]) tally.fill(0);
    for (let unit = 0; unit < rows; unit++) {
      totals[labels[unit]] += weights[unit];
      if (labels[unit] === largest) continue;
      for (let at = unit * columns, to = labels[unit] * columns, end = to + columns; to < end;)
        sums[to++] += data[at++];
    }
    let between = 0;
    for (let group = 0; group < totals.length; group++)
      for (let column = 0, at = group * columns; column < columns && totals[group] > 0; column++, at++) {
        between += (sums[at] * sums[at]) / totals[group];
        rest[column] += sums[at];
      }
    return (between + (totals[largest] > 0 ? dot(rest, rest) / totals[largest] : 0)) / squares;
  };
}
