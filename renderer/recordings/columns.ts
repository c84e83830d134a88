import type { MeasurementName } from '../../src/analysis/measurements/names.js';
import type { ProjectCall } from '../../src/api/views.js';
import { findingNames } from '../../src/collection/finding.js';
import { callTypes } from '../state/call-types.svelte.js';
import { covariateOf } from '../state/calls.js';
import { compareText } from '../state/format.js';
import { app } from '../state/app.svelte.js';
import { measured } from './measured.svelte.js';

export interface Column {
  readonly key: string;
  readonly title: string;
  readonly width: number;
  readonly numeric?: boolean;
  /** Its values come from the sound, and so take a moment. */
  readonly isMeasured?: boolean;
  text(call: ProjectCall): string;
}

const kilohertz = (hertz?: number): string => (hertz === undefined ? '' : (hertz / 1000).toFixed(2));

const ruler = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;

function textWidth(text: string): number {
  ruler.font = "500 12.5px 'Pipit Inter', system-ui";
  return ruler.measureText(text).width;
}

/** Wide enough for the title, and for most values. */
function textColumn(key: string, title: string, text: Column['text'], calls: readonly ProjectCall[]): Column {
  const widest = Math.max(...[`${title} ↓`, ...calls.slice(0, 300).map(text)].map(textWidth));
  return { key, title, text, width: Math.min(340, Math.ceil(16 + widest)) };
}

/** Raven's bookkeeping, and Pipit's. */
const BOOKKEEPING = /^(selection|selec|view|channel|begin (file|path)|end (file|path)|file offset.*|original_id)$/i;

/** The columns that say something of the bird: not those of detection, of a recorder, or of Raven's bookkeeping. */
export function usersColumns(): string[] {
  const { calls, recordings } = app.project;
  const hidden = new Set([
    ...calls.flatMap(findingNames),
    ...recordings.flatMap(({ info }) => Object.keys(info.metadata)),
  ]);
  const given = new Set(recordings.flatMap(({ covariates = {} }) => Object.keys(covariates)));
  return [...new Set([...app.covariates, ...given])].filter(
    (name) => given.has(name) || !(hidden.has(name) || BOOKKEEPING.test(name)),
  );
}

export function tableColumns(showAll: boolean): Column[] {
  const { calls } = app.project;
  const number = (title: string, text: Column['text']): Column => ({
    ...textColumn(title, title, text, []),
    numeric: true,
  });
  const measurement = (title: string, name: MeasurementName, scale: number, decimals: number): Column => ({
    ...number(title, (call) =>
      measured.has(call) ? ((measured.of(call)?.[name] ?? NaN) * scale).toFixed(decimals).replace('NaN', '') : '…',
    ),
    isMeasured: true,
  });
  const type = textColumn(
    'type',
    'Type',
    (call) => (callTypes.nameOf(call.id) === '' ? 'Unsorted' : (callTypes.nameOf(call.id) ?? '')),
    calls,
  );
  const hasBands = calls.some((call) => call.lowHz !== undefined || call.highHz !== undefined);
  return [
    showAll && textColumn('id', 'Call', (call) => call.id, calls),
    app.results && { ...type, width: type.width + 14 },
    (showAll || calls.some(({ label }) => label)) && textColumn('label', 'Label', (call) => call.label, calls),
    number('Start (s)', (call) => call.startSeconds.toFixed(3)),
    number('Length (s)', (call) => (call.endSeconds - call.startSeconds).toFixed(3)),
    hasBands && number('Low (kHz)', (call) => kilohertz(call.lowHz)),
    hasBands && number('High (kHz)', (call) => kilohertz(call.highHz)),
    measurement('Peak (kHz)', 'peak_freq_hz', 0.001, 2),
    measurement('5% (kHz)', 'freq_5_hz', 0.001, 2),
    measurement('95% (kHz)', 'freq_95_hz', 0.001, 2),
    measurement('90% duration (s)', 'duration_90_s', 1, 3),
    showAll && measurement('Bandwidth (kHz)', 'bandwidth_hz', 0.001, 2),
    showAll && measurement('Centroid (kHz)', 'centroid_hz', 0.001, 2),
    ...(showAll ? app.covariates : usersColumns()).map((name) =>
      textColumn(`covariate ${name}`, name, (call) => covariateOf(call, name), calls),
    ),
    textColumn('recording', 'Recording', (call) => call.recording, calls),
  ].filter((column) => !!column);
}

/** A column of numbers sorts by value. Empty cells come last either way. */
export function sortCalls(calls: readonly ProjectCall[], column: Column, direction: number): ProjectCall[] {
  const rows = calls.map((call) => ({ call, text: column.text(call), value: Number(column.text(call)) }));
  const numeric = rows.every(({ value }) => !Number.isNaN(value));
  rows.sort(
    (a, b) =>
      Number(a.text === '') - Number(b.text === '') ||
      direction * (numeric ? a.value - b.value : compareText(a.text, b.text)),
  );
  return rows.map(({ call }) => call);
}
