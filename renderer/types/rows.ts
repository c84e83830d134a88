// Lays the calls of each type out in rows of equal height.
import type { TypeView } from '../../src/api/views.js';
import { clamp } from '../state/format.js';

export const ROW_HEIGHT = 96;
export const TILE_GAP = 6;
/** A type shows this many rows until it is opened, unless the whole collection is as small as this. */
const CLOSED = { rows: 2, mostCalls: 300 };

export interface Shelf {
  /** Into `ResultsView.types`. */
  readonly index: number;
  readonly type: TypeView;
  readonly continuum: boolean;
  readonly lumped: boolean;
  /** The call that stands for the type. */
  readonly typical: number;
  /** Those that pass the filter, in the order wanted. */
  readonly calls: readonly number[];
}

export interface Row {
  readonly shelf: Shelf;
  readonly isFirst: boolean;
  readonly calls: readonly number[];
  readonly tileWidth: number;
  /** Absent where all the calls fit anyway. */
  readonly isOpen?: boolean;
}

export const secondsOf = ({ grid }: TypeView): number => (grid.frames * grid.hopSamples) / grid.sampleRate;

/** A longer call gets a wider picture, by the number of windows that it spans. */
function tileWidthOf(type: TypeView, room: number): number {
  const windows = (type.grid.frames * type.grid.hopSamples) / type.grid.windowSamples;
  return Math.min(type.name === '' ? 110 : clamp(Math.round(20 * Math.sqrt(windows)), 72, 420), room - TILE_GAP);
}

export function rowsOf(shelves: readonly Shelf[], room: number, opened: ReadonlyMap<string, boolean>): Row[] {
  const isSmall =
    shelves.length === 1 || shelves.reduce((total, { calls }) => total + calls.length, 0) <= CLOSED.mostCalls;
  return shelves.flatMap((shelf) => {
    const tileWidth = tileWidthOf(shelf.type, room);
    const across = Math.max(1, Math.floor(room / (tileWidth + TILE_GAP)));
    const needed = Math.max(1, Math.ceil(shelf.calls.length / across));
    const isOpen = needed > CLOSED.rows ? (opened.get(shelf.type.name) ?? isSmall) : undefined;
    return Array.from({ length: isOpen === false ? CLOSED.rows : needed }, (_, row) => ({
      shelf,
      isFirst: row === 0,
      calls: shelf.calls.slice(row * across, (row + 1) * across),
      tileWidth,
      isOpen,
    }));
  });
}
