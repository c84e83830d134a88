// Spectrograms with their axes and captions.
import { ticks } from 'd3-array';
import { interpolateMagma } from 'd3-scale-chromatic';
import type { Grid } from '../../analysis/analysis.js';
import { divergingColour, shortened } from '../../statistics/format.js';
import { placed, SYNTHETIC_INK, TEXT_INK, type Drawing } from './drawing.js';
import { dataUri, markup, type Markup } from './markup.js';
import { indexedPng, paletteOf } from './png.js';
import type { Size, Thumbnail } from './thumbnail.js';

export interface Panel {
  readonly picture: Thumbnail;
  readonly kind: 'original' | 'denoised' | 'synthetic' | 'difference';
  readonly caption: string;
}

export const MAGMA = paletteOf(interpolateMagma);
const DIVERGING = paletteOf((position) => divergingColour(2 * position - 1));
const [LEFT, TOP, BOTTOM, GAP] = [32, 17, 20, 8];

const tidy = (value: number): string => String(Number(value.toPrecision(4)));

/** The outer edges of a grid's cells. */
export function extentOf(grid: Grid): { seconds: number; lowKilohertz: number; highKilohertz: number } {
  const binKilohertz = grid.sampleRate / grid.fftSize / 1000;
  return {
    seconds: (grid.frames * grid.hopSamples) / grid.sampleRate,
    lowKilohertz: (grid.firstBin - 0.5) * binKilohertz,
    highKilohertz: (grid.firstBin + grid.bins - 0.5) * binKilohertz,
  };
}

function axesFor(grid: Grid, { width, height }: Size): Markup {
  const { seconds, lowKilohertz: low, highKilohertz: high } = extentOf(grid);
  const [unit, length] = seconds < 1 ? ['ms', 1000 * seconds] : ['s', seconds];
  const times = ticks(0, length, width / 55)
    .map((tick) => ({ tick, x: (width * tick) / length }))
    .filter(({ x }) => x < width - 28);
  const pitches = ticks(low, high, Math.max(5, height / 30))
    .map((tick) => ({ tick, y: (height * (high - tick)) / (high - low) }))
    .filter(({ y }) => y > 16);
  const marks = [...times.map(({ x }) => markup`M${x} ${height}v4`), ...pitches.map(({ y }) => markup`M0 ${y}h-4`)];
  return markup`<path d="${marks}" stroke="${TEXT_INK}" stroke-width="0.7"/><g font-size="10" text-anchor="end">${[
    times.map(({ tick, x }) => markup`<text x="${x}" y="${height + 15}" text-anchor="middle">${tidy(tick)}</text>`),
    pitches.map(({ tick, y }) => markup`<text x="-6" y="${y + 3.5}">${tidy(tick)}</text>`),
  ]}<text x="${width}" y="${height + 15}">${unit}</text><text x="-4" y="8">kHz</text></g>`;
}

/** The word lies on the picture itself, so that it survives cropping. */
const syntheticMark = ({ width, height }: Size): Markup =>
  markup`<rect width="${width}" height="${height}" fill="none" stroke="${SYNTHETIC_INK}" stroke-width="2"/><rect width="64" height="14" fill="${SYNTHETIC_INK}"/><text x="4" y="10.5" font-size="9.5" fill="#ffffff">SYNTHETIC</text>`;

/** The picture has twice as many pixels each way as the panel has points. */
export function drawPanel({ picture, kind, caption }: Panel, grid: Grid): Drawing {
  const size = { width: picture.width / 2, height: picture.height / 2 };
  const png = dataUri('image/png', indexedPng(picture, kind === 'difference' ? DIVERGING : MAGMA));
  const body = markup`<text y="-6">${shortened(caption, Math.floor(size.width / 5.8))}</text><image width="${size.width}" height="${size.height}" xlink:href="${png}"/>${kind === 'synthetic' && syntheticMark(size)}${axesFor(grid, size)}`;
  return { width: LEFT + size.width + 2, height: TOP + size.height + BOTTOM, body: placed({ body }, LEFT, TOP) };
}

/** Rows of panels of one size. */
export function drawPanels(rows: readonly (readonly Panel[])[], grid: Grid): Drawing {
  const drawn = rows.map((panels) => panels.map((panel) => drawPanel(panel, grid)));
  const [across, down] = [drawn[0][0].width + GAP, drawn[0][0].height + GAP];
  return {
    width: across * drawn[0].length - GAP,
    height: down * drawn.length - GAP,
    body: markup`${drawn.map((panels, y) => panels.map((panel, x) => placed(panel, x * across, y * down)))}`,
  };
}
