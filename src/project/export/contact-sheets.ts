import type { Grid } from '../../calls/analysis.js';
import { defineTask } from '../../core/tasks.js';
import type { Sheet } from './figures/sheet.js';
import type { Size } from './figures/thumbnail.js';
import { save } from './save.js';

export const TILE_SIZE: Size = { width: 176, height: 100 };
const TILES_PER_SHEET = 96;

const TITLES = {
  original: 'Original calls',
  denoised: 'Denoised calls',
  synthetic: 'SYNTHETIC calls, not recordings: the first made around each real call',
  path: 'SYNTHETIC calls, not recordings: the steps of the path',
};

export type Layer = keyof typeof TITLES;

interface SheetRequest {
  readonly folder: string;
  readonly name: string;
  readonly sheet: Sheet;
}

export const sheetTask = defineTask('export/sheet', async (input: SheetRequest) => {
  const { drawSheet } = await import('./figures/sheet.js');
  save(input.folder, input.name, await drawSheet(input.sheet));
});

/** Gathers one layer's pictures as they come, and writes each sheet when it is full, so that few are ever held. */
export class ContactSheets {
  private tiles: Sheet['tiles'][number][] = [];
  private written = 0;

  constructor(
    private readonly place: { readonly folder: string; readonly layer: Layer; readonly grid: Grid },
    private readonly total: number,
    private readonly write: (request: SheetRequest) => void,
  ) {}

  add(tile: Sheet['tiles'][number]): void {
    const count = this.tiles.push(tile);
    if (count < TILES_PER_SHEET && this.written * TILES_PER_SHEET + count < this.total) return;
    const { folder, layer, grid } = this.place;
    const [number, sheets] = [String(++this.written), String(Math.ceil(this.total / TILES_PER_SHEET))];
    const title = `${TITLES[layer]} (sheet ${number} of ${sheets})`;
    const sheet = { title, synthetic: layer === 'synthetic' || layer === 'path', grid, tiles: this.tiles };
    this.tiles = [];
    this.write({
      folder,
      name: `contact-sheets/${layer}-${number.padStart(sheets.length, '0')}.png`,
      sheet,
    });
  }
}
