import type { Levels, TileDetails } from '../../src/api/views.js';
import { paintCells } from '../components/colour-scale.js';
import { address, fetchNumbers, type Numbers } from '../state/api.js';
import { Cache } from '../state/cache.js';
import { clamp, messageOf } from '../state/format.js';
import type { Viewport } from './viewport.svelte.js';

const MOST_COLUMNS = 128;
/** A far view comes in narrow tiles, so that it fills in steadily and can be left at any moment. */
const MOST_TILE_SAMPLES = 2 ** 21;
const WIDEST_STEP = 2 ** 18;
const AT_ONCE = 2;

export function columnsAt(step: number): number {
  return Math.min(MOST_COLUMNS, MOST_TILE_SAMPLES / step);
}

/** The sample at which a tile begins. */
export function startOf(step: number, index: number): number {
  return index * step * columnsAt(step);
}

/** Tiles `first` to `last`, at `step` samples to a column. */
export interface TileRange {
  readonly step: number;
  readonly first: number;
  readonly last: number;
}

export interface Shading extends Levels {
  readonly greyscale: boolean;
}

export interface Tile extends Numbers<TileDetails> {
  readonly step: number;
  readonly index: number;
  painted?: { readonly levels: Shading; readonly image: OffscreenCanvas };
}

/** The tiles that give the view at least one column for each pixel. */
export function tilesInSight({ sampleRate, startSeconds, endSeconds, spanSeconds, width }: Viewport): TileRange {
  const step = clamp(2 ** Math.floor(Math.log2((spanSeconds * sampleRate) / width)), 1, WIDEST_STEP);
  const tileAt = (seconds: number): number => Math.floor((seconds * sampleRate) / startOf(step, 1));
  return { step, first: tileAt(startSeconds), last: tileAt(endSeconds) };
}

export function tileImage(tile: Tile, levels: Shading): OffscreenCanvas {
  if (tile.painted?.levels !== levels) {
    const { columns, bins } = tile.details;
    const brightness = (level: number): number => (level - levels.floorDb) / (levels.peakDb - levels.floorDb);
    const image = new OffscreenCanvas(columns, bins);
    image
      .getContext('2d')
      ?.putImageData(paintCells(tile.values.subarray(2 * columns), bins, brightness, levels.greyscale), 0, 0);
    tile.painted = { levels, image };
  }
  return tile.painted.image;
}

/** The tiles of one recording at one window length. Only those still in sight are asked for. */
export class TileStore {
  failure = $state<string>();
  busy = $state(true);
  private arrivals = $state(0);
  private readonly cache = new Cache<Tile>(400);
  private asked: string[] = [];
  private wanted: TileRange = { step: 1, first: 0, last: -1 };

  constructor(private readonly query: { recording: string; window: number }) {}

  want(range: TileRange): void {
    this.wanted = range;
    this.fetchNext();
  }

  /** Those at hand that overlap the range, the best match last. Others stand in until the right ones arrive. */
  overlapping({ step, first, last }: TileRange): Tile[] {
    void this.arrivals;
    const mismatch = (tile: Tile): number => Math.abs(Math.log2(tile.step / step));
    const near = this.cache
      .values()
      .filter(
        (tile) =>
          startOf(tile.step, tile.index + 1) > startOf(step, first) &&
          startOf(tile.step, tile.index) < startOf(step, last + 1),
      );
    const exact = near.filter((tile) => tile.step === step);
    return exact.length > last - first ? exact : near.sort((a, b) => mismatch(b) - mismatch(a));
  }

  private fetchNext(): void {
    const { step, first, last } = this.wanted;
    for (let index = first; index <= last && this.failure === undefined; index++) {
      const key = `${step} ${index}`;
      if (!this.cache.get(key) && !this.asked.includes(key) && this.asked.length < AT_ONCE)
        void this.fetch(key, step, index);
    }
    this.busy = this.asked.length > 0;
  }

  private async fetch(key: string, step: number, index: number): Promise<void> {
    this.asked.push(key);
    try {
      const url = address('recordings/tile', {
        ...this.query,
        step,
        first: index * columnsAt(step),
        columns: columnsAt(step),
      });
      this.cache.set(key, { ...(await fetchNumbers<TileDetails>(url)), step, index });
      this.arrivals++;
    } catch (error) {
      this.failure = messageOf(error);
    }
    this.asked = this.asked.filter((other) => other !== key);
    this.fetchNext();
  }
}
