import { interpolateViridis } from 'd3-scale-chromatic';
import { GROUP_COLOURS } from '../../src/statistics/format.js';

/** The same set, with its darkest colours lightened. */
const DARK = [
  '#3d93d6',
  '#e69f00',
  '#12b286',
  '#cc79a7',
  '#99ddff',
  '#e8641b',
  '#f2f2f2',
  '#f0e442',
  '#999933',
  '#ffcccc',
];

/** For calls with no value, and for categories past the palette's end. */
export const NEUTRAL = '#8d9491';

export function categoryColours(dark: boolean): readonly string[] {
  return dark ? DARK : GROUP_COLOURS;
}

/** Viridis, without the end that would vanish into the background. */
export function rampColour(position: number, dark: boolean): string {
  return interpolateViridis(dark ? 0.25 + 0.75 * position : 0.9 * position);
}
