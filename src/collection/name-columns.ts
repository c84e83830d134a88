// Gives calls the columns that their recordings' file and folder names hold.
import { quoted } from '../annotations/problems.js';
import { groupBy } from '../core/group.js';
import { plural } from '../core/words.js';
import type { Collection, Recording } from './collection.js';
import { exampleOf, valuesFromNames } from './name-parts.js';
import { readCells, withRecordingValues, type Cell } from './recording-columns.js';

/** A column, and its value in the name of one recording or of a folder above it. A column may have several. */
export type NameColumn = readonly [column: string, example: string];

const MOST_SHOWN = 3;

function cellsFrom(recordings: readonly Recording[], given: readonly NameColumn[]): Cell[] {
  return [...groupBy(given, ([column]) => column)].flatMap(([column, own]) => {
    const values = valuesFromNames(
      recordings,
      own.map(([, value]) => exampleOf(recordings, value)),
    );
    return recordings.map(({ name }, index) => ({ recording: name, column, value: values[index] }));
  });
}

function describe(column: string, cells: readonly Cell[]): string {
  const groups = [
    ...groupBy(
      cells.filter(({ value }) => value),
      ({ value }) => value,
    ).values(),
  ];
  const shown = groups.slice(0, MOST_SHOWN).map(([{ recording, value }]) => `${quoted(value)} from ${recording}`);
  const blank = cells.filter(({ value }) => !value);
  return (
    `The names give ${column} ${plural(groups.length, 'value')}: ${shown.join(', ')}${groups.length > MOST_SHOWN ? ', …' : '.'}` +
    (blank.length > 0 ? ` There is none in ${plural(blank.length, 'name')}, such as ${blank[0].recording}.` : '')
  );
}

/** A note for each column shows what was taken, so that a wrong guess is seen. */
export function withNameColumns<Named extends Collection>(collection: Named, given: readonly NameColumn[] = []): Named {
  if (given.length === 0) return collection;
  const { recordings, calls } = collection;
  const cells = cellsFrom(recordings, given);
  const known = new Set(calls.flatMap(({ covariates }) => Object.keys(covariates)));
  const notes = [...groupBy(cells, ({ column }) => column)].map(([column, own]) => ({
    file: recordings[0].path,
    severity: own.every(({ value }) => value) ? ('note' as const) : ('warning' as const),
    message: describe(column, own),
  }));
  return {
    ...collection,
    calls: withRecordingValues(
      calls,
      readCells(
        cells.filter(({ value }) => value),
        known,
      ),
    ),
    problems: [...collection.problems, ...notes],
  };
}
