import { polygonContains } from 'd3-polygon';
import type { PointDetails } from '../../src/api/views.js';
import type { Numbers } from '../state/api.js';
import type { Layer } from './explore.svelte.js';

export type Point = [x: number, y: number];

/** One thing on the map. `call` is the real call that it is, or was made around. */
export interface Marker {
  readonly layer: Layer;
  readonly index: number;
  readonly call: number;
}

/** From the map's axes to CSS pixels. */
export interface Transform {
  readonly scaleX: number;
  readonly scaleY: number;
  readonly shiftX: number;
  readonly shiftY: number;
}

const HIT_PIXELS = 12;
/** A real call wins a click over a synthetic one that is only this much nearer. */
const REAL_ADVANTAGE_PIXELS = 4;

export function toPixels({ scaleX, scaleY, shiftX, shiftY }: Transform, x: number, y: number): Point {
  return [x * scaleX + shiftX, y * scaleY + shiftY];
}

/** The map's points, in their three layers. */
export class Points {
  private readonly values: Float32Array;
  private readonly calls: number;
  private readonly synthetic: number;

  constructor({ values, details }: Numbers<PointDetails>) {
    [this.values, this.calls, this.synthetic] = [values, details.calls, details.synthetic];
  }

  /** x and y in turn. */
  of(layer: Layer): Float32Array {
    const start = 2 * this.calls * { original: 0, denoised: 1, synthetic: 2 }[layer];
    return this.values.subarray(start, start + 2 * (layer === 'synthetic' ? this.synthetic : this.calls));
  }

  at(layer: Layer, index: number): Point {
    const places = this.of(layer);
    return [places[2 * index], places[2 * index + 1]];
  }

  callOf(layer: Layer, index: number): number {
    return layer === 'synthetic' ? this.values[4 * this.calls + 2 * this.synthetic + index] : index;
  }

  /** Over every layer, so that switching one does not move the others. */
  bounds(axis: 0 | 1): [low: number, high: number] {
    let [low, high] = [Infinity, -Infinity];
    for (let i = axis; i < 4 * this.calls + 2 * this.synthetic; i += 2) {
      if (Number.isNaN(this.values[i])) continue;
      low = Math.min(low, this.values[i]);
      high = Math.max(high, this.values[i]);
    }
    return high > low ? [low, high] : [low - 1, low + 1];
  }
}

/** What is on the screen, and where. */
export class Scene {
  constructor(
    readonly points: Points,
    readonly transform: Transform,
    readonly layers: readonly Layer[],
    /** For each real call, whether the filters let it through. */
    readonly shown: readonly boolean[],
  ) {}

  place(layer: Layer, index: number): Point {
    return toPixels(this.transform, ...this.points.at(layer, index));
  }

  forEach(layer: Layer, visit: (x: number, y: number, index: number, call: number) => void): void {
    const places = this.points.of(layer);
    const { scaleX, scaleY, shiftX, shiftY } = this.transform;
    for (let index = 0; index < places.length / 2; index++) {
      const call = this.points.callOf(layer, index);
      if (this.shown[call] && !Number.isNaN(places[2 * index]))
        visit(places[2 * index] * scaleX + shiftX, places[2 * index + 1] * scaleY + shiftY, index, call);
    }
  }

  markerNear([atX, atY]: Point): Marker | undefined {
    let best: Marker | undefined;
    let least = HIT_PIXELS;
    for (const layer of this.layers) {
      const handicap = layer === 'synthetic' ? REAL_ADVANTAGE_PIXELS : 0;
      this.forEach(layer, (x, y, index, call) => {
        const distance = Math.sqrt((x - atX) ** 2 + (y - atY) ** 2) + handicap;
        if (distance < least) [best, least] = [{ layer, index, call }, distance];
      });
    }
    return best;
  }

  /** The real calls with a marker inside the outline. */
  callsInside(outline: Point[]): number[] {
    const inside = new Set<number>();
    for (const layer of this.layers.filter((shown) => shown !== 'synthetic'))
      this.forEach(layer, (x, y, index) => polygonContains(outline, [x, y]) && inside.add(index));
    return [...inside];
  }

  /** The nearest call that lies ahead, counting a step to the side double. */
  callTowards(layer: Layer, [fromX, fromY]: Point, [aheadX, aheadY]: Point): number | undefined {
    let best: number | undefined;
    let least = Infinity;
    this.forEach(layer, (x, y, index) => {
      const ahead = (x - fromX) * aheadX + (y - fromY) * aheadY;
      const cost = ahead + 2 * Math.abs((x - fromX) * aheadY - (y - fromY) * aheadX);
      if (ahead > 0 && cost < least) [best, least] = [index, cost];
    });
    return best;
  }
}
