// A contact sheet: many calls on a page, each with its id. Only the lettering is drawn; the calls are copied in.
import type { Grid } from '../../../calls/analysis.js';
import { figure, shortened } from '../../../statistics/format.js';
import { MARGIN, svgOf } from './drawing.js';
import { markup } from './markup.js';
import { extentOf, MAGMA } from './panels.js';
import { indexedPng } from './png.js';
import { rasterise } from './rasterise.js';
import { RANGE_DB, type Thumbnail } from './thumbnail.js';

export interface Sheet {
  readonly title: string;
  readonly synthetic: boolean;
  readonly grid: Grid;
  readonly tiles: readonly { readonly id: string; readonly picture: Thumbnail }[];
}

const COLUMNS = 8;
const [HEADING, CAPTION, GAP] = [44, 20, 6];

/** The first levels of the palette are greys for the lettering, and the rest are the spectrograms' scale. */
const GREYS = 32;
const squeezed = (level: number): number => GREYS + Math.round((level * (255 - GREYS)) / 255);
const SQUEEZED = Uint8Array.from({ length: 256 }, (_, level) => squeezed(level));
const PALETTE = new Uint8Array(MAGMA.length);
for (let grey = 0; grey < GREYS; grey++) PALETTE.fill((255 * grey) / (GREYS - 1), 3 * grey, 3 * grey + 3);
for (let level = 255; level >= 0; level--) PALETTE.set(MAGMA.subarray(3 * level, 3 * level + 3), 3 * SQUEEZED[level]);

export async function drawSheet({ title, synthetic, grid, tiles }: Sheet): Promise<Uint8Array> {
  const { width, height } = tiles[0].picture;
  const [across, down] = [width + GAP, height + CAPTION + GAP];
  const corners = tiles.map((_, i) => ({ x: (i % COLUMNS) * across, y: HEADING + Math.floor(i / COLUMNS) * down }));
  const { seconds, lowKilohertz, highKilohertz } = extentOf(grid);
  const scale = `Each picture spans ${figure(seconds)} s, ${figure(lowKilohertz)} to ${figure(highKilohertz)} kHz, and ${RANGE_DB} dB.`;
  const captions = tiles.map(({ id }, i) => {
    const room = Math.floor(width / 6.4);
    const text = synthetic ? `SYNTHETIC ${shortened(id.replace('synthetic-', ''), room - 12)}` : shortened(id, room);
    return markup`<text x="${corners[i].x}" y="${corners[i].y + height + 13}">${text}</text>`;
  });
  const body = markup`<text y="14" font-size="17">${title}</text><text y="32" font-size="12">${scale}</text>${captions}`;
  const svg = svgOf({ width: COLUMNS * across - GAP, height: corners[tiles.length - 1].y + down - GAP, body }, title);
  const page = await rasterise(svg, 1, ({ pixels, width, height }) => {
    const levels = new Uint8Array(width * height);
    for (let i = 0; i < levels.length; i++) levels[i] = (pixels[4 * i] * GREYS) >> 8;
    return { width, height, levels };
  });
  tiles.forEach(({ picture }, i) => {
    for (let y = 0, from = 0; y < height; y++)
      for (let to = (MARGIN + corners[i].y + y) * page.width + MARGIN + corners[i].x, end = to + width; to < end;)
        page.levels[to++] = SQUEEZED[picture.levels[from++]];
  });
  return indexedPng(page, PALETTE);
}
