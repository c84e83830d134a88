// Which of a sheet's columns holds what, judged by their names and their contents.
import { InputError, type Problem } from '../core/errors.js';
import {
  FILE_KEYS,
  findBandEdge,
  findColumn,
  findDuration,
  findEnd,
  findStart,
  isAudioName,
  keyOf,
  LABEL_KEYS,
  measureNamed,
  type Measure,
} from './columns.js';
import { problem, quoted } from './problems.js';
import { decimalMarkOf, isMissing, parseNumber, type DecimalMark } from './sheet/numbers.js';
import { columnOf, type Sheet } from './sheet/sheet.js';
import type { ColumnChoices, ColumnRole } from './types.js';

export interface Roles {
  readonly file?: number;
  /** Of the file, where that is a bare name. */
  readonly folder?: number;
  readonly start: Measure;
  /** The end or, failing that, the duration. */
  readonly end: Measure;
  readonly endIsDuration: boolean;
  readonly low?: Measure;
  readonly high?: Measure;
  readonly label?: number;
  readonly channel?: number;
  readonly id?: number;
  /** Neither one of the above nor a covariate. */
  readonly ignored: readonly number[];
  readonly mark?: DecimalMark;
}

/** No animal calls above this many kilohertz. */
export const HIGHEST_KILOHERTZ = 250;
/** Nor does one that Pipit can analyse call below this many hertz. */
const LOWEST_HERTZ = 20;
/** What editors write in every row to say what sort of mark it is, or as a name until the user gives one. */
const BOOKKEEPING_VALUE =
  /^(cue|marker|region|range|point|interval|selection|subclip|track|spectrogram|waveform)[ _]?\d*$/i;
/** These are words for other things too, such as a recording's number. */
const VAGUE_FILE_KEYS = ['path', 'recording', 'audio', 'wav'];

const filledCells = (sheet: Sheet, column: number): string[] =>
  columnOf(sheet, column).filter((cell) => !isMissing(cell));

function mostly(sheet: Sheet, column: number, test: (cell: string) => boolean): boolean {
  const cells = filledCells(sheet, column);
  return 2 * cells.filter(test).length > cells.length;
}

const columnsNamed = (sheet: Sheet, wanted: readonly string[]): number[] =>
  wanted.map((key) => sheet.names.map(keyOf).indexOf(key)).filter((column) => column >= 0);

/** The column that the user chose, or else the one that `guess` gives. */
function choose<Found>(
  sheet: Sheet,
  choices: ColumnChoices,
  role: ColumnRole,
  guess: () => Found | undefined,
  take: (column: number) => Found,
): Found | undefined {
  const name = choices[`${role}Column`];
  if (!name) return name === undefined ? guess() : undefined;
  const column = sheet.names.includes(name) ? sheet.names.indexOf(name) : columnsNamed(sheet, [keyOf(name)]).at(0);
  if (column !== undefined) return take(column);
  const purpose =
    { file: 'recordings', low: 'low frequencies', high: 'high frequencies' }[role as string] ?? `${role}s`;
  throw new InputError(
    `${sheet.file}: there is no column ${quoted(name)} to take ${purpose} from. It has ${sheet.names.slice(0, 30).map(quoted).join(', ')}.`,
  );
}

/** A column that holds names of recordings beats one that is only named as if it did. */
export function guessFileColumn(sheet: Sheet, byContents = true): number | undefined {
  const holdsAudio = (column: number): boolean => mostly(sheet, column, isAudioName);
  const couldName = (cell: string): boolean => !/\.(txt|csv|tsv|xlsx?|textgrid)$|^(yes|no|true|false)$/i.test(cell);
  const named = columnsNamed(sheet, FILE_KEYS).filter((column) => mostly(sheet, column, couldName));
  const isVague = (column: number): boolean => VAGUE_FILE_KEYS.includes(keyOf(sheet.names[column]));
  // A clip's table may say which recording the clip was cut from.
  const others = [...sheet.names.keys()].filter(
    (column) => byContents && !/^orig|^out/.test(keyOf(sheet.names[column])),
  );
  return (
    named.find(
      (column) => keyOf(sheet.names[column]) === 'file' && !mostly(sheet, column, (cell) => /^\d{1,3}$/.test(cell)),
    ) ??
    named.find(holdsAudio) ??
    named.find((column) => !isVague(column)) ??
    others.find(holdsAudio) ??
    named.at(0)
  );
}

export const findFileColumn = (sheet: Sheet, choices: ColumnChoices): number | undefined =>
  choose(
    sheet,
    choices,
    'file',
    () => guessFileColumn(sheet),
    (column) => column,
  );

export function findFolderColumn(sheet: Sheet, file: number | undefined): number | undefined {
  const isBare = file !== undefined && !columnOf(sheet, file).some((cell) => /[\\/]/.test(cell));
  return isBare ? columnsNamed(sheet, ['folder', 'subfolder', 'directory', 'dir']).at(0) : undefined;
}

