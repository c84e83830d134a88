// What all figures share. They are for print, so they have one look, on white.
import { markup, type Markup } from './markup.js';

/** Part of an SVG, with its top left corner at the origin. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly body: Markup;
}

export const TEXT_INK = '#1c2321';
export const SYNTHETIC_INK = '#7335ad';

export const MARGIN = 12;

export const placed = ({ body }: Pick<Drawing, 'body'>, x: number, y: number): Markup =>
  markup`<g transform="translate(${x} ${y})">${body}</g>`;

/** A whole SVG file. */
export function svgOf({ width, height, body }: Drawing, title: string): string {
  const [across, down] = [Math.ceil(width) + 2 * MARGIN, Math.ceil(height) + 2 * MARGIN];
  return markup`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${across}" height="${down}" viewBox="0 0 ${across} ${down}" font-family="Inter, Helvetica, Arial, sans-serif" font-size="11" color="${TEXT_INK}" fill="${TEXT_INK}">
<title>${title}</title>
<rect width="${across}" height="${down}" fill="#ffffff"/>
${placed({ body }, MARGIN, MARGIN)}
</svg>
`.source;
}
