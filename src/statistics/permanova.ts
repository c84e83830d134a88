// PERMANOVA (Anderson, 2001). With Euclidean distances it needs only each group's sum, never a matrix of distances.
import { dot } from '../numerics/floats.js';
import type { Matrix } from '../numerics/matrix.js';
import type { Random } from '../numerics/random.js';
import { mean, sum } from '../numerics/summary.js';
import { blocksOf, unitValues, type Scheme } from './design.js';
import { allTogether, centred, lifted, shareWithin, sizesOf, squaredNorms, type Grouping } from './grouping.js';
import { permutationTests, type Outcome, type Statistic } from './permute.js';
import type { Permanova } from './types.js';

export type EffectSize = Pick<Permanova, 'f' | 'r2' | 'adjustedR2' | 'df'>;

/** From the share of the sum of squares that a model with `terms` degrees of freedom leaves. */
export function effectSize(shareLeft: number, terms: number, calls: number): EffectSize {
  const residual = calls - terms - 1;
  return {
    f: (1 - shareLeft) / terms / (shareLeft / residual),
    r2: 1 - shareLeft,
    adjustedR2: 1 - (shareLeft * (calls - 1)) / residual,
    df: [terms, residual],
  };
}

export const groupEffect = (values: Matrix, groups: Grouping): EffectSize =>
  effectSize(shareWithin(values, groups), groups.count - 1, values.rows);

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
 * a row for each unit, and is read afresh each time.
 */
export function separation({ rows, columns, data }: Matrix, weights: Float64Array, groups: number): Statistic {
  const [sums, middle, totals] = [groups * columns, columns, groups].map((length) => new Float64Array(length));
  return (labels) => {
    for (const tally of [sums, middle, totals]) tally.fill(0);
    let [between, squares] = [0, 0];
    for (let unit = 0, at = 0; unit < rows; unit++) {
      const weight = weights[unit];
      totals[labels[unit]] += weight;
      for (let to = labels[unit] * columns, end = to + columns; to < end; at++) {
        const weighted = weight * data[at];
        sums[to++] += weighted;
        squares += weighted * data[at];
      }
    }
    for (let group = 0, at = 0; group < groups; group++)
      for (let column = 0; column < columns; column++, at++) {
        between += (sums[at] * sums[at]) / totals[group];
        middle[column] += sums[at];
      }
    const ofMean = dot(middle, middle) / rows;
    return Math.max(between - ofMean, 0) / (squares - ofMean);
  };
}

/** Tests each of `responses`, which have a row for each call, for a difference between the groups. */
export function testGroups(responses: readonly Matrix[], groups: Grouping, scheme: Scheme, random: Random): Outcome[] {
  const labels = lifted(groups, scheme.units);
  const statistics = responses.map((values) =>
    separation(unitValues(values, scheme), precisions(values, scheme), groups.count),
  );
  return permutationTests(statistics, labels, blocksOf(scheme), random);
}
