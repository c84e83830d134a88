import type { AudioReader } from '../../audio/types.js';

const MOST_SECONDS = 10;

export type Read = (start: number, count: number, channel: number) => Promise<Float32Array>;

/**
 * The margins of calls in one song overlap many times over, so they are decoded together. `wanted` lists the stretches
 * that will be asked for, in seconds. What comes back is only for reading.
 */
export function readingAhead(reader: AudioReader, wanted: readonly (readonly [number, number])[]): Read {
  const { sampleRate, frames } = reader.info;
  const spans = wanted
    .map((span) => span.map((seconds) => Math.round(seconds * sampleRate)))
    .sort((a, b) => a[0] - b[0]);
  let held: { start: number; channel: number; samples: Float32Array } | undefined;
  return async (start, count, channel) => {
    if (held?.channel !== channel || start < held.start || start + count > held.start + held.samples.length) {
      let end = start + count;
      for (const [from, to] of spans)
        if (from <= end && to <= Math.min(start + MOST_SECONDS * sampleRate, frames)) end = Math.max(end, to);
      // A fault further on must not cost this call.
      const samples = await reader.read(start, end - start, channel).catch(() => reader.read(start, count, channel));
      held = { start, channel, samples };
    }
    return held.samples.subarray(start - held.start, start - held.start + count);
  };
}
