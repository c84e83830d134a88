// A call as it would sound from further away: with more echo, and duller.
import FFT from 'fft.js';
import type { Band } from '../../analysis/common/grid.js';
import { energy } from '../../audio/level.js';
import { resample } from '../../audio/resample.js';
import { nextPowerOfTwo } from '../../audio/stft.js';
import { loaded } from '../../core/shelf.js';
import { createRandom } from '../../numerics/random.js';
import { clamp, sum } from '../../numerics/summary.js';
import { atRate, type Mixture } from '../backgrounds/mix.js';
import { coloured } from '../backgrounds/stretches.js';

export interface Route {
  /** The energy of the echo against that of the direct sound. */
  readonly echoDb: number;
  readonly tiltDbPerOctave: number;
}

/** Echo in woodland dies by 60 dB in about half a second. All but a thousandth of it comes in the first half of that. */
const ECHO_SECONDS = { decay: 0.5, kept: 0.25 };

/** The same tail for every call, as when one perch and one microphone gave them all. That changes calls the most. */
function tailOf(sampleRate: number, seed: number): Float32Array {
  const random = createRandom(seed, 11);
  const tail = Float32Array.from(
    { length: Math.round(ECHO_SECONDS.kept * sampleRate) },
    (_, i) => random.normal() * 10 ** ((-3 * i) / sampleRate / ECHO_SECONDS.decay),
  );
  const norm = Math.sqrt(sum(tail.map((value) => value * value)));
  return tail.map((value) => value / norm);
}

/** As long as `samples`. */
function convolved(samples: Float32Array, tail: Float32Array): Float32Array {
  const reach = Math.min(tail.length, samples.length);
  const fft = new FFT(nextPowerOfTwo(samples.length + reach));
  const [a, b] = [samples, tail.subarray(0, reach)].map((values) => {
    const [padded, spectrum] = [new Float64Array(fft.size), new Float64Array(2 * fft.size)];
    padded.set(values);
    fft.realTransform(spectrum, padded);
    fft.completeSpectrum(spectrum);
    return spectrum;
  });
  for (let at = 0; at < a.length; at += 2) {
    const real = a[at] * b[at] - a[at + 1] * b[at + 1];
    a[at + 1] = a[at] * b[at + 1] + a[at + 1] * b[at];
    a[at] = real;
  }
  fft.inverseTransform(b, a);
  return samples.map((_, i) => b[2 * i]);
}

/** Gives the call by any route. It keeps its power, since matching the backgrounds has evened out faintness. */
export function fromFurther(mixture: Mixture, band: Band, seed: number): (route: Route) => Mixture {
  const direct = resample(loaded(mixture.original), mixture.sampleRate, band.sampleRate);
  const echo = convolved(direct, tailOf(band.sampleRate, seed));
  const inBand = mixture.own.noise.map((_, bin) => Number(bin >= band.firstBin && bin < band.firstBin + band.bins));
  const powerOf = (samples: Float32Array): number => energy(coloured(samples, inBand, band));
  const power = powerOf(direct);
  return ({ echoDb, tiltDbPerOctave }) => {
    const level = 10 ** (echoDb / 20);
    const gains = inBand.map((_, bin) => {
      const octaves = Math.log2(
        (clamp(bin, band.firstBin, band.firstBin + band.bins) + 1) / (band.firstBin + band.bins / 2),
      );
      return 10 ** ((tiltDbPerOctave * octaves) / 20);
    });
    const sound = coloured(
      direct.map((value, i) => value + level * echo[i]),
      gains,
      band,
    );
    const scale = Math.sqrt(power / powerOf(sound)) || 0;
    const noise = mixture.own.noise.map((each, bin) => each * (1 + level ** 2) * (scale * gains[bin]) ** 2);
    return {
      ...mixture,
      original: sound.map((value) => scale * value),
      sampleRate: band.sampleRate,
      padding: atRate(mixture, band.sampleRate),
      own: { ...mixture.own, noise },
    };
  };
}
