// Cuts the unmarked sound around a call out of its recording.
import { energy } from '../../audio/level.js';
import { unmarkedIn } from '../../audio/spans.js';
import type { AudioReader, Span } from '../../audio/types.js';
import { mean, sum } from '../../numerics/summary.js';

export interface Margin {
  readonly samples: Float32Array;
  /** The places in it that lay right beside the call, as shares of its length. */
  readonly edges: readonly number[];
}

/** All in the recording's samples. */
export interface Surroundings {
  readonly own: Span;
  readonly marks: readonly Span[];
  readonly window: number;
  readonly channel: number;
}

/** In windows: how far from a call to look, how much to take, and the least that will do. Long calls get more. */
export const WINDOWS = { reach: 96, wanted: 32, fewest: 6 };

/** The unmarked spans near a call, a window clear of any mark. Those before it come first, since echo follows a call. */
function freeSpans({ own, marks, window }: Surroundings, within: Span): Span[] {
  const free = unmarkedIn(within, marks, window).filter(({ start, end }) => end - start >= 2 * window);
  return [...free.filter(({ end }) => end <= own.start).reverse(), ...free.filter(({ end }) => end > own.start)];
}

/** End to end, each without its offset, and faded into the next so that the power stays level. */
export function joined(pieces: readonly Float32Array[], overlap: number): Float32Array {
  const whole = new Float32Array(sum(pieces.map(({ length }) => length - overlap)) + overlap);
  let at = 0;
  pieces.forEach((piece, number) => {
    const offset = mean(piece);
    for (let i = 0; i < piece.length; i++) {
      const edge = Math.min(number > 0 ? i : overlap, number < pieces.length - 1 ? piece.length - i : overlap, overlap);
      whole[at + i] += (piece[i] - offset) * (edge < overlap ? Math.sin((Math.PI * edge) / (2 * overlap)) : 1);
    }
    at += piece.length - overlap;
  });
  return whole;
}

/** Undefined where too little is free. */
export async function cutMargin(reader: AudioReader, surroundings: Surroundings): Promise<Margin | undefined> {
  const { own, window, channel } = surroundings;
  const reach = Math.max(WINDOWS.reach * window, 2 * (own.end - own.start));
  const within = { start: Math.max(0, own.start - reach), end: Math.min(reader.info.frames, own.end + reach) };
  const wanted = Math.max(WINDOWS.wanted * window, Math.round(1.5 * (own.end - own.start)));
  const [pieces, edges, overlap] = [[] as Float32Array[], [] as number[], window >> 1];
  let taken = 0;
  for (const { start, end } of freeSpans(surroundings, within)) {
    const length = Math.min(wanted - taken, end - start);
    if (length < 2 * window) break;
    pieces.push(await reader.read(end <= own.start ? end - length : start, length, channel));
    if (end === own.start - window) edges.push(taken + length - window);
    if (start === own.end + window) edges.push(taken + window);
    taken += length - overlap;
  }
  const samples = joined(pieces, overlap);
  if (samples.length < WINDOWS.fewest * window || !Number.isFinite(energy(samples))) return undefined;
  return { samples, edges: edges.map((edge) => edge / samples.length) };
}
