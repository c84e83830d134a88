// What a test may shuffle. It is never anything finer than the replicate, however few permutations that leaves.
import type { Matrix } from '../../numerics/matrix.js';
import { squaresOf } from '../inference/algebra.js';
import {
  allTogether,
  asColumn,
  centred,
  crossed,
  eachAlone,
  groupingOf,
  isNested,
  lifted,
  meansBy,
  restricted,
  shareWithin,
  type Grouping,
} from '../inference/grouping.js';
import { countArrangements, countPartitions } from '../inference/permute.js';
import { namesPlace } from './columns.js';
import { shareWithSeveral, type Level, type Structure } from './structure.js';

/** Units are moved whole, and stay within their blocks. */
export interface Scheme {
  readonly units: Level;
  readonly blocks?: Level;
}

/** Names that recur at several sites are the same birds only if comparing each with itself would allow p = 0.01. */
const ENOUGH_ARRANGEMENTS = 100;
/** A covariate with less of its variance than this inside the birds is treated as a property of the birds. */
const LEAST_SHARE_WITHIN = 0.15;

const repeats = ({ count, index }: Grouping): boolean => count > 1 && count < index.length;

/** The birds. Where no column names several, the coarsest sets that lie within the values, the visits or the recordings. */
function clustersFor(structure: Structure, values: Grouping, fewest: number): Level | undefined {
  const { birds, visits, recordings, others } = structure;
  if (birds && birds.count > 1) return birds;
  const own = visits && repeats(visits) && visits.count <= recordings.count ? visits : recordings;
  const nested = others.find((level) => level.eligible && level.count >= fewest && isNested(level, values));
  if (nested && (nested.count < own.count || !isNested(own, values))) return nested;
  return [own, visits].find((level) => level && repeats(level));
}

function dividedBy(level: Level, by: Grouping): Level {
  const cells = crossed(level, by);
  return { ...level, ...cells, divided: cells.count > level.count };
}

/** Each unit's block. */
export const blocksOf = ({ units, blocks }: Scheme): Grouping =>
  blocks ? lifted(blocks, units) : allTogether(units.count);

export const partitionsOf = (scheme: Scheme, groups: Grouping): number =>
  countPartitions(lifted(groups, scheme.units), blocksOf(scheme));

export const arrangementsOf = (scheme: Scheme): number =>
  countArrangements(eachAlone(scheme.units.count), blocksOf(scheme));

/** A bird sounds more like itself within one visit than between two, so only its other visits show what is its own. */
function identityScheme({ calls, recordings, visits, birds }: Structure, groups: Grouping, column: string): Scheme {
  if (column === 'file') {
    const several = birds && repeats(birds) && shareWithSeveral(birds, groups) >= 0.5;
    return { units: calls, blocks: several ? birds : undefined };
  }
  const units = dividedBy(visits ?? recordings, groups);
  return { units: repeats(units) ? units : calls };
}

function schemeAboveSongs(structure: Structure, groups: Grouping, column: string): Scheme {
  if (structure.asksIdentity) return identityScheme(structure, groups, column);
  const { calls, birds, visits } = structure;
  // Where the visits themselves are compared, their recordings are the replicates.
  const known = visits?.column === column ? { ...structure, visits: undefined } : structure;
  const clusters = clustersFor(known, groups, groups.count + 1);
  if (!clusters) return { units: calls };
  const cells = dividedBy(clusters, groups);
  if (shareWithSeveral(clusters, groups) < 0.5) return { units: cells };
  // Birds are often numbered afresh at each site, and seldom recorded at several.
  const paired = { units: cells, blocks: clusters };
  return clusters === birds && namesPlace(column) && partitionsOf(paired, groups) < ENOUGH_ARRANGEMENTS
    ? { units: cells }
    : paired;
}

/**
 * The notes of a song move together, unless the groups are found inside the songs. Then each song is compared with
 * itself.
 */
export function schemeForGroups(structure: Structure, groups: Grouping, column: string): Scheme {
  const [scheme, { songs }] = [schemeAboveSongs(structure, groups, column), structure];
  if (!songs || scheme.units.name !== 'call') return scheme;
  const units = dividedBy(songs, scheme.blocks ? crossed(groups, scheme.blocks) : groups);
  if (shareWithSeveral(songs, groups) < 0.5) return { ...scheme, units };
  return {
    units: repeats(units) ? units : scheme.units,
    blocks: scheme.blocks ? dividedBy(songs, scheme.blocks) : songs,
  };
}

/**
 * A covariate is tested at one level: between birds, or between the visits, recordings, songs or calls inside each set
 * of the level above. Every level gives a fair test, so the one that holds most of the covariate's variance is taken.
 */
export function schemeForCovariate(structure: Structure, values: readonly number[]): Scheme {
  const { calls, songs, recordings, visits, birds } = structure;
  const [distinct, covariate] = [groupingOf(values), asColumn(values)];
  const clusters = clustersFor(structure, distinct, distinct.count);
  if (clusters && shareWithin(covariate, clusters) < LEAST_SHARE_WITHIN) return { units: clusters };
  const schemes: Scheme[] = clusters ? [{ units: clusters }] : [];
  for (const level of [visits, recordings, songs, calls]) {
    const blocks = schemes.at(-1)?.units;
    const units = level && (blocks ? dividedBy(level, blocks) : level);
    if (units && (level === calls || repeats(units)) && units.count > (blocks?.count ?? 1))
      schemes.push({ units, blocks });
  }
  const squaresAt = ({ units, blocks }: Scheme): number =>
    squaresOf(centred(covariate, blocks)) - squaresOf(centred(covariate, units));
  // Comparing each bird with itself leaves out all that birds differ in, so that comes first.
  return schemes
    .filter(({ units }) => units !== birds)
    .reduce((best, scheme) => (squaresAt(scheme) > squaresAt(best) ? scheme : best));
}

export function restrictedScheme({ units, blocks }: Scheme, items: readonly number[]): Scheme {
  return {
    units: { ...units, ...restricted(units, items) },
    blocks: blocks && { ...blocks, ...restricted(blocks, items) },
  };
}

/** What a test sees: the mean of each unit, less the mean of its block. */
export const unitValues = (values: Matrix, scheme: Scheme): Matrix =>
  centred(meansBy(values, scheme.units), blocksOf(scheme));
