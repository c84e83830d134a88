// The charts, as options for Observable Plot. The app draws them in the page and an export draws them to files, so
// nothing here may need Node or a DOM.
import { areaY, cell, dot, lineY, ruleX, ruleY, text, type PlotOptions, type ScaleOptions } from '@observablehq/plot';
import {
  axisTitle,
  count,
  covariateText,
  covariateTitle,
  divergingColour,
  largestGroups,
  shortened,
  signed,
  testedSpreads,
} from '../format.js';
import type { Individuality } from '../individuality.js';
import { markOfGroup, outlinesOf, roomFor, withKey, type Inks } from './key.js';
import type { Axis, Classification, ContinuousComparison, Curve, GroupComparison, Interval, Named } from '../types.js';

/** What a chart is drawn on. */
export interface Canvas {
  readonly width: number;
  readonly height: number;
  /** Whether to draw a line around each group. */
  readonly outlines?: boolean;
}

/** A value for each call. */
type Values = readonly (number | null | undefined)[];

const ROW_HEIGHT = 22;

export const numeric = (label: string): ScaleOptions & object => ({
  label,
  labelAnchor: 'center',
  labelArrow: false,
  grid: true,
  nice: true,
  tickSize: 0,
});
export const dotsFor = (calls: number): { r: number; fillOpacity: number } =>
  calls > 1500 ? { r: 1.5, fillOpacity: 0.45 } : { r: calls > 300 ? 2.4 : 3.2, fillOpacity: 0.75 };
export const FRAME = {
  height: 300,
  marginLeft: 58,
  marginBottom: 38,
  marginTop: 10,
  color: { type: 'identity' },
} as const;

/** The calls on the first two axes. `places` holds every call's score on each axis. */
export function mapChart(
  axes: readonly Axis[],
  places: readonly Values[],
  inks: Inks,
  comparison?: GroupComparison,
  { height, outlines }: Omit<Canvas, 'width'> = FRAME,
): PlotOptions {
  const points = places[0].flatMap((x, call) => {
    const group = comparison ? comparison.values[call] : 0;
    return group === null ? [] : { x, y: places[1]?.[call] ?? 0, group, ...markOfGroup(group, inks) };
  });
  const options: PlotOptions = {
    ...FRAME,
    x: numeric(axisTitle(axes[0])),
    y: numeric(axes[1] ? axisTitle(axes[1]) : ''),
    symbol: { type: 'identity' },
    marks: [
      outlines ? outlinesOf(points) : null,
      dot(points, { x: 'x', y: 'y', fill: 'fill', symbol: 'symbol', ...dotsFor(points.length) }),
    ],
  };
  const entries = comparison?.groups.map(({ name }, group) => ({ name, ...markOfGroup(group, inks) }));
  return entries ? withKey(options, entries, height) : options;
}

export function correlationChart(axes: readonly Axis[]): PlotOptions {
  const cells = axes.flatMap(({ number, correlations }) =>
    correlations.map(({ title, rho }) => ({ x: `Axis ${number}`, y: title, rho })),
  );
  const [channels, titles] = [{ x: 'x', y: 'y' }, [...new Set(cells.map(({ y }) => y))]];
  return {
    height: Math.max(FRAME.height, 26 + 18 * titles.length),
    marginLeft: roomFor(titles, 32) - 20,
    marginTop: 22,
    marginBottom: 4,
    x: { axis: 'top', label: null, tickSize: 0, padding: 0.04 },
    y: { domain: titles, label: null, tickSize: 0, padding: 0.08 },
    color: { type: 'identity' },
    marks: [
      cell(cells, { ...channels, fill: ({ rho }) => divergingColour(0.8 * rho), rx: 3 }),
      text(cells, {
        ...channels,
        text: ({ rho }) => signed(rho),
        fill: ({ rho }) => (Math.abs(rho) > 0.8 ? '#ffffff' : '#000000'),
      }),
    ],
  };
}

/** Every call's measurement, in a row for its group, with the group's mean. */
export function stripChart(
  comparison: GroupComparison,
  { name, title }: Named,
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
  const means = shown.map((group, line) => ({ x: testedSpreads(groups[group])[name].mean, y: line }));
  return {
    ...FRAME,
    height: Math.max(FRAME.height, 48 + ROW_HEIGHT * shown.length),
    marginLeft: roomFor(shown.map((group) => groups[group].name)),
    x: numeric(title),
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

/** Estimates with their intervals, one in each row. */
export function intervalChart(
  rows: readonly (Interval & { readonly name: string; readonly value: number })[],
  title: string,
  { accent }: Inks,
): PlotOptions {
  const names = rows.map(({ name }) => shortened(name, 32));
  const points = rows.map((row, y) => ({ ...row, y }));
  return {
    ...FRAME,
    height: Math.max(140, 52 + 0.8 * ROW_HEIGHT * rows.length),
    marginLeft: roomFor(names, 32),
    x: { ...numeric(title), zero: true },
    y: { type: 'point', tickFormat: (y: number) => names[y], tickSize: 0, label: null },
    marks: [
      ruleX([0], { strokeOpacity: 0.4 }),
      ruleY(
        points.filter(({ low, high }) => Number.isFinite(low) && Number.isFinite(high)),
        { y: 'y', x1: 'low', x2: 'high', stroke: accent, strokeWidth: 1.5 },
      ),
      dot(points, { x: 'value', y: 'y', fill: accent, r: 3.5 }),
    ],
  };
}

export function pairsChart({ pairs, backgroundsMatched }: GroupComparison, inks: Inks): PlotOptions {
  const rows = (backgroundsMatched?.pairs ?? pairs).map((pair) => ({
    ...pair,
    name: `${shortened(pair.first, 13)} and ${shortened(pair.second, 13)}`,
    value: pair.distance,
  }));
  return intervalChart(
    rows.sort((a, b) => b.value - a.value),
    'Distance between centroids',
    inks,
  );
}

export function repeatabilityChart({ measurements }: Individuality, inks: Inks): PlotOptions {
  return intervalChart(
    measurements.map((each) => ({ ...each, name: each.title, value: each.repeatability })),
    'Repeatability',
    inks,
  );
}

/** The index of the main axis on which the regression moves furthest. */
export function strongestAxis({ position }: ContinuousComparison, axes: readonly Axis[]): number {
  const reaches = axes.map((_, axis) => Math.max(...position[axis].mean) - Math.min(...position[axis].mean));
  return reaches.indexOf(Math.max(...reaches));
}
