// A contact sheet: many calls on a page, each with its id. Only the lettering is drawn; the calls are copied in.
import type { Grid } from '../../analysis/analysis.js';
import { figure, shortened } from '../../statistics/format.js';
import { MARGIN, svgOf } from './drawing.js';
import { drawInGreys, GREYS, writeCaptions } from './letters.js';
import { markup } from './markup.js';
import { extentOf, MAGMA } from './panels.js';
import { indexedPng } from './png.js';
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
const squeezed = (level: number): number => GREYS + Math.round((level * (255 - GREYS)) / 255);
const SQUEEZED = Uint8Array.from({ length: 256 }, (_, level) => squeezed(level));
const PALETTE = new Uint8Array(MAGMA.length);
for (let grey = 0; grey < GREYS; grey++) PALETTE.fill((255 * grey) / (GREYS - 1), 3 * grey, 3 * grey + 3);
for (let level = 255; level >= 0; level--) PALETTE.set(MAGMA.subarray(3 * level, 3 * level + 3), 3 * SQUEEZED[level]);

/** Only the heading, since empty pixels are slow to draw. */
function drawHeading({ title, grid, tiles }: Sheet): Promise<Thumbnail> {
  const { seconds, lowKilohertz, highKilohertz } = extentOf(grid);
  const scale = `Each picture spans ${figure(seconds)} s, ${figure(lowKilohertz)} to ${figure(highKilohertz)} kHz, and ${RANGE_DB} dB.`;
  const body = markup`<text y="14" font-size="17">${title}</text><text y="32" font-size="12">${scale}</text>`;
  return drawInGreys(svgOf({ width: COLUMNS * (tiles[0].picture.width + GAP) - GAP, height: HEADING, body }, title));
}

function captionOf(id: string, { synthetic }: Sheet, width: number): string {
  const room = Math.floor(width / 6.4);
  return synthetic ? `SYNTHETIC ${shortened(id.replace('synthetic-', ''), room - 12)}` : shortened(id, room);
}

function paste({ width, height, levels }: Thumbnail, page: Thumbnail, corner: number): void {
  const target = page.levels;
  for (let y = 0, from = 0; y < height; y++)
    for (let to = corner + y * page.width, end = to + width; to < end;) target[to++] = SQUEEZED[levels[from++]];
}

export async function drawSheet(sheet: Sheet): Promise<Uint8Array> {
  const { width, levels, height: headed } = await drawHeading(sheet);
  const tile = sheet.tiles[0].picture;
  const height = headed + Math.ceil(sheet.tiles.length / COLUMNS) * (tile.height + CAPTION) - GAP;
  const page = { width, height, levels: new Uint8Array(width * height).fill(GREYS - 1) };
  page.levels.set(levels);
  const captions = sheet.tiles.map(({ id, picture }, i) => {
    const top = MARGIN + HEADING + Math.floor(i / COLUMNS) * (tile.height + CAPTION);
    const corner = top * width + MARGIN + (i % COLUMNS) * (tile.width + GAP);
    paste(picture, page, corner);
    return { text: captionOf(id, sheet, tile.width), corner: corner + tile.height * width, width: tile.width + GAP };
  });
  await writeCaptions(page, captions);
  return indexedPng(page, PALETTE);
}
