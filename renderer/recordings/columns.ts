import type { ProjectCall } from '../../src/api/views.js';
import { covariateOf } from '../state/calls.js';
import { compareText } from '../state/format.js';

export interface Column {
  readonly key: string;
  readonly title: string;
  readonly width: number;
  readonly numeric?: boolean;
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
  return { key, title, text, width: Math.min(340, Math.ceil(28 + widest)) };
}

export function tableColumns(calls: readonly ProjectCall[], covariates: readonly string[]): Column[] {
  const number = (title: string, text: Column['text']): Column => ({
    key: title,
    title,
    text,
    width: 96,
    numeric: true,
  });
  const hasBands = calls.some((call) => call.lowHz !== undefined || call.highHz !== undefined);
  return [
    textColumn('id', 'Call', (call) => call.id, calls),
    textColumn('label', 'Label', (call) => call.label, calls),
    number('Start (s)', (call) => call.startSeconds.toFixed(3)),
    number('Length (s)', (call) => (call.endSeconds - call.startSeconds).toFixed(3)),
    ...(hasBands
      ? [number('Low (kHz)', (call) => kilohertz(call.lowHz)), number('High (kHz)', (call) => kilohertz(call.highHz))]
      : []),
    ...covariates.map((name) => textColumn(`covariate ${name}`, name, (call) => covariateOf(call, name), calls)),
    textColumn('recording', 'Recording', (call) => call.recording, calls),
  ];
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
