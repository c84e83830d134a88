// Songs, transitions and sharing, as the app and the report show them.
import { SONG_TITLES } from '../analysis/measurements/names.js';
import { measureSong, type Song } from '../analysis/sequences/songs.js';
import { repertoiresOf, sharingAmong, type Repertoire, type Transition } from '../analysis/sequences/transitions.js';
import { plural } from '../core/words.js';
import { mean, median, quantile } from '../numerics/summary.js';
import { cellsOf } from '../statistics/design/columns.js';
import { birdColumnOf } from '../statistics/design/structure.js';
import { figure } from '../statistics/format.js';
import type { Sung } from '../statistics/pitch-and-songs.js';
import type { Table } from '../statistics/words/tables.js';
import type { Findings } from './findings.js';

/** A table of every two groups grows too long past this many. */
export const MOST_SHARING_GROUPS = 300;
const MOST_ROWS = 30;

/** With no column, all the calls are one group. */
export function repertoiresBy({ calls, types, songs }: Sung, column?: string): Repertoire[] {
  return repertoiresOf(songs, types, column === undefined ? calls.map(() => 'all') : cellsOf(calls, column));
}

/** The column that names the birds, or else the recordings. */
export const singerColumn = ({ calls }: Sung, stated?: string): string => birdColumnOf(calls, stated) ?? 'file';

/** Those that get transitions and sharing: the singers, and the columns of groups that were compared. */
export function groupingColumns(sung: Sung, { study, comparisons }: Pick<Findings, 'study' | 'comparisons'>): string[] {
  const singer = singerColumn(sung, study.bird);
  // The types themselves are no column of the calls, and make no groups that could share any.
  const compared = comparisons.flatMap(({ kind, column }) =>
    kind === 'groups' && cellsOf(sung.calls, column).some(Boolean) ? column : [],
  );
  // A recording of lone calls has no repertoire to speak of.
  return [...new Set(singer === 'file' && sung.songs.length === 0 ? compared : [singer, ...compared])];
}

/** Spaces part the notes, and `?` is an unsorted one. */
export const sequenceText = ({ sequence }: Song): string =>
  sequence.map((type) => type.replace(/\s+/g, '_') || '?').join(' ');

export function songSummary({ songs, calls }: Sung): Table {
  const measured = songs.filter(({ complete }) => complete).map((song) => measureSong(song, calls));
  const partial = songs.length - measured.length;
  return {
    caption: `${plural(measured.length, 'song')}.${partial > 0 ? ` ${partial} more had a note that was not analysed or may be another bird’s, and are not measured.` : ''}`,
    header: ['Measurement', 'Mean', 'Median', 'Least', 'Most'],
    rows: Object.entries(SONG_TITLES).flatMap(([name, title]) => {
      const values = measured.flatMap((song) => song[name as keyof typeof SONG_TITLES] ?? []);
      const summary = [mean(values), median(values), quantile(values, 0), quantile(values, 1)];
      return values.length > 0 ? [[title, ...summary.map((value) => figure(value))]] : [];
    }),
  };
}

export function transitionSummary(transitions: readonly Transition[]): Table {
  const commonest = transitions.toSorted((a, b) => b.count - a.count).slice(0, MOST_ROWS);
  return {
    caption: `${commonest.length < transitions.length ? `The ${MOST_ROWS} commonest of ${transitions.length} transitions` : 'Transitions'}. A probability is a share of those that leave the first type.`,
    header: ['Transition', 'Count', 'Probability'],
    rows: commonest.map(({ from, to, count, probability }) => [
      `${from} → ${to}`,
      String(count),
      probability.toFixed(2),
    ]),
  };
}

export function sharingSummary(repertoires: readonly Repertoire[], column: string): Table {
  const pairs = repertoires.length <= MOST_SHARING_GROUPS ? sharingAmong(repertoires) : [];
  const closest = pairs.sort((a, b) => b.index - a.index).slice(0, MOST_ROWS);
  return {
    caption: `Types shared, by ${column}${closest.length < pairs.length ? `: the ${MOST_ROWS} closest of ${pairs.length} pairs` : ''}. Sharing is twice the types in common over the sum of the two repertoires. A type that a group sang only once does not count, unless half its calls are such. A group with few calls may lack a type by chance.`,
    header: ['Pair', 'Calls', 'Types', 'In common', 'Sharing'],
    rows: closest.map(({ first, second, shared, index }) => [
      `${first.group} and ${second.group}`,
      `${first.calls}, ${second.calls}`,
      `${first.types.length}, ${second.types.length}`,
      shared.length > 8
        ? `${shared.slice(0, 8).join(', ')} and ${shared.length - 8} more`
        : shared.join(', ') || 'none',
      index.toFixed(2),
    ]),
  };
}
