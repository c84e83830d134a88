// Whether groups differ in how far their calls lie from their centroid (Anderson, 2006).
import { selectRows, type Matrix } from '../numerics/matrix.js';
import type { Random } from '../numerics/random.js';
import { blocksOf, restrictedScheme, unitValues, type Scheme } from './design.js';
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
import { groupEffect, precisions, separation } from './permanova.js';
import { permutationTests, unadjusted, type Statistic } from './permute.js';
import type { Dispersion } from './types.js';

export const distancesToCentroids = (scores: Matrix, groups: Grouping): Matrix =>
  asColumn(squaredNorms(centred(scores, groups)).map(Math.sqrt));

/**
 * Compares the units' mean squared distances from their group's centroid. A centroid lies closer to the units that
 * made it the fewer they are, so that is corrected for, and the centroids are found afresh for each arrangement.
 */
function unevenness(scores: Matrix, groups: Grouping, scheme: Scheme): Statistic {
  const sizes = sizesOf(lifted(groups, scheme.units));
  const weights = precisions(asColumn(squaredNorms(centred(scores, groups))), scheme);
  const means = unitValues(scores, scheme);
  const { rows, columns, data } = means;
  const inside = meansBy(asColumn(squaredNorms(centred(scores, scheme.units))), scheme.units).data;
  const centroids = new Float64Array(sizes.length * columns);
  const distances = new Float64Array(rows);
  const share = separation({ rows, columns: 1, data: distances }, weights, sizes.length);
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
    return share(labels);
  };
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
  const statistic = unevenness(selectRows(scores, kept), keptGroups, keptScheme);
  const labels = lifted(keptGroups, keptScheme.units);
  return { f, df, ...unadjusted(permutationTests([statistic], labels, blocksOf(keptScheme), random)) };
}
