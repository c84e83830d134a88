// A large dataset's contact sheets have tens of thousands of captions. Drawing each would take longer than the
// pictures do, so every letter is drawn once, and copied. Ids hold only plain letters, digits and a few signs.
import { MARGIN, svgOf } from './drawing.js';
import { markup } from './markup.js';
import { rasterise } from './rasterise.js';
import type { Thumbnail } from './thumbnail.js';

/** The levels of lettering, from black to white. */
export const GREYS = 32;

/** In pixels, for the usual size of type: a cell that holds any letter, and the room between letters and for a space. */
const CELL = { width: 20, height: 18, baseline: 13 };
const [SPACING, SPACE] = [1, 3];
/** A column of pixels that is all lighter than this is only a letter's blur, and may lie under the next. */
const INKED = 0.75 * GREYS;

export function drawInGreys(svg: string): Promise<Thumbnail> {
  return rasterise(svg, 1, ({ pixels, width, height }) => ({
    width,
    height,
    levels: new Uint8Array(width * height).map((_, i) => (pixels[4 * i] * GREYS) >> 8),
  }));
}

/** A letter's pixels, column by column, and how many columns it takes up after its first. */
interface Letter {
  readonly columns: readonly Uint8Array[];
  readonly advance: number;
}

const letters = new Map<string, Letter>();

async function learn(wanted: readonly string[]): Promise<void> {
  const body = markup`${wanted.map((letter, i) => markup`<text x="${i * CELL.width + 3}" y="${CELL.baseline}">${letter}</text>`)}`;
  const { width, levels } = await drawInGreys(
    svgOf({ width: wanted.length * CELL.width, height: CELL.height, body }, ''),
  );
  wanted.forEach((letter, i) => {
    const columns = Array.from({ length: CELL.width }, (_, x) =>
      new Uint8Array(CELL.height).map((_, y) => levels[(MARGIN + y) * width + MARGIN + i * CELL.width + x]),
    );
    const isInked = (column: Uint8Array): boolean => column.some((level) => level < INKED);
    const [first, last] = [columns.findIndex(isInked), columns.findLastIndex(isInked)];
    const drawn = { columns: columns.slice(first - 1, last + 2), advance: last + 1 - first + SPACING };
    letters.set(letter, first > 0 ? drawn : { columns: [], advance: SPACE });
  });
}

export interface Caption {
  readonly text: string;
  /** The pixel of the page at its top left, and the most that it may span. */
  readonly corner: number;
  readonly width: number;
}

export async function writeCaptions(page: Thumbnail, captions: readonly Caption[]): Promise<void> {
  const unknown = [...new Set(captions.map(({ text }) => text).join(''))].filter((letter) => !letters.has(letter));
  if (unknown.length > 0) await learn(unknown);
  const { levels, width: across } = page;
  for (const { text, corner, width } of captions) {
    let left = -1;
    for (const letter of text) {
      const { columns, advance } = letters.get(letter) as Letter;
      for (let x = 0; x < columns.length && left + x < width; x++)
        for (let y = 0, at = corner + left + x; y < CELL.height; y++, at += across)
          levels[at] = Math.min(levels[at], columns[x][y]);
      left += advance;
    }
  }
}
