// Changes a sound's timing and pitch, and keeps its waveform. The sound is read faster or slower to set the pitch.
// Where that takes it off the wanted timing, a piece is skipped or repeated at a place where the waveform matches itself.
import { addressOf, scratchFloats, spareFloats } from '../numerics/floats.js';
import { clamp } from '../numerics/summary.js';
import { kernels, withScratch } from '../numerics/workspace.js';
import { peak } from './level.js';

/** At every `hopSamples` of the result, from its first sample to its last. */
export interface Bend {
  /** Also the length of a splice, and about how far the timing may stray. It should hold a period of the sound. */
  readonly hopSamples: number;
  /** The sample of the source that belongs there. */
  readonly places: ArrayLike<number>;
  /** The logarithm of how much higher it should sound. */
  readonly pitches: ArrayLike<number>;
}

/** As the kernel reads them. */
const [TAPS, PHASES] = [32, 64];
const FASTEST = 4;
/** Straying by a hop is as bad as losing this much correlation at a splice. */
const LAG_PRICE = 1;

/** As a share of the peak's power. */
const FAINT = 0.001;

const filters = new Map<number, Float32Array>();

/** Blackman-windowed sincs. `cutoff` is a share of the Nyquist frequency; at 1, whole samples are read exactly. */
function filtersFor(cutoff: number): Float32Array {
  const tapAt = (_: number, index: number): number => {
    const x = Math.PI * ((index % TAPS) - (TAPS / 2 - 1) - Math.floor(index / TAPS) / PHASES);
    const taper = 0.42 + 0.5 * Math.cos((2 * x) / TAPS) + 0.08 * Math.cos((4 * x) / TAPS);
    return x === 0 ? cutoff : (taper * Math.sin(cutoff * x)) / x;
  };
  const taps = filters.get(cutoff) ?? new Float32Array(TAPS * (PHASES + 1)).map(tapAt);
  filters.set(cutoff, taps);
  return taps;
}

interface Splice {
  readonly jump: number;
  /** The correlation of the two pieces. */
  readonly match: number;
}

/** The top of the cosine through three correlations, as an offset from the middle one. A parabola misses a high tone. */
function crest(before: number, middle: number, after: number): Splice {
  const turn = Math.acos(clamp((before + after) / (2 * middle), -0.95, 1 - 1e-9));
  const angle = Math.atan((after - before) / (2 * middle * Math.sin(turn)));
  return { jump: clamp(angle / turn, -0.5, 0.5), match: Math.min(middle / Math.cos(angle), 1) };
}

const energyAt = ({ byteOffset }: Float32Array, start: number, length: number): number =>
  kernels.dotFloats(length, byteOffset + 4 * start, byteOffset + 4 * start);

/** The correlations of the piece at `start` with those from `first` on. `into` has room for 15 more. */
function matchesOf(
  signal: Float32Array,
  start: number,
  length: number,
  first: number,
  into: Float32Array,
): Float32Array {
  const [piece, others] = [signal.byteOffset + 4 * start, signal.byteOffset + 4 * first];
  kernels.slideAlong(length, into.length, piece, others, into.byteOffset);
  const energies = [energyAt(signal, start, length), energyAt(signal, first, length)];
  kernels.toCorrelations(into.length, length, energies[0], energies[1], others, into.byteOffset);
  return into;
}

interface Source {
  /** With silence on each side. */
  readonly signal: Float32Array;
  readonly hop: number;
  /** A poor splice between pieces with less energy than this is hardly heard. */
  readonly faint: number;
  /** For correlations. */
  readonly room: Float32Array;
}

