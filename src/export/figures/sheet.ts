// A contact sheet: many calls on a page, each with its id. Only the lettering is drawn; the calls are copied in.
import type { Grid } from '../../analysis/analysis.js';
import { figure, shortened } from '../../statistics/format.js';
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
const [HEADING, CAPTION, GAP] = [44, 26, 6];

/** The first levels of the palette are greys for the lettering, and the rest are the spectrograms' scale. */
const GREYS = 32;
const squeezed = (level: number): number => GREYS + Math.round((level * (255 - GREYS)) / 255);
const SQUEEZED = Uint8Array.from({ length: 256 }, (_, level) => squeezed(level));
const PALETTE = new Uint8Array(MAGMA.length);
for (let grey = 0; grey < GREYS; grey++) PALETTE.fill((255 * grey) / (GREYS - 1), 3 * grey, 3 * grey + 3);
for (let level = 255; level >= 0; level--) PALETTE.set(MAGMA.subarray(3 * level, 3 * level + 3), 3 * SQUEEZED[level]);

/**
 * The heading and then each row's captions, with no room left for the pictures, since empty pixels are slow to draw.
 */
function drawLettering({ title, synthetic, grid, tiles }: Sheet): Promise<Thumbnail> {
  const { width } = tiles[0].picture;
  const { seconds, lowKilohertz, highKilohertz } = extentOf(grid);
  const scale = `Each picture spans ${figure(seconds)} s, ${figure(lowKilohertz)} to ${figure(highKilohertz)} kHz, and ${RANGE_DB} dB.`;
  const captions = tiles.map(({ id }, i) => {
    const room = Math.floor(width / 6.4);
    const text = synthetic ? `SYNTHETIC ${shortened(id.replace('synthetic-', ''), room - 12)}` : shortened(id, room);
    return markup`<text x="${(i % COLUMNS) * (width + GAP)}" y="${HEADING + Math.floor(i / COLUMNS) * CAPTION + 13}">${text}</text>`;
  });
  const body = markup`<text y="14" font-size="17">${title}</text><text y="32" font-size="12">${scale}</text>${captions}`;
  const size = {
    width: COLUMNS * (width + GAP) - GAP,
    height: HEADING + Math.ceil(tiles.length / COLUMNS) * CAPTION - GAP,
  };
  return rasterise(svgOf({ ...size, body }, title), 1, ({ pixels, width, height }) => ({
    width,
    height,
    levels: greysOf(pixels),
  }));
}

function greysOf(pixels: Uint8Array): Uint8Array {
  const levels = new Uint8Array(pixels.length / 4);
  for (let i = 0; i < levels.length; i++) levels[i] = (pixels[4 * i] * GREYS) >> 8;
  return levels;
}

function paste({ width, height, levels }: Thumbnail, page: Thumbnail, corner: number): void {
  const target = page.levels;
  for (let y = 0, from = 0; y < height; y++)
    for (let to = corner + y * page.width, end = to + width; to < end;) target[to++] = SQUEEZED[levels[from++]];
}

export async function drawSheet(sheet: Sheet): Promise<Uint8Array> {
  const { width, levels, height: lettered } = await drawLettering(sheet);
  const tile = sheet.tiles[0].picture;
  const rows = Math.ceil(sheet.tiles.length / COLUMNS);
  const height = lettered + rows * tile.height;
  const page = { width, height, levels: new Uint8Array(width * height).fill(GREYS - 1) };
  const captionsAt = (row: number): number => (MARGIN + HEADING + row * CAPTION) * width;
  page.levels.set(levels.subarray(0, captionsAt(0)));
  for (let row = 0; row < rows; row++)
    page.levels.set(
      levels.subarray(captionsAt(row), captionsAt(row + 1)),
      captionsAt(row) + (row + 1) * tile.height * width,
    );
  sheet.tiles.forEach(({ picture }, i) => {
    const row = Math.floor(i / COLUMNS);
    paste(picture, page, captionsAt(row) + row * tile.height * width + MARGIN + (i % COLUMNS) * (tile.width + GAP));
  });
  return indexedPng(page, PALETTE);
}
