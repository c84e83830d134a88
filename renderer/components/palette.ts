import { interpolateViridis } from 'd3-scale-chromatic';

// From the colour-blind-safe sets of Okabe and Ito, and of Paul Tol, with the palest and darkest suited to each theme.
const LIGHT = [
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  '#d55e00',
  '#222222',
  '#882255',
  '#999933',
  '#332288',
];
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
  return dark ? DARK : LIGHT;
}

/** Viridis, without the end that would vanish into the background. */
export function rampColour(position: number, dark: boolean): string {
  return interpolateViridis(dark ? 0.25 + 0.75 * position : 0.9 * position);
}
