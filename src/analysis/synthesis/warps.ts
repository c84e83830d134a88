// Choosing a call's partners registers each neighbour to it. Those warps are kept beside the analysis, though not
// stored with it, and handed to whichever thread later blends the two. Without them a thread finds the same ones again.
import type { AnalysedCall, Blend } from '../analysis.js';
import type { Warp } from '../registration/warp.js';

/** Warps from one call, by the index of the other. Each is its frames and then its pitches. */
export type PackedWarps = ReadonlyMap<number, Float32Array>;

const known = new WeakMap<AnalysedCall, PackedWarps>();

/** They share one buffer, which takes less memory and is quicker to send than many. */
export function packWarps(others: readonly number[], warpTo: (other: number) => Warp): PackedWarps {
  const warps = others.map(warpTo);
  const length = 2 * (warps[0]?.frames.length ?? 0);
  const all = new Float32Array(warps.length * length);
  return new Map(
    warps.map(({ frames, pitches }, i) => {
      all.set(frames, i * length);
      all.set(pitches, i * length + frames.length);
      return [others[i], all.subarray(i * length, (i + 1) * length)];
    }),
  );
}

export function unpackWarp(values: Float32Array): Warp {
  return { frames: values.subarray(0, values.length / 2), pitches: values.subarray(values.length / 2) };
}

export function keepWarps(call: AnalysedCall, warps: PackedWarps): void {
  known.set(call, warps);
}

/** Those that are known from each blend's first call, by that call's index. */
export function warpsFor(calls: readonly AnalysedCall[], blends: readonly Blend[]): Map<number, PackedWarps> {
  return new Map(blends.map(({ calls: [first] }) => [first, known.get(calls[first]) ?? new Map()]));
}
