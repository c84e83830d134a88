// What a dataset says of predicted names: columns of calls.csv, heard.csv, confusion.csv and a part of statistics.json.
import type { Overview } from '../analysis/analysis.js';
import { formatCsv, type Cell } from '../annotations/csv-writer.js';
import { parseMoment } from '../annotations/values/moments.js';
import type { Call, EmptyRecording } from '../collection/collection.js';
import { groupBy } from '../core/group.js';
import { cellsOf, siteColumns } from '../statistics/design/columns.js';
import { occasionsOf } from '../statistics/design/visits.js';
import type { Naming, Prediction } from '../statistics/naming/types.js';
import { save } from './save.js';
import { logical, type Column } from './tables.js';

const DAY_MILLISECONDS = 86_400_000;

const strangerName = ({ stranger }: Prediction): string => (stranger ? `stranger ${stranger}` : '');
/** Rounded down, so that nothing is called certain. */
const probabilityCell = (probability: number): number => Math.floor(1000 * probability) / 1000;

/** `indices` are those of the table's rows among the analysed calls. */
export function namingColumns({ column, predictions }: Naming, indices: readonly number[]): Column<unknown>[] {
  const cell = (suffix: string, of: (prediction: Prediction) => Cell): Column<unknown> => [
    `predicted_${column}${suffix}`,
    (_, row) => of(predictions[indices[row]]),
  ];
  return [
    cell('', ({ name }) => name),
    cell('_probability', ({ name, probability }) => (name ? probabilityCell(probability) : undefined)),
    cell('_stranger', strangerName),
  ];
}

/** Each call's visit, as a date where it is one. Without visits, each recording is an occasion. */
function occasionNames(calls: readonly Call[], visit?: string): readonly string[] {
  const occasions = occasionsOf(calls, visit);
  if (!occasions) return calls.map(({ recording }) => recording);
  return cellsOf(calls, occasions.column).map((cell, call) => {
    const name = occasions.names[call] || calls[call].recording;
    const isDay = /^-?\d+$/.test(name) && name !== cell && parseMoment(cell)?.dates;
    return isDay ? new Date(Number(name) * DAY_MILLISECONDS).toISOString().slice(0, 10) : name;
  });
}

/** A stand-in for each empty recording whose occasion is known. A guess at one would add zeros that are not true. */
function standIns(empty: readonly EmptyRecording[], column: string | undefined, visit?: string): Call[] {
  return empty
    .map(({ name, covariates }) => ({
      id: name,
      recording: name,
      startSeconds: 0,
      endSeconds: 0,
      label: '',
      covariates,
    }))
    .filter((call) => !column || (cellsOf([call], column)[0] && occasionsOf([call], visit)?.names[0]));
}

interface Surveyed {
  readonly calls: readonly Call[];
  /** The calls that are exported. */
  readonly indices: readonly number[];
  readonly empty: readonly EmptyRecording[];
  readonly visit?: string;
}

const HEARD = 'column name stranger site occasion heard recorded_calls predicted_calls highest_probability'.split(' ');

/** A row for every name on every occasion at a site, those too on which it was not heard. */
function heardRows(naming: Naming, { calls, indices, empty, visit }: Surveyed): Cell[][] {
  const { column, names, values, derived, predictions } = naming;
  const site = siteColumns(calls).find((other) => other !== column);
  const visitColumn = occasionsOf(calls, visit)?.column;
  const all = [...calls, ...standIns(empty, visitColumn, visit)];
  const sites = site ? cellsOf(all, site) : all.map(() => '');
  const occasions = occasionNames(all, visitColumn ? visit : '');
  const listed = [...indices, ...[...all.keys()].slice(calls.length)];
  const groups = [...new Set(indices.flatMap((call) => predictions[call].stranger ?? []))].sort((a, b) => a - b);
  const whoOf = (call: number): string | number =>
    values[call] || predictions[call].name || (predictions[call].stranger ?? 0);
  const surveys = [...groupBy(listed, (call) => JSON.stringify([sites[call], occasions[call]]))]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, own]) => ({
      first: own[0],
      heard: groupBy(
        own.filter((call) => call < calls.length),
        whoOf,
      ),
    }));
  return [...names, ...groups].flatMap((who) =>
    surveys.map(({ first, heard }) => {
      const [own, isStranger] = [heard.get(who) ?? [], typeof who === 'number'];
      const recorded = own.filter((call) => values[call] && !derived[call]).length;
      const chances = own.filter((call) => !values[call] && !isStranger).map((call) => predictions[call].probability);
      const highest = chances.length > 0 ? probabilityCell(chances.reduce((a, b) => Math.max(a, b))) : undefined;
      const where = [isStranger ? `stranger ${who}` : who, logical(isStranger), sites[first], occasions[first]];
      return [column, ...where, Number(own.length > 0), recorded, own.length - recorded, highest];
    }),
  );
}

const confusionRows = ({ column, names, trust }: Naming): Cell[][] =>
  (trust?.confusion ?? []).flatMap((counts, name) =>
    counts.flatMap((count, said) => (count > 0 ? [[column, names[name], names[said], count]] : [])),
  );

export function saveNamingFiles(
  namings: readonly Naming[],
  { calls, origin }: Pick<Overview, 'calls' | 'origin'>,
  { indices, visit }: { readonly indices: readonly number[]; readonly visit?: string },
  folder: string,
): void {
  if (namings.length === 0) return;
  const surveyed = { calls: calls.map(({ call }) => call), indices, empty: origin?.emptyRecordings ?? [], visit };
  const heard = namings.flatMap((naming) => heardRows(naming, surveyed));
  save(folder, 'heard.csv', formatCsv(HEARD, heard));
  save(
    folder,
    'confusion.csv',
    formatCsv(['column', 'recorded', 'predicted', 'calls'], namings.flatMap(confusionRows)),
  );
}

export function namingRecord(namings: readonly Naming[]): { predictions?: object } {
  const entries = namings.map(({ column, names, bySong, trust, summary, warnings }) => [
    column,
    { names, bySong, ...trust, summary, warnings },
  ]);
  return namings.length > 0 ? { predictions: Object.fromEntries(entries) } : {};
}
