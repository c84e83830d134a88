// Which calls are not independent: they lie in songs, recordings, visits and birds.
import { namesLatitude, namesLongitude } from '../../annotations/values/degrees.js';
import type { Call } from '../../collection/collection.js';
import { findingNames, nameOf } from '../../collection/finding.js';
import { birdColumns, cellsOf, columnsOf, isReading, namesFoundType, namesKind, namesRecording } from './columns.js';
import { countsWithin, eachAlone, groupingOf, isNested, type Grouping } from '../inference/grouping.js';
import type { Design } from '../types.js';
import { occasionsOf } from './visits.js';

/** Sets of calls that have something in common. */
export interface Level extends Grouping {
  /** `bird`, `visit`, `recording`, `song`, `call`, or the name of a column. */
  readonly name: string;
  readonly column?: string;
  /** True where a set that spans several groups has been divided between them. */
  readonly divided?: boolean;
  /** False for sets that are worth a warning, but are never taken for the replicates. */
  readonly eligible?: boolean;
}

export interface Structure {
  readonly calls: Level;
  readonly recordings: Level;
  /** Where the calls are notes that name their song. */
  readonly songs?: Level;
  /** Where they are known. Calls of an unknown visit count as one visit for each recording. */
  readonly visits?: Level;
  /** Calls of an unknown bird count as one bird for each recording. */
  readonly birds?: Level & { readonly unknown: number };
  /** Every other column that is filled in and repeats, the coarsest first. */
  readonly others: readonly Level[];
  /** Whether the compared column names birds or recordings, so that the question is about these very ones. */
  readonly asksIdentity: boolean;
}

export const isUnknown = (cell: string): boolean =>
  /^(|\?+|-+|unknown|unk|unidentified|unringed|unbanded|none)$/i.test(cell);

function birdsIn(calls: readonly Call[], column: string): Structure['birds'] {
  const cells = cellsOf(calls, column);
  const keys = cells.map((cell, i) => (isUnknown(cell) ? `in ${calls[i].recording}` : `is ${cell}`));
  return { ...groupingOf(keys), name: 'bird', column, unknown: cells.filter(isUnknown).length };
}

function visitsIn(calls: readonly Call[], birds: Grouping | undefined, visit?: string): Level | undefined {
  const occasions = occasionsOf(calls, visit);
  if (!occasions) return undefined;
  const keys = occasions.names.map(
    (name, i) => `${birds?.index[i]} ${name ? `on ${name}` : `in ${calls[i].recording}`}`,
  );
  return { ...groupingOf(keys), name: 'visit', column: occasions.column };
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
  { bird, visit, adjusted = [] }: Pick<Design, 'bird' | 'visit'> & { readonly adjusted?: readonly string[] } = {},
): Structure {
  const birdColumn = birdColumnOf(calls, bird, compared);
  const birds = birdColumn === undefined ? undefined : birdsIn(calls, birdColumn);
  const [songs, visits] = [songsIn(calls, compared), visitsIn(calls, birds, visit)];
  const detected = calls.flatMap(findingNames);
  const spoken = new Set([compared, birdColumn, songs?.column, 'file', ...detected]);
  const others = columnsOf(calls)
    .filter((column) => !spoken.has(column) && !namesFoundType(column))
    .map((column) => ({ column, cells: cellsOf(calls, column) }))
    .filter(({ cells }) => cells.every(Boolean))
    .map(({ column, cells }) => ({
      ...groupingOf(cells),
      name: namesLatitude(column) || namesLongitude(column) ? 'location' : column,
      column,
      eligible:
        bird === undefined &&
        ![...adjusted, visits?.column].includes(column) &&
        !isReading(column, cells) &&
        !namesKind(column),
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
    visits,
    birds,
    others: others.sort((a, b) => a.count - b.count),
    asksIdentity: compared === birdColumn || compared === 'file',
  };
}

/** The share of the sets of `outer` that meet more than one set of `inner`. */
export const shareWithSeveral = (outer: Grouping, inner: Grouping): number =>
  countsWithin(outer, inner).filter((count) => count > 1).length / outer.count;
