// The charts, as options for Observable Plot. The app draws them in the page and an export draws them to files, so
// nothing here may need Node or a DOM.
import { areaY, cell, dot, lineY, ruleX, text, type PlotOptions, type ScaleOptions } from '@observablehq/plot';
import { MEASUREMENT_TITLES, type MeasurementName } from '../analysis/measurements/names.js';
import {
  axisTitle,
  count,
  covariateText,
  covariateTitle,
  divergingColour,
  largestGroups,
  shortened,
} from './format.js';
import type { Axis, Classification, ContinuousComparison, Curve, GroupComparison } from './types.js';

export interface Inks {
  readonly accent: string;
  readonly groups: readonly string[];
}

/** A value for each call. */
type Values = readonly (number | null | undefined)[];

const SYMBOLS = ['circle', 'triangle', 'square'] as const;
const ROW_HEIGHT = 22;
const LETTER_WIDTH = 6.6;

const roomFor = (names: readonly string[]): number =>
  14 + LETTER_WIDTH * Math.max(...names.map((name) => shortened(name).length));

/** Colours are used again with another symbol. The diamond is not among them, since it means synthetic. */
export function markOfGroup(group: number, { groups }: Inks): { fill: string; symbol: (typeof SYMBOLS)[number] } {
  return { fill: groups[group % groups.length], symbol: SYMBOLS[Math.floor(group / groups.length) % SYMBOLS.length] };
}

const numeric = (label: string): ScaleOptions & object => ({
  label,
  labelAnchor: 'center',
  labelArrow: false,
  grid: true,
  nice: true,
  tickSize: 0,
});
const dotsFor = (calls: number): { r: number; fillOpacity: number } =>
  calls > 1500 ? { r: 1.5, fillOpacity: 0.45 } : { r: calls > 300 ? 2.4 : 3.2, fillOpacity: 0.75 };
const FRAME = { height: 300, marginLeft: 58, marginBottom: 38, marginTop: 10, color: { type: 'identity' } } as const;

/** The calls on the first two axes. `places` holds every call's score on each axis. */
export function mapChart(
  axes: readonly Axis[],
  places: readonly Values[],
  inks: Inks,
  comparison?: GroupComparison,
): PlotOptions {
  const points = places[0].flatMap((x, call) => {
    const group = comparison ? comparison.values[call] : 0;
    return group === null ? [] : { x, y: places[1]?.[call] ?? 0, ...markOfGroup(group, inks) };
  });
  return {
    ...FRAME,
    x: numeric(axisTitle(axes[0])),
    y: numeric(axes[1] ? axisTitle(axes[1]) : ''),
    symbol: { type: 'identity' },
    marks: [dot(points, { x: 'x', y: 'y', fill: 'fill', symbol: 'symbol', ...dotsFor(points.length) })],
  };
}

export function correlationChart(axes: readonly Axis[]): PlotOptions {
  const titles = { ...MEASUREMENT_TITLES, snr_db: 'Signal-to-noise ratio (dB)' };
  const cells = axes.flatMap(({ number, correlations }) =>
    correlations.map(({ name, rho }) => ({ x: `Axis ${number}`, y: titles[name], rho })),
  );
  const channels = { x: 'x', y: 'y' };
  return {
    height: 300,
    marginLeft: 160,
    marginTop: 22,
    marginBottom: 4,
    x: { axis: 'top', label: null, tickSize: 0, padding: 0.04 },
    y: { domain: Object.values(titles), label: null, tickSize: 0, padding: 0.08 },
    color: { type: 'identity' },
    marks: [
      cell(cells, { ...channels, fill: ({ rho }) => divergingColour(0.8 * rho), rx: 3 }),
      text(cells, {
        ...channels,
        text: ({ rho }) => rho.toFixed(2).replace('-0.00', '0.00').replace('-', '−'),
        fill: ({ rho }) => (Math.abs(rho) > 0.8 ? '#ffffff' : '#000000'),
      }),
    ],
  };
}

