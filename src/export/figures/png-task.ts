import { InputError, messageOf } from '../../core/errors.js';
import { defineTask } from '../../core/tasks.js';
import { colourPng } from './png.js';

/** An SVG's lengths are in 96ths of an inch. */
const SVG_DOTS_PER_INCH = 96;
const MOST_PIXELS = 60e6;

/** A figure from the app, as a PNG that knows its size in print. */
export const pngTask = defineTask('export/png', async ({ svg, dotsPerInch }: { svg: string; dotsPerInch: number }) => {
  const zoom = dotsPerInch / SVG_DOTS_PER_INCH;
  const [, width, height] = /viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg) ?? [];
  if (Number(width) * Number(height) * zoom ** 2 > MOST_PIXELS)
    throw new InputError(
      `That would be over ${MOST_PIXELS / 1e6} million pixels. Choose a smaller size, fewer dots per inch, or SVG.`,
    );
  const { rasterise } = await import('./rasterise.js');
  return rasterise(svg, zoom, (image) => colourPng(image, dotsPerInch)).catch((error: unknown) => {
    throw new InputError(`The figure could not be drawn: ${messageOf(error)}.`);
  });
});
