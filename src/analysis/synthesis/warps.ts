// Choosing a call's partners registers each neighbour to it. Those warps go to whichever thread later blends the two.
import type { PackedWarps } from '../analysis.js';
import type { Warp } from '../registration/warp.js';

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
