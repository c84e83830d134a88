// Works out which calls are not independent, and so what a test may shuffle.
import type { Call } from '../../collection/collection.js';
import { nameOf } from '../../collection/finding.js';
import type { Matrix } from '../../numerics/matrix.js';
import {
  birdColumns,
  cellsOf,
  columnsOf,
  isReading,
  namesFoundType,
  namesLatitude,
  namesLongitude,
  namesPlace,
  namesRecording,
} from './columns.js';
import {
  allTogether,
  asColumn,
  centred,
  countsWithin,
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

/** Sets of calls that have something in common. */
export interface Level extends Grouping {
  /** `bird`, `recording`, `call`, or the name of a column. */
  readonly name: string;
  readonly column?: string;
  /** True where a set that spans several groups has been divided between them. */
  readonly divided?: boolean;
  /** False for sets that are worth a warning, but are never taken for the replicates. */
  readonly eligible?: boolean;
}

/** Units are moved whole, and stay within their blocks. */
export interface Scheme {
  readonly units: Level;
  readonly blocks?: Level;
}

export interface Structure {
  readonly calls: Level;
  readonly recordings: Level;
  /** Where the calls are notes that name their song. */
  readonly songs?: Level;
  /** Calls of an unknown bird count as one bird for each recording. */
  readonly birds?: Level & { readonly unknown: number };
  /** Every other column that is filled in and repeats, the coarsest first. */
  readonly others: readonly Level[];
  /** Whether the compared column names birds or recordings, so that the question is about these very ones. */
  readonly asksIdentity: boolean;
}

export const isUnknown = (cell: string): boolean =>
  /^(|\?+|-+|unknown|unk|unidentified|unringed|unbanded|none)$/i.test(cell);

/** A coarser unit is preferred to a finer one as long as it allows p = 0.01. */
const ENOUGH_ARRANGEMENTS = 100;
/** A covariate with less of its variance than this inside the sets is treated as a property of the sets. */
const LEAST_SHARE_WITHIN = 0.15;

function birdsIn(calls: readonly Call[], column: string): Structure['birds'] {
  const cells = cellsOf(calls, column);
  const keys = cells.map((cell, i) => (isUnknown(cell) ? `in ${calls[i].recording}` : `is ${cell}`));
  return { ...groupingOf(keys), name: 'bird', column, unknown: cells.filter(isUnknown).length };
}

/** A user's own `song` column may hold song types, so it counts only if each song's notes follow one another. */
function songsIn(calls: readonly Call[], compared: string): Level | undefined {
  const detected = calls.map((call) => nameOf(call, 'song')).find(Boolean);
  const column = detected ?? columnsOf(calls).find((name) => /^song([_. ]?(id|no|nr|number))?$/i.test(name));
  if (column === undefined || column === compared) return undefined;
  const songs = groupingOf(cellsOf(calls, column).map((cell, i) => (cell ? `${calls[i].recording}\0${cell}` : i)));
  const byRecording = groupingOf(calls.map(({ recording }) => recording)).index;
  const inOrder = [...calls.keys()].sort(
    (a, b) => byRecording[a] - byRecording[b] || calls[a].startSeconds - calls[b].startSeconds,
  );
  const runs = inOrder.filter((call, place) => songs.index[call] !== songs.index[inOrder[place - 1]]).length;
  return songs.count < calls.length && (detected || runs === songs.count)
    ? { ...songs, name: 'song', column }
    : undefined;
}

/** `bird` is the column that the user named, or empty if they said that there is none. */
export function birdColumnOf(calls: readonly Call[], bird?: string, compared?: string): string | undefined {
  if (bird !== undefined) return bird || undefined;
  const naming = birdColumns(calls);
  return naming.find((column) => column === compared) ?? naming.at(0);
}

export function structureOf(
  calls: readonly Call[],
  compared: string,
  { bird, adjusted = [] }: { readonly bird?: string; readonly adjusted?: readonly string[] } = {},
): Structure {
  const birdColumn = birdColumnOf(calls, bird, compared);
  const songs = songsIn(calls, compared);
  const others = columnsOf(calls)
    .filter((column) => ![compared, birdColumn, songs?.column, 'file'].includes(column) && !namesFoundType(column))
    .map((column) => ({ column, cells: cellsOf(calls, column) }))
    .filter(({ cells }) => cells.every(Boolean))
    .map(({ column, cells }) => ({
      ...groupingOf(cells),
      name: namesLatitude(column) || namesLongitude(column) ? 'location' : column,
      column,
      eligible: bird === undefined && !adjusted.includes(column) && !isReading(column, cells),
    }))
    .filter(({ count }) => count > 1 && count <= 0.75 * calls.length);
  const files = { ...groupingOf(cellsOf(calls, 'file')), column: 'file' };
  // Calls that were saved as clips often have a column for the recording that they were cut from.
  const source =
    compared === 'file' ? undefined : others.find((level) => namesRecording(level.name) && isNested(files, level));
  return {
    calls: { ...eachAlone(calls.length), name: 'call' },
    recordings: { ...(source ?? files), name: 'recording' },
    songs,
    birds: birdColumn === undefined ? undefined : birdsIn(calls, birdColumn),
    others: others.sort((a, b) => a.count - b.count),
    asksIdentity: compared === birdColumn || compared === 'file',
  };
}

const repeats = ({ count, index }: Grouping): boolean => count > 1 && count < index.length;

/** The birds or, where no column names them, the coarsest sets that lie within the values, or else the recordings. */
function clustersFor({ birds, recordings, others }: Structure, values: Grouping, fewest: number): Level | undefined {
  if (birds && birds.count > 1) return birds;
  const nested = others.find((level) => level.eligible && level.count >= fewest && isNested(level, values));
  if (nested && (nested.count < recordings.count || !isNested(recordings, values))) return nested;
  return repeats(recordings) ? recordings : undefined;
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

/** The share of the sets of `outer` that meet more than one set of `inner`. */
export const shareWithSeveral = (outer: Grouping, inner: Grouping): number =>
  countsWithin(outer, inner).filter((count) => count > 1).length / outer.count;

function identityScheme({ calls, recordings, birds }: Structure, groups: Grouping, column: string): Scheme {
  if (column === 'file') {
    const several = birds && repeats(birds) && shareWithSeveral(birds, groups) >= 0.5;
    return { units: calls, blocks: several ? birds : undefined };
  }
  const units = dividedBy(recordings, groups);
  const usable = shareWithSeveral(groups, units) >= 0.5 && partitionsOf({ units }, groups) >= ENOUGH_ARRANGEMENTS;
  return { units: usable && repeats(units) ? units : calls };
}

function schemeAboveSongs(structure: Structure, groups: Grouping, column: string): Scheme {
  if (structure.asksIdentity) return identityScheme(structure, groups, column);
  const { calls, recordings, birds } = structure;
  const clusters = clustersFor(structure, groups, groups.count + 1);
  if (!clusters) return { units: calls };
  const cells = dividedBy(clusters, groups);
  if (clusters !== birds && cells.count === groups.count) return { units: calls };
  if (shareWithSeveral(clusters, groups) < 0.5) return { units: cells };
  const suffices = (units: Level): boolean => partitionsOf({ units, blocks: clusters }, groups) >= ENOUGH_ARRANGEMENTS;
  if (suffices(cells)) return { units: repeats(cells) ? cells : calls, blocks: clusters };
  // Birds are often numbered afresh at each site, and seldom recorded at several.
  if (clusters === birds && namesPlace(column)) return { units: cells };
  const bouts = dividedBy(recordings, cells);
  return { units: repeats(bouts) && suffices(bouts) ? bouts : calls, blocks: clusters };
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

export function schemeForCovariate(structure: Structure, values: readonly number[]): Scheme {
  const scheme = covariateSchemeAboveSongs(structure, values);
  if (!structure.songs || scheme.units.name !== 'call') return scheme;
  const songs = scheme.blocks ? dividedBy(structure.songs, scheme.blocks) : structure.songs;
  const variesInside = shareWithin(centred(asColumn(values), scheme.blocks), songs) >= LEAST_SHARE_WITHIN;
  return variesInside ? { units: scheme.units, blocks: songs } : { ...scheme, units: songs };
}

function covariateSchemeAboveSongs(structure: Structure, values: readonly number[]): Scheme {
  const { calls, recordings } = structure;
  const distinct = groupingOf(values);
  const clusters = clustersFor(structure, distinct, distinct.count);
  if (!clusters) return { units: calls };
  if (shareWithin(asColumn(values), clusters) < LEAST_SHARE_WITHIN) return { units: clusters };
  const coarse = { units: dividedBy(recordings, clusters), blocks: clusters };
  const byRecording = shareWithin(centred(asColumn(values), clusters), coarse.units) < LEAST_SHARE_WITHIN;
  return byRecording && repeats(coarse.units) ? coarse : { units: calls, blocks: clusters };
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
