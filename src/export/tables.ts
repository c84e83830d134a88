import type { Analysis, ModelledCall } from '../analysis/analysis.js';
import type { Listing } from '../analysis/made-calls.js';
import { MEASUREMENT_NAMES } from '../analysis/measurements/names.js';
import { nameBeside } from '../annotations/columns.js';
import { formatCsv, formatRows, type Cell } from '../annotations/csv-writer.js';
import { ranges } from '../core/tasks.js';
import { covariatesOf } from '../statistics/design/columns.js';
import type { Measured } from './media.js';

export type Column<Row> = readonly [name: string, cellOf: (row: Row, index: number) => Cell];

/** Six significant digits, which is more than any measurement here has. */
export const rounded = (value: number | undefined): Cell =>
  value === undefined ? value : Number(value.toPrecision(6));

export const logical = (value: boolean | undefined): Cell => (value === undefined ? value : value ? 'TRUE' : 'FALSE');

const ROWS_AT_ONCE = 1000;

/** A long table's cells and text would take far more memory than its rows do, so it is made a piece at a time. */
export function* tableInPieces<Row>(columns: readonly Column<Row>[], rows: Listing<Row>): Generator<string> {
  yield formatCsv(
    columns.map(([name]) => name),
    [],
  );
  for (const { start, end } of ranges(rows.length, ROWS_AT_ONCE))
    yield formatRows(rows.slice(start, end).map((row, i) => columns.map(([, cellOf]) => cellOf(row, start + i))));
}

export const table = <Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string =>
  [...tableInPieces(columns, rows)].join('');

/** A covariate that has the name of one of Pipit's own columns gets a prefix, so that neither is lost. */
function covariateColumns(calls: readonly ModelledCall[], taken: readonly string[]): Column<ModelledCall>[] {
  const names = [...new Set(calls.flatMap(({ call }) => Object.keys(covariatesOf(call))))];
  const used = new Set([...taken, ...names]);
  return names.map((name) => {
    let heading = name;
    if (taken.includes(name)) while (used.has(heading)) heading = `covariate_${heading}`;
    return [heading, ({ call }) => (Object.hasOwn(call.covariates, name) ? call.covariates[name] : undefined)];
  });
}

export function measurementColumns(measured: Measured['original'], prefix = ''): Column<unknown>[] {
  return MEASUREMENT_NAMES.map((name) => [prefix + name, (_, index) => rounded(measured[index]?.[name])]);
}

/** These columns give way: where the user has one of the same name, it is Pipit's that gets a prefix. */
function recordingColumns(recordings: Analysis['recordings'], theirs: readonly string[]): Column<ModelledCall>[] {
  const channels = new Map(recordings.map(({ name, channel }) => [name, channel]));
  const columns: Column<ModelledCall>[] = [
    ['clipped', (row) => logical(row.clipped)],
    ['damaged', (row) => logical(row.damaged)],
    ['overlapped', (row) => logical(row.overlapped)],
    ['unusual', (row) => logical(row.unusual)],
    ['borrowed_fraction', (row) => rounded(row.borrowedFraction)],
  ];
  if (recordings.some(({ info }) => info.channels > 1))
    columns.push(['channel', ({ call }) => (call.channel ?? channels.get(call.recording) ?? 0) + 1]);
  return columns.map(([name, cellOf]) => [nameBeside(name, theirs), cellOf]);
}

export function callsTable(
  calls: readonly ModelledCall[],
  measured: Measured,
  recordings: Analysis['recordings'] = [],
  more: readonly Column<ModelledCall>[] = [],
): string {
  const leading: Column<ModelledCall>[] = [
    ['id', ({ call }) => call.id],
    ['file', ({ call }) => call.recording],
    ['start_s', ({ call }) => call.startSeconds],
    ['end_s', ({ call }) => call.endSeconds],
    ['clip_start_s', (row) => row.clipStartSeconds],
    ['clip_end_s', (row) => row.clipEndSeconds],
    ['label', ({ call }) => call.label],
  ];
  const bands: Column<ModelledCall>[] = [
    ['low_hz', ({ call }) => call.lowHz],
    ['high_hz', ({ call }) => call.highHz],
  ];
  const trailing: Column<ModelledCall>[] = [
    ...(calls.some(({ call }) => (call.lowHz ?? call.highHz) !== undefined) ? bands : []),
    ...measurementColumns(measured.original),
    ['snr_db', (row) => rounded(row.snrDb)],
    ...measurementColumns(measured.denoised, 'denoised_'),
    ['removed_fraction', (row) => rounded(row.removedFraction)],
    ['centre_s', (row) => row.centreSeconds],
    ['part', (row) => row.part + 1],
    ['outlier', (row) => logical(row.outlier)],
    ['uncertainty', (row) => (Number.isNaN(row.uncertainty) ? undefined : rounded(row.uncertainty))],
  ];
  const taken = [...leading, ...trailing].map(([name]) => name);
  const covariates = covariateColumns(calls, taken);
  const last = recordingColumns(
    recordings,
    covariates.map(([name]) => name),
  );
  const theirs = covariates.map(([name]) => name);
  const added = more.map(([name, cellOf]): Column<ModelledCall> => [nameBeside(name, theirs), cellOf]);
  return table([...leading, ...covariates, ...trailing, ...last, ...added], calls);
}
