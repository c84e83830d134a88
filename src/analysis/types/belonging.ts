// Whether two clusters of calls are of one type. Distances are those of the likeness, where unrelated calls lie 1.1 or
// more apart. The constants were fitted together, on the collections that docs/figures.md names.
import type { Nearest } from '../../numerics/nearest.js';
import { clamp, mean } from '../../numerics/summary.js';

export interface Cluster {
  readonly members: readonly number[];
  /** The sum of the squared distances between every two members. */
  readonly squares: number;
  readonly recordings: ReadonlySet<number>;
}

/** Each point's nearest points, and the cluster that each point is in. */
export interface Surroundings {
  readonly nearest: readonly Nearest[];
  readonly clusterOf: readonly Cluster[];
}

/** The most neighbours of a call that count. */
export const NEIGHBOURS = 40;
/** With fewer calls, a cluster's edge says nothing of what lies beyond it. */
const ESTABLISHED = 6;
/**
 * Two lone calls are alike within this share of the distance to the sixth nearest of all the rest, and within these
 * limits. So a crowded repertoire is sorted more finely than a few plain types.
 */
const LONE = { share: 0.78, rank: 5, least: 0.65, most: 0.9 };
/**
 * Large clusters are one type if their middles lie within a multiple of their own scatter, kept within limits. In one
 * recording the microphone cannot be the cause of a difference, so less is allowed there.
 */
const MIDDLES = {
  inOneRecording: { ofScatter: 0.8, least: 0.25, most: 0.55 },
  otherwise: { ofScatter: 1.7, least: 0.5, most: 0.7 },
};
/** Clusters that each come from recordings of their own may differ by this much for that reason alone. */
const BY_RECORDING = 0.95;
/** A cluster's own scatter excuses a distance in full only once it has many more calls than this. */
const SCATTER_CALLS = 4;
/** No scatter excuses a greater distance, since that is how unlike types come to be chained. */
const FARTHEST_ALIKE = 0.9;
/** Strays join a cluster that has a call this much nearer than two lone calls would need to be. */
const STRAY_MARGIN = 0.1;
/**
 * Clusters run into each other if this share of the neighbours at their border lie across it. An even spread of calls
 * that is cut in two gives 0.125. Past `within`, every call has neighbours of some sort, and that is no evidence.
 */
const MIXING = { least: 0.06, within: 0.85, mostNeighbours: 30 };
/** A continuum: its nearest calls, one pair for every eight, lie within this share of the clusters' own scatter. */
const BRIDGE = { share: 0.75, callsPerPair: 8, mostPairs: 5 };

/** A few calls carry on a series if the step to them is within so many of its own, and this share of the whole way. */
const SERIES = { steps: 1.3, share: 0.7 };

/** No cluster of this size is joined to a smaller from further apart, which spares trying every pair. */
export const farthestJoined = (larger: number): number => (larger === 1 ? LONE.most : 1.6);

/** The mean squared distance of a call from its type's middle, as far as a cluster shows it. */
const scatterOf = ({ squares, members: { length } }: Cluster): number => squares / Math.max(length * (length - 1), 1);

/** The distance from each of one cluster's calls to the nearest of another's, least first. */
const gapsTo = ({ members }: Cluster, other: Cluster, { nearest, clusterOf }: Surroundings): Float64Array =>
  Float64Array.from(members, (member) => {
    const { rows: calls, distances } = nearest[member];
    return distances[calls.findIndex((call) => clusterOf[call] === other)] ?? Infinity;
  }).sort();

function loneLimit(small: Cluster, large: Cluster, { nearest, clusterOf }: Surroundings): number {
  const crowds = small.members.slice(0, 8).map((member) => {
    const { rows: calls, distances } = nearest[member];
    const others = distances.filter((_, rank) => clusterOf[calls[rank]] !== small && clusterOf[calls[rank]] !== large);
    return Math.min(others[LONE.rank] ?? Infinity, Math.SQRT2);
  });
  return clamp(LONE.share * mean(crowds), LONE.least, LONE.most);
}