export function holdsLabels(sheet: Sheet, column: number): boolean {
  return filledCells(sheet, column).some(
    (cell) => /^(label|annotation)/.test(keyOf(sheet.names[column])) || !BOOKKEEPING_VALUE.test(cell),
  );
}

/** Frequencies are in the unit that their names give, unless they could not be. Both edges are judged together. */
function withUnits(
  sheet: Sheet,
  edges: readonly (Measure | undefined)[],
  mark: DecimalMark | undefined,
  problems: Problem[],
): (Measure | undefined)[] {
  const doubtful = edges.filter((edge): edge is Measure => edge !== undefined && edge.scale !== 1000);
  const values = doubtful.flatMap(({ column }) => columnOf(sheet, column).map((cell) => parseNumber(cell, mark)));
  const isNamed = doubtful.some(({ scale }) => scale);
  const isKilohertz =
    values.some((value) => value > 0) && !values.some((value) => value > (isNamed ? LOWEST_HERTZ : HIGHEST_KILOHERTZ));
  if (isKilohertz) {
    const names = doubtful.map(({ column }) => quoted(sheet.names[column])).join(' and ');
    const cause = isNamed
      ? `the frequencies in ${names} are too low to be in Hz, and were read as kHz. To be sure, put “kHz” in each name.`
      : `the frequencies in ${names} have no unit, and were read as kHz. To be sure, add “(Hz)” or “(kHz)” to each name.`;
    problems.push(problem('warning', sheet.file, undefined, cause));
  }
  return edges.map((edge) => edge && { ...edge, scale: isKilohertz ? 1000 : (edge.scale ?? 1) });
}

/** `labelKeys` are the names that the labels may have, the likeliest first. */
export function findRoles(sheet: Sheet, choices: ColumnChoices, problems: Problem[], labelKeys = LABEL_KEYS): Roles {
  const keys = sheet.names.map(keyOf);
  const measure = (role: ColumnRole, guess: () => Measure | undefined): Measure | undefined =>
    choose(sheet, choices, role, guess, (column) => {
      const guessed = guess();
      return guessed?.column === column ? guessed : measureNamed(sheet.names[column], column, role);
    });
  const start = measure('start', () => findStart(keys));
  const stop = measure('end', () => (choices.durationColumn ? undefined : findEnd(keys)));
  const end = stop ?? measure('duration', () => findDuration(keys));
  if (!start || !end)
    throw new InputError(`${sheet.file}: a column of start times is needed, and one of end times or durations.`);
  const edges = (['low', 'high'] as const).map((edge) => measure(edge, () => findBandEdge(keys, edge)));
  const marksIn = (measures: (Measure | undefined)[]): DecimalMark | undefined =>
    decimalMarkOf(measures.flatMap((each) => (each ? columnOf(sheet, each.column) : [])));
  const mark = marksIn([start, end]) ?? marksIn(edges);
  const [low, high] = withUnits(sheet, edges, mark, problems);
  // A column that does not hold what its name suggests, such as an `id` of the bird, stays a covariate.
  const columnIf = (wanted: string[], holds: (cells: string[]) => boolean): number | undefined =>
    [findColumn(keys, wanted)].find((column) => column !== undefined && holds(columnOf(sheet, column)));
  const file = findFileColumn(sheet, choices);
  const guessLabel = (): number | undefined =>
    columnsNamed(sheet, labelKeys).find((column) => holdsLabels(sheet, column));
  const isBlank = (column: number): boolean => filledCells(sheet, column).length === 0;
  return {
    file,
    folder: findFolderColumn(sheet, file),
    start,
    end,
    endIsDuration: stop === undefined,
    low,
    high,
    label: choose(sheet, choices, 'label', guessLabel, (column) => column),
    channel: columnIf(['pipitchannel', 'channel'], (cells) =>
      cells.every((cell) => isMissing(cell) || /^[1-9]\d?([.,]0+)?$/.test(cell)),
    ),
    id: columnIf(['id'], (cells) => new Set(['', ...cells]).size > cells.filter(Boolean).length),
    ignored: [
      // These describe the clips of an earlier export, and are not about the call.
      ...columnsNamed(sheet, ['clipstarts', 'clipends']),
      ...columnsNamed(sheet, ['file', 'label', 'annotation']).filter(isBlank),
    ],
    mark,
  };
}

/** The name of the column that was taken for each role. */
export function choicesIn(
  { names }: Sheet,
  { file, start, end, endIsDuration, low, high, label }: Roles,
): ColumnChoices {
  const nameOf = (column = -1): string => names[column] ?? '';
  return {
    fileColumn: nameOf(file),
    startColumn: nameOf(start.column),
    endColumn: endIsDuration ? '' : nameOf(end.column),
    durationColumn: endIsDuration ? nameOf(end.column) : '',
    lowColumn: nameOf(low?.column),
    highColumn: nameOf(high?.column),
    labelColumn: nameOf(label),
  };
}
