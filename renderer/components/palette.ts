import { interpolateSinebow, interpolateViridis } from 'd3-scale-chromatic';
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

/** Only for calls with no value. */
export const NEUTRAL = '#8d9491';

export function categoryColours(dark: boolean): readonly string[] {
  return dark ? DARK : GROUP_COLOURS;
}

/** Past the palette's end, hues follow the golden angle in three shades, so that no category is ever grey. */
export function categoryColour(index: number, dark: boolean): string {
  const palette = categoryColours(dark);
  if (index < palette.length) return palette[index];
  const [scale, lift] = (
    dark
      ? [
          [0.7, 76],
          [0.45, 140],
          [0.8, 30],
        ]
      : [
          [0.62, 0],
          [0.6, 80],
          [0.85, 10],
        ]
  )[index % 3];
  const channels = interpolateSinebow((index * 0.381966) % 1).match(/\d+/g) as string[];
  return `#${channels
    .map((level) =>
      Math.round(scale * Number(level) + lift)
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`;
}

/** Black or white, whichever has more contrast with a colour written as `#rrggbb` (WCAG 2, relative luminance). */
export function inkOn(colour: string): string {
  const [red, green, blue] = [1, 3, 5].map(
    (at) => ((Number.parseInt(colour.slice(at, at + 2), 16) / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 ? '#000000' : '#ffffff';
}

/** Viridis, without the end that would vanish into the background. */
export function rampColour(position: number, dark: boolean): string {
  return interpolateViridis(dark ? 0.25 + 0.75 * position : 0.9 * position);
}