/** Every call's measurement, in a row for its group, with the group's mean. */
export function stripChart(
  comparison: GroupComparison,
  name: MeasurementName,
  measured: Values,
  inks: Inks,
): PlotOptions {
  const { groups, values } = comparison;
  const shown = largestGroups(comparison);
  const points = values.flatMap((group, call) => {
    const line = shown.indexOf(group ?? -1);
    // Multiples of the golden ratio scatter evenly, and alike each time.
    const y = line + 0.5 * (((call * 0.618034) % 1) - 0.5);
    return line < 0 ? [] : { x: measured[call], y, fill: markOfGroup(shown[line], inks).fill };
  });
  const means = shown.map((group, line) => ({ x: groups[group].measurements[name].mean, y: line }));
  return {
    ...FRAME,
    height: Math.max(FRAME.height, 48 + ROW_HEIGHT * shown.length),
    marginLeft: roomFor(shown.map((group) => groups[group].name)),
    x: numeric(MEASUREMENT_TITLES[name]),
    y: {
      domain: [shown.length - 0.5, -0.5],
      ticks: [...shown.keys()],
      tickFormat: (line: number) => shortened(groups[shown[line]].name),
      tickSize: 0,
      label: null,
    },
    marks: [
      dot(points, { x: 'x', y: 'y', fill: 'fill', ...dotsFor(points.length) }),
      ruleX(means, { x: 'x', y1: ({ y }) => y - 0.38, y2: ({ y }) => y + 0.38, strokeWidth: 2 }),
    ],
  };
}

export function confusionChart({ groups, confusion }: Classification, { accent }: Inks): PlotOptions {
  const totals = groups.map(() => 0);
  for (const { actual, calls } of confusion) totals[actual] += calls;
  const scale = {
    domain: [...groups.keys()],
    tickFormat: (group: number) => shortened(groups[group]),
    tickSize: 0,
    padding: 0.06,
  };
  const [channels, room] = [{ x: 'predicted', y: 'actual' }, roomFor(groups)];
  const slanted = room * groups.length > 360;
  const marginBottom = slanted ? 26 + 0.7 * room : 38;
  return {
    height: Math.max(FRAME.height, marginBottom + 0.8 * ROW_HEIGHT * groups.length),
    marginLeft: room + 18,
    marginTop: 4,
    marginBottom,
    x: { ...scale, label: 'Assigned to', tickRotate: slanted ? -45 : 0 },
    y: { ...scale, label: 'Really from' },
    opacity: { type: 'identity' },
    marks: [
      cell(confusion, {
        ...channels,
        fill: accent,
        fillOpacity: ({ actual, calls }) => 0.06 + (0.44 * calls) / totals[actual],
        rx: 2,
      }),
      text(confusion, { ...channels, text: ({ calls }) => count(calls) }),
    ],
  };
}

/** The calls against the covariate, with the regression and its band. */
export function curveChart(
  { column, scale, at, values }: ContinuousComparison,
  title: string,
  curve: Curve,
  responses: Values,
  { accent }: Inks,
): PlotOptions {
  const points = values.map((x, call) => ({ x, y: responses[call] }));
  const tickFormat = (value: number): string => covariateText(value, scale);
  return {
    ...FRAME,
    marginRight: 30,
    x: { ...numeric(covariateTitle(column, scale)), nice: false, inset: 6, tickSpacing: 90, tickFormat },
    y: numeric(title),
    marks: [
      dot(points, { x: 'x', y: 'y', fill: 'currentColor', r: dotsFor(points.length).r, fillOpacity: 0.3 }),
      areaY(at, { x: at, y1: curve.low, y2: curve.high, fill: accent, fillOpacity: 0.22 }),
      lineY(at, { x: at, y: curve.mean, stroke: accent, strokeWidth: 2 }),
    ],
  };
}

/** The index of the main axis on which the regression moves furthest. */
export function strongestAxis({ position }: ContinuousComparison, axes: readonly Axis[]): number {
  const reaches = axes.map((_, axis) => Math.max(...position[axis].mean) - Math.min(...position[axis].mean));
  return reaches.indexOf(Math.max(...reaches));
}
