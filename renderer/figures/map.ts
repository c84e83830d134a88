// The map in Explore, as a figure for print: every call that the filters let through, whatever the zoom.
import { dot, type PlotOptions } from '@observablehq/plot';
import { dotsFor, FRAME, numeric, type Canvas } from '../../src/statistics/charts/charts.js';
import { MOST_GROUPS } from '../../src/statistics/format.js';
import { outlinesOf, withKey, type GroupMark } from '../../src/statistics/charts/key.js';
import { rampColour } from '../components/palette.js';
import type { Colouring } from '../explore/colouring.js';
import type { Layer } from '../explore/explore.svelte.js';
import type { Points } from '../explore/scene.js';

export interface ShownMap {
  readonly points: Points;
  readonly layers: Readonly<Record<Layer, boolean>>;
  readonly shown: readonly boolean[];
  /** In the light theme's colours. `blank` names the calls that have no value. */
  readonly colouring: Colouring;
  readonly blank?: string;
  /** Unset for the neighbour map, whose axes mean nothing. */
  readonly titles?: readonly string[];
}

type Entry = GroupMark & { name: string };

const SYMBOLS = { original: 'circle', denoised: 'square', synthetic: 'diamond' } as const;

function keyTo({ colouring, shown, blank = 'None' }: ShownMap): Entry[] {
  if (colouring.kind === 'ramp')
    return [1, 0].map((end) => ({ name: colouring.ends[end], fill: rampColour(end, false), symbol: 'circle' }));
  const present = new Set(colouring.values.filter((_, call) => shown[call]));
  const categories = colouring.categories.filter(({ value }) => present.has(value));
  return categories
    .slice(0, MOST_GROUPS)
    .map(({ value, colour }) => ({ name: value || blank, fill: colour, symbol: 'circle' }));
}

export function mapFigure(map: ShownMap, { height, outlines }: Canvas): PlotOptions {
  const { points, layers, shown, colouring, titles } = map;
  const drawn = (['synthetic', 'denoised', 'original'] as const)
    .filter((layer) => layers[layer])
    .map((layer) => {
      const places = Array.from({ length: points.of(layer).length / 2 }, (_, index) => {
        const [[x, y], call] = [points.at(layer, index), points.callOf(layer, index)];
        return { x, y, call, fill: colouring.colours[call], group: colouring.values[call] };
      });
      return { layer, places: places.filter(({ x, call }) => shown[call] && !Number.isNaN(x)) };
    })
    .filter(({ places }) => places.length > 0);
  const { r, fillOpacity } = dotsFor(shown.filter(Boolean).length);
  const marks = drawn.map(({ layer, places }) =>
    layer === 'synthetic'
      ? dot(places, { x: 'x', y: 'y', symbol: SYMBOLS[layer], r: 0.6 * r, fill: 'var(--synthetic)', fillOpacity: 0.35 })
      : dot(places, { x: 'x', y: 'y', symbol: SYMBOLS[layer], r, fill: 'fill', fillOpacity }),
  );
  const real = drawn.findLast(({ layer }) => layer !== 'synthetic')?.places.filter(({ group }) => group !== '') ?? [];
  const made = drawn
    .filter(({ layer }) => layer !== 'original')
    .map(({ layer }): Entry => ({
      name: layer,
      symbol: SYMBOLS[layer],
      fill: layer === 'synthetic' ? 'var(--synthetic)' : 'var(--muted)',
    }));
  const axes = titles
    ? {
        x: numeric(titles[0].replace(/ of the variation.*\)/, ')')),
        y: numeric(titles[1].replace(/ of the variation.*\)/, ')')),
      }
    : { axis: null, marginLeft: 8, marginBottom: 8 };
  const options = { ...FRAME, ...axes, marks: [outlines ? outlinesOf(real) : null, marks] };
  // The marks of what no bird made come first, so that no length of key can push them off.
  return withKey(options, [...made, ...keyTo(map)], height);
}
