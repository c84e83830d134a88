// The marks of groups, and a key to them that is part of the chart, so that it is saved with it.
import { dot, hull, text, type Markish, type PlotOptions } from '@observablehq/plot';
import { shortened } from '../format.js';

export interface Inks {
  readonly accent: string;
  readonly groups: readonly string[];
}

export interface GroupMark {
  readonly fill: string;
  readonly symbol: string;
}

const SYMBOLS = ['circle', 'triangle', 'square'];
const LETTER_WIDTH = 6.6;
const LINE_HEIGHT = 15;

export const roomFor = (names: readonly string[], most?: number): number =>
  14 + LETTER_WIDTH * Math.max(0, ...names.map((name) => shortened(name, most).length));

/** Colours are used again with another symbol. The diamond is not among them, since it means synthetic. */
export function markOfGroup(group: number, { groups }: Inks): GroupMark {
  return { fill: groups[group % groups.length], symbol: SYMBOLS[Math.floor(group / groups.length) % SYMBOLS.length] };
}

/** The convex hull of each group's points. */
export const outlinesOf = (points: readonly { x: unknown; y: unknown; fill: string; group: unknown }[]): Markish =>
  hull(points, { x: 'x', y: 'y', z: 'group', stroke: 'fill', fill: 'fill', fillOpacity: 0.08, strokeWidth: 1 });

/** Puts a key to the right of a chart of this height, in as many columns as it needs. */
export function withKey(
  options: PlotOptions,
  entries: readonly (GroupMark & { name: string })[],
  height: number,
): PlotOptions {
  const down = Math.max(1, Math.floor((height - 30) / LINE_HEIGHT));
  const across = Math.ceil(entries.length / down);
  const letters = across > 1 ? 12 : 18;
  const step =
    8 +
    roomFor(
      entries.map(({ name }) => name),
      letters,
    );
  const marks = entries.map(({ name, fill, symbol }, i) => {
    const [dx, dy] = [18 + step * Math.floor(i / down), 8 + LINE_HEIGHT * (i % down)];
    const place = { frameAnchor: 'top-right', dy, clip: false } as const;
    return [
      dot([0], { ...place, dx, fill, symbol: symbol as 'circle', r: 3.6 }),
      text([shortened(name, letters)], { ...place, dx: dx + 9, textAnchor: 'start', lineAnchor: 'middle' }),
    ];
  });
  return { ...options, marginRight: 12 + step * across, marks: [options.marks, marks] };
}