/** The jump that best trades a poor match against what is left of the lag, if any is better than going straight on. */
function bestSplice({ signal, hop, faint, room }: Source, position: number, lag: number): Splice | undefined {
  const [start, length] = [Math.round(position - hop / 2), 2 * hop];
  const farthest = Math.ceil(Math.min(Math.abs(lag), hop));
  const middle = clamp(Math.round(start - lag), farthest + 1, signal.length - length - farthest - 20);
  const [own, there] = [energyAt(signal, start, length), energyAt(signal, middle, length)];
  const heard = Math.max(own, there) / (Math.max(own, there) + faint);
  const costOf = (jump: number, match: number): number => heard * (1 - match) + LAG_PRICE * ((lag + jump) / hop) ** 2;
  const other = signal.byteOffset + 4 * middle;
  room[0] = kernels.dotFloats(length, signal.byteOffset + 4 * start, other);
  kernels.toCorrelations(1, length, own, there, other, room.byteOffset);
  let best = { jump: middle - start, match: room[0] };
  let least = costOf(best.jump, best.match);
  // Farther off, the lag alone would cost more than this splice does.
  const reach = Math.min(farthest, Math.ceil(hop * Math.sqrt(least / LAG_PRICE) + Math.abs(lag + best.jump) + 0.5));
  const first = middle - reach - 1;
  const matches = matchesOf(signal, start, length, first, room.subarray(0, 2 * reach + 3));
  for (let i = 1; i + 1 < matches.length; i++) {
    if (first + i === start || !(matches[i] > 0 && matches[i] > matches[i - 1] && matches[i] >= matches[i + 1]))
      continue;
    // The crest is within half a sample, and matches at best perfectly.
    if (costOf(clamp(-lag, first + i - start - 0.5, first + i - start + 0.5), 1) >= least) continue;
    const top = crest(matches[i - 1], matches[i], matches[i + 1]);
    const jump = first + i - start + top.jump;
    if (costOf(jump, top.match) >= least) continue;
    least = costOf(jump, top.match);
    best = { jump, match: top.match };
  }
  return least < costOf(0, 1) ? best : undefined;
}

/** In place. The level is held, however well the two match. */
function crossfade(from: Float32Array, to: Float32Array, match: number): void {
  for (let i = 0; i < from.length; i++) {
    const x = (i + 0.5) / from.length;
    const late = x * x * (3 - 2 * x);
    from[i] = (from[i] + late * (to[i] - from[i])) / Math.sqrt(1 - 2 * late * (1 - late) * (1 - Math.max(match, 0)));
  }
}

/** The result lies in scratch memory. With nothing to change, it is the sound itself. */
export function bend(samples: Float32Array, { hopSamples: hop, places, pitches }: Bend): Float32Array {
  const bent = spareFloats((places.length - 1) * hop);
  withScratch(() => {
    const margin = (FASTEST + 3) * hop + 2 * TAPS;
    const signal = scratchFloats(samples.length + 2 * margin);
    signal.set(samples, margin);
    const inside = (place: number): number => clamp(place, hop + TAPS, margin + samples.length + hop + TAPS);
    const rates = Array.from(pitches, (pitch) => clamp(Math.exp(pitch), 1 / FASTEST, FASTEST));
    const highest = rates.reduce((a, b) => Math.max(a, b), 1);
    const taps = addressOf(filtersFor(Math.ceil(20 / highest) / 20));
    const faint = FAINT * 2 * hop * peak(signal) ** 2 + 1e-30;
    const [other, source] = [spareFloats(hop), { signal, hop, faint, room: spareFloats(2 * hop + 20) }];
    for (let step = 0, position = margin + places[0]; step + 1 < places.length; step++) {
      const [rate, rateStep] = [rates[step], (rates[step + 1] - rates[step]) / hop];
      const read = (from: number, into: Float32Array): unknown =>
        kernels.readBetween(hop, inside(from), rate, rateStep, taps, signal.byteOffset, into.byteOffset);
      const advance = hop * (rate + (rateStep * (hop - 1)) / 2);
      const piece = bent.subarray(step * hop, (step + 1) * hop);
      read(position, piece);
      const lag = position + advance - margin - places[step + 1];
      const splice = Math.abs(lag) > 1 ? bestSplice(source, inside(position), lag) : undefined;
      if (splice) {
        read((position += splice.jump), other);
        crossfade(piece, other, splice.match);
      }
      position += advance;
    }
  });
  return bent;
}
