// Whether groups differ in how far their calls lie from their centroid (Anderson, 2006).
import { selectRows, type Matrix } from '../../numerics/matrix.js';
import type { Random } from '../../numerics/random.js';
import { sum } from '../../numerics/summary.js';
import { blocksOf, restrictedScheme, type Scheme } from '../design/scheme.js';
import {
  asColumn,
  centred,
  countsWithin,
  lifted,
  meansBy,
  restricted,
  sizesOf,
  squaredNorms,
  sumInto,
  type Grouping,
} from './grouping.js';
import { groupEffect, precisions } from './permanova.js';
import { permutationTests, type Statistic } from './permute.js';
import type { Dispersion } from '../types.js';

export const distancesToCentroids = (scores: Matrix, groups: Grouping): Matrix =>
  asColumn(squaredNorms(centred(scores, groups)).map(Math.sqrt));

/**
 * Gives the units' mean squared distances from their group's centroid. A centroid lies closer to the units that
 * made it the fewer they are, so that is corrected for, and the centroids are found afresh for each arrangement.
 */
function distancesFor(scores: Matrix, groups: Grouping, scheme: Scheme): (labels: Uint32Array) => Float64Array {
  const sizes = sizesOf(lifted(groups, scheme.units));
  const means = meansBy(scores, scheme.units);
  const { rows, columns, data } = means;
  const inside = meansBy(asColumn(squaredNorms(centred(scores, scheme.units))), scheme.units).data;
  const centroids = new Float64Array(sizes.length * columns);
  const distances = new Float64Array(rows);
  return (labels) => {
    sumInto(centroids, means, labels);
    for (let group = 0, at = 0; group < sizes.length; group++)
      for (const end = at + columns; at < end; at++) centroids[at] /= sizes[group];
    for (let unit = 0, at = 0; unit < rows; unit++) {
      const size = sizes[labels[unit]];
      let squared = 0;
      for (let from = labels[unit] * columns, end = from + columns; from < end;) {
        const offset = data[at++] - centroids[from++];
        squared += offset * offset;
      }
      distances[unit] = inside[unit] + (squared * size) / (size - 1);
    }
    return distances;
  };
}

/**
 * A weighted analysis of variance. Its F takes the weights for the units' true precisions. Its robust F instead takes
 * the variance of each group's mean from that group's own units, as Welch's test does.
 */
function unevenness(
  values: Float64Array,
  weights: Float64Array,
  labels: Uint32Array,
  groups: number,
  robust: boolean,
): number {
  const [totals, means, variances] = [0, 1, 2].map(() => new Float64Array(groups));
  labels.forEach((group, unit) => (totals[group] += weights[unit]));
  labels.forEach((group, unit) => (means[group] += (weights[unit] * values[unit]) / totals[group]));
  let within = 0;
  labels.forEach((group, unit) => {
    const [share, squared] = [weights[unit] / totals[group], (values[unit] - means[group]) ** 2];
    variances[group] += (share ** 2 * squared) / (1 - share);
    within += (weights[unit] * squared) / (labels.length - groups);
  });
  const trust = totals.map((total, group) => (robust ? 1 / variances[group] : total / within));
  const middle = sum(means.map((value, group) => value * trust[group])) / sum(trust);
  return sum(means.map((value, group) => trust[group] * (value - middle) ** 2)) / (groups - 1);
}

/** Two units are equally far from their centroid, so they say nothing of how much that distance varies. */
const FEWEST_UNITS = 3;

export function testDispersion(scores: Matrix, groups: Grouping, scheme: Scheme, random: Random): Dispersion {
  const { f, df } = groupEffect(distancesToCentroids(scores, groups), groups);
  const unitCounts = countsWithin(groups, scheme.units);
  const kept = [...groups.index.keys()].filter((call) => unitCounts[groups.index[call]] >= FEWEST_UNITS);
  const keptScheme = restrictedScheme(scheme, kept);
  const keptGroups = restricted(groups, kept);
  if (keptGroups.count < 2) return { f, df };
  const [keptScores, labels] = [selectRows(scores, kept), lifted(keptGroups, keptScheme.units)];
  const blocks = blocksOf(keptScheme);
  const degrees = [labels.count - 1, labels.index.length - blocks.count - labels.count + 1] as const;
  if (degrees[1] < 1) return { f, df };
  const distances = distancesFor(keptScores, keptGroups, keptScheme);
  const weights = precisions(asColumn(squaredNorms(centred(keptScores, keptGroups))), keptScheme);
  // Where units have unequal numbers of calls, each F alone rejects too often in some designs, so both must agree.
  const forms = new Set(sizesOf(keptScheme.units)).size > 1 ? [false, true] : [false];
  // What whole blocks differ in is no part of the test. Left in, it would make every F small, however rare.
  const withinBlocks = (order: Uint32Array): Float64Array => centred(asColumn(distances(order)), blocks).data;
  const freeShare = degrees[1] / (labels.index.length - labels.count);
  const statistics = forms.map(
    (robust): Statistic =>
      (order) =>
        freeShare * unevenness(withinBlocks(order), weights, order, labels.count, robust),
  );
  const outcomes = permutationTests(statistics, labels, blocks, random);
  const weaker = outcomes.reduce((a, b) => (b.p > a.p ? b : a));
  const { p, permutations, exact, value } = weaker;
  return {
    f,
    df,
    p,
    permutations,
    exact,
    groupsTested: labels.count,
    tested: { f: value, df: weaker === outcomes[0] ? degrees : undefined },
  };
}
