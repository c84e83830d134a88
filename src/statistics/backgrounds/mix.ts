// Adds other calls' backgrounds to a call, each as loud against this call as it was against its own.
import type { CentredCall } from '../../analysis/analysis.js';
import type { NoisyClip } from '../../analysis/common/clip.js';
import type { Band } from '../../analysis/common/grid.js';
import { resample } from '../../audio/resample.js';
import { keeperIn, loaded } from '../../core/shelf.js';
import { defineTask } from '../../core/tasks.js';
import { createRandom, type Random } from '../../numerics/random.js';
import { sum } from '../../numerics/summary.js';
import { soundingOf } from '../recording/conditions.js';
import { coloured, inBand, type Stretch } from './stretches.js';

/** A call's background: a stretch of it, and its steady part as the analysis measured it. */
export interface Background extends Stretch, Pick<CentredCall, 'noise'> {}

/** A call, and the backgrounds that it is to be given. */
export interface Mixture extends Pick<CentredCall, 'original' | 'sampleRate' | 'padding'> {
  readonly own: Background;
  readonly donors: readonly Background[];
  readonly stream: number;
}

/**
 * The backgrounds of many groups together would drown a call. So in each bin the mixture is only as loud as this many
 * of the loudest, which is still the same in every group. Up to this many groups, nothing is turned down.
 */
const LOUDEST = 4;
/** The sound itself comes from at most this many donors, the loudest. */
const MOST_DONORS = 12;

/** Adds a random part of a stretch, which turns round at its ends if it is too short. */
function addPart(total: Float32Array, stretch: Stretch, gain: number, random: Random): void {
  const samples = loaded(stretch.samples);
  const { length } = samples;
  const start = random.below(length > total.length ? length - total.length + 1 : length);
  for (let i = 0; i < total.length; i++) {
    const at = (start + i) % (2 * length);
    total[i] += gain * samples[at < length ? at : 2 * length - 1 - at];
  }
}

/** The share of the power of `added` that is needed in each bin. */
function sharesNeeded(own: Stretch, donors: readonly Stretch[], added: readonly Stretch[]): Float32Array {
  return own.spectrum.map((_, bin) => {
    const level = ({ spectrum, callPower }: Stretch): number => spectrum[bin] / callPower;
    const target = sum(
      Float64Array.from([own, ...donors], level)
        .sort()
        .subarray(-LOUDEST),
    );
    return (target - level(own)) / sum(added.map(level)) || 0;
  });
}

/** A call's padding, in samples at another rate. */
export const atRate = ({ padding: [before, after], sampleRate }: Mixture, rate: number): Mixture['padding'] => [
  Math.round((before * rate) / sampleRate),
  Math.round((after * rate) / sampleRate),
];

export function mixed(call: Mixture, band: Band, seed: number): NoisyClip & { lossDb: number } {
  const { original, sampleRate, own, donors, stream } = call;
  const random = createRandom(seed, 7, stream);
  const clip = resample(loaded(original), sampleRate, band.sampleRate);
  const added = donors.toSorted((a, b) => b.level - a.level).slice(0, MOST_DONORS);
  const shares = donors.length < LOUDEST ? undefined : sharesNeeded(own, donors, added);
  const [sound, noise, spectrum] = [new Float32Array(clip.length), own.noise.slice(), own.spectrum.slice()];
  for (const donor of added) {
    const factor = own.callPower / donor.callPower;
    addPart(sound, donor, Math.sqrt(factor), random);
    noise.forEach((_, bin) => {
      noise[bin] += factor * (shares?.[bin] ?? 1) * donor.noise[bin];
      spectrum[bin] += factor * (shares?.[bin] ?? 1) * donor.spectrum[bin];
    });
  }
  const background = shares ? coloured(sound, shares.map(Math.sqrt), band) : sound;
  return {
    sampleRate: band.sampleRate,
    samples: background.map((value, i) => value + clip[i]),
    padding: atRate(call, band.sampleRate),
    noise,
    lossDb: Math.min(99, 10 * Math.log10(inBand(spectrum, band) / inBand(own.spectrum, band)) || 0),
  };
}

export const mixTask = defineTask(
  'statistics/mix',
  ({ calls, band, seed, folder }: { calls: readonly Mixture[]; band: Band; seed: number; folder?: string }) => {
    const keep = keeperIn(folder);
    return calls.map((call) => {
      const clip = mixed(call, band, seed);
      return { ...clip, samples: keep(clip.samples), sounding: soundingOf(clip, band) };
    });
  },
);
