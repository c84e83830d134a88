// The best match of one picture along another. Everything here lies in scratch memory.
import { planFor } from '../../audio/plan.js';
import { addressOf, scratchFloats, spareFloats } from '../../numerics/floats.js';
import { kernels, reserve, withScratch } from '../../numerics/workspace.js';

/** The kernels take this many pictures at once. */
export const LANES = 4;

/** A stretch of a picture to slide along, with a weight for each lag that counts. */
export interface Stretch {
  readonly address: number;
  readonly weights: Float32Array;
}

export class Slider {
  private readonly plan: number;

  /** No picture may have more frames than `size`, a power of two. Lags wrap round at that size. */
  constructor(
    private readonly size: number,
    private readonly rows: number,
  ) {
    this.plan = planFor(size, size);
  }

  /** The address of the spectra of up to four pictures. */
  transform(pictures: readonly Float32Array[]): number {
    const spectra = spareFloats((this.size / 2 + 1) * this.rows * 2 * LANES);
    withScratch(() => {
      const list = reserve(Uint32Array, 2 * LANES).fill(0);
      pictures.forEach((cells, lane) => list.set([addressOf(cells), cells.length / this.rows], 2 * lane));
      kernels.transformRows(this.plan, this.rows, list.byteOffset, spectra.byteOffset);
    });
    return spectra.byteOffset;
  }

  /** The address of each picture's own lane, for sliding others along it. */
  lanesOf(pictures: readonly Float32Array[]): number[] {
    let spectra = 0;
    return pictures.map((_, i) => {
      if (i % LANES === 0) spectra = this.transform(pictures.slice(i, i + LANES));
      return spectra + 4 * (i % LANES);
    });
  }

  /** For each of four pictures, its highest weighted sum of products with any of the stretches, or 0 if that is higher. */
  best(four: number, stretches: readonly Stretch[], into: Float32Array = scratchFloats(LANES)): Float32Array {
    into.fill(0);
    for (const { address, weights } of stretches)
      kernels.bestSlides(this.plan, this.rows, four, address, weights.length, weights.byteOffset, into.byteOffset);
    return into;
  }
}
