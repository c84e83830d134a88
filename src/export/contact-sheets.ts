import type { Grid } from '../analysis/analysis.js';
import { defineTask } from '../core/tasks.js';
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

type Tile = Sheet['tiles'][number];

/** Gathers one layer's pictures in order, and writes and forgets each sheet when it is full. */
export class ContactSheets {
  private readonly tiles: Tile[] = [];
  private added = 0;

  constructor(
    private readonly place: { readonly folder: string; readonly layer: Layer; readonly grid: Grid },
    private readonly total: number,
    private readonly write: (request: SheetRequest) => void,
  ) {}

  add(tile: Tile): void {
    const page = Math.floor(this.added++ / TILES_PER_SHEET);
    if (this.tiles.push(tile) < TILES_PER_SHEET && this.added < this.total) return;
    const tiles = this.tiles.splice(0);
    const { folder, layer, grid } = this.place;
    const [number, sheets] = [String(page + 1), String(Math.ceil(this.total / TILES_PER_SHEET))];
    const title = `${TITLES[layer]} (sheet ${number} of ${sheets})`;
    const sheet = { title, synthetic: layer === 'synthetic' || layer === 'path', grid, tiles };
    this.write({
      folder,
      name: `contact-sheets/${layer}-${number.padStart(sheets.length, '0')}.png`,
      sheet,
    });
  }
}