/** Among the `reach` calls at one cluster's border, the share of their `reach` neighbours that lie in the other. */
function mixing(own: Cluster, other: Cluster, reach: number, { nearest, clusterOf }: Surroundings): number {
  const shares = Float64Array.from(own.members, (member) => {
    const { rows: calls } = nearest[member];
    let [inside, across] = [0, 0];
    for (let rank = 0; rank < Math.min(reach, calls.length); rank++)
      if (clusterOf[calls[rank]] === own) inside++;
      else if (clusterOf[calls[rank]] === other) across++;
    return across / Math.max(inside + across, 1);
  });
  return mean(shares.sort().subarray(-reach));
}

/** Whether the two differ by little more than the calls within each do. The more calls, the less it takes to tell. */
function hardlyDiffer(small: Cluster, large: Cluster, apart: number, lone: number): boolean {
  const [few, many] = [small.members.length, large.members.length];
  const isShared = [...small.recordings].some((recording) => large.recordings.has(recording));
  const followsRecordings = [small, large].every(({ members, recordings }) => members.length >= 2 * recordings.size);
  if (!isShared && followsRecordings && few >= ESTABLISHED && apart < BY_RECORDING) return true;
  const excused = ((scatterOf(few > 1 ? small : large) + scatterOf(large)) * (many - 1)) / (many - 1 + SCATTER_CALLS);
  const limits = isShared ? MIDDLES.inOneRecording : MIDDLES.otherwise;
  const least = clamp(limits.ofScatter * Math.sqrt(excused), limits.least, limits.most);
  return apart < FARTHEST_ALIKE && apart ** 2 - excused < (least + (lone - least) / Math.sqrt(few)) ** 2;
}

function runTogether(small: Cluster, large: Cluster, apart: number, around: Surroundings): boolean {
  const few = small.members.length;
  const pairs = Math.min(Math.ceil(few / BRIDGE.callsPerPair), BRIDGE.mostPairs);
  const gap = Math.max(
    ...[gapsTo(small, large, around), gapsTo(large, small, around)].map((gaps) => mean(gaps.subarray(0, pairs))),
  );
  const scatter = Math.sqrt(scatterOf(small) + scatterOf(large));
  if (gap < BRIDGE.share * Math.min(scatter, 1)) return true;
  if (apart >= MIXING.within) return false;
  // The border grows with the clusters, so that neither more calls nor a stray one changes the answer.
  const reach = Math.min(Math.floor(0.75 * few), MIXING.mostNeighbours);
  const shares = [mixing(small, large, reach, around), mixing(large, small, reach, around)];
  // A thin fringe looks towards a dense cluster, which does not look back.
  return 0.75 * Math.max(...shares) + 0.25 * Math.min(...shares) > MIXING.least;
}

/** `apart` is the root mean square distance from a call of one to a call of the other. */
export function belongTogether(first: Cluster, second: Cluster, apart: number, around: Surroundings): boolean {
  const [small, large] = first.members.length > second.members.length ? [second, first] : [first, second];
  const lone = loneLimit(small, large, around);
  if (hardlyDiffer(small, large, apart, lone)) return true;
  if (small.members.length >= ESTABLISHED) return runTogether(small, large, apart, around);
  const [gaps, reach] = [gapsTo(small, large, around), lone - STRAY_MARGIN];
  if (large.members.length >= ESTABLISHED && mean(gaps) < reach) return true;
  if (gaps[0] >= reach || large.members.length === 1) return false;
  const steps = gapsTo(large, large, around);
  return gaps[0] < SERIES.steps * mean(steps) && gaps[0] < SERIES.share * apart;
}

/** A call that had no part in finding the types joins that of the nearest call, from as far as a stray would. */
export const JOINING_DISTANCE = LONE.most - STRAY_MARGIN;
