// Small spectrograms, for comparing calls and lining them up.
import { transposed } from '../../audio/cells.js';
import { inScratch, scratchFloats } from '../../numerics/floats.js';
import { kernels } from '../../numerics/workspace.js';

/** Cell (frame, row) is at `frame · rows + row`. */
export interface Picture {
  readonly cells: Float32Array;
  readonly rows: number;
}

export const framesOf = ({ cells, rows }: Picture): number => cells.length / rows;

/** A call's picture, with norm 1, and where the call lies in it. */
export interface PlacedPicture extends Picture {
  /** The mean and the standard deviation of the call's energy, in frames. */
  readonly centre: number;
  readonly spread: number;
  /** The moment of the clip that the first frame stands for, and the time between frames. */
  readonly firstSeconds: number;
  readonly frameSeconds: number;
}

/** Sums the frames between each edge and the next, in scratch memory. Frame `t` reaches from t − ½ to t + ½. */
export function gatherFrames(given: Float32Array, width: number, edges: readonly number[]): Float32Array {
  const [cells, sums] = [inScratch(given), scratchFloats((edges.length - 1) * width)];
  for (let at = 0; at < edges.length - 1; at++) {
    const last = Math.min(Math.round(edges[at + 1]), cells.length / width - 1);
    for (let frame = Math.max(Math.round(edges[at]), 0); frame <= last; frame++) {
      const share = Math.min(edges[at + 1], frame + 0.5) - Math.max(edges[at], frame - 0.5);
      if (share > 0)
        kernels.addFloats(width, share, 0, cells.byteOffset + 4 * frame * width, sums.byteOffset + 4 * at * width);
    }
  }
  return sums;
}

/** The same for bins. */
export function gatherBins(cells: Float32Array, bins: number, edges: readonly number[]): Float32Array {
  const frames = cells.length / bins;
  return transposed(gatherFrames(transposed(cells, bins), frames, edges), frames);
}

/** The edges of so many stretches, from where each lies as a share of the whole. */
export const edgesOf = (count: number, edgeAt: (share: number) => number): number[] =>
  Array.from({ length: count + 1 }, (_, step) => edgeAt(step / count));
