// songs.csv, transitions.csv and sharing.csv.
import { SONG_TITLES } from '../analysis/measurements/names.js';
import { measureSong } from '../analysis/sequences/songs.js';
import { sharingAmong, type Repertoire } from '../analysis/sequences/transitions.js';
import { nameBeside } from '../annotations/columns.js';
import { formatCsv, type Cell } from '../annotations/csv-writer.js';
import { commonCovariates } from '../collection/collection.js';
import { findingNames } from '../collection/finding.js';
import { covariatesOf } from '../statistics/design/columns.js';
import type { Sung } from '../statistics/pitch-and-songs.js';
import type { Findings } from './findings.js';
import { save } from './save.js';
import { groupingColumns, MOST_SHARING_GROUPS, repertoiresBy, sequenceText } from './song-tables.js';
import { logical, rounded } from './tables.js';

const SONG_NAMES = Object.keys(SONG_TITLES) as (keyof typeof SONG_TITLES)[];

function songsTable({ calls, songs }: Sung): string {
  const shared = songs.map(({ notes }) =>
    commonCovariates(notes.map((note) => ({ covariates: covariatesOf(calls[note]) }))),
  );
  const found = new Set(calls.flatMap(findingNames));
  // What differs within a song, such as a note's own score, says nothing of the song.
  const theirs = [...new Set(shared.filter((_, i) => songs[i].notes.length > 1).flatMap(Object.keys))].filter(
    (name) => !found.has(name),
  );
  const own = (names: readonly string[]): string[] => names.map((name) => nameBeside(name, theirs));
  return formatCsv(
    [
      ...own(['id', 'file', 'start_s', 'end_s']),
      ...theirs,
      ...own(['complete', ...SONG_NAMES, 'sequence', 'call_ids']),
    ],
    songs.map((song, i): Cell[] => {
      const measured = measureSong(song, calls);
      return [
        ...[song.id, song.recording, song.startSeconds, song.endSeconds],
        ...theirs.map((name) => (Object.hasOwn(shared[i], name) ? shared[i][name] : undefined)),
        logical(song.complete),
        ...SONG_NAMES.map((name) => rounded(measured[name])),
        sequenceText(song),
        song.notes.map((note) => calls[note].id).join(' '),
      ];
    }),
  );
}

const transitionRows = (column: string, repertoires: readonly Repertoire[]): Cell[][] =>
  repertoires.flatMap(({ group, transitions }) =>
    transitions.map(({ from, to, count, probability }) => [column, group, from, to, count, rounded(probability)]),
  );

const sharingRows = (column: string, repertoires: readonly Repertoire[]): Cell[][] =>
  sharingAmong(repertoires.length <= MOST_SHARING_GROUPS ? repertoires : []).map(({ first, second, shared, index }) => [
    ...[column, first.group, second.group, first.calls, second.calls, first.types.length, second.types.length],
    ...[shared.length, rounded(index), shared.map((type) => type.replace(/\s+/g, '_')).join(' ')],
  ]);

/** A file that would have no rows is not written. */
export function saveSongFiles(sung: Sung, findings: Findings, folder: string): void {
  const columns = groupingColumns(sung, findings);
  const grouped = columns.map((column) => [column, repertoiresBy(sung, column)] as const);
  const saveRows = (name: string, header: string, rows: Cell[][]): void => {
    if (rows.length > 0) save(folder, name, formatCsv(header.split(','), rows));
  };
  if (sung.songs.length > 0) save(folder, 'songs.csv', songsTable(sung));
  saveRows(
    'transitions.csv',
    'column,group,from,to,count,probability',
    [['', repertoiresBy(sung)] as const, ...grouped].flatMap((each) => transitionRows(...each)),
  );
  saveRows(
    'sharing.csv',
    'column,group_1,group_2,calls_1,calls_2,types_1,types_2,shared,sharing,shared_types',
    new Set(sung.types.filter(Boolean)).size > 1 ? grouped.flatMap((each) => sharingRows(...each)) : [],
  );
}
