// Times come from the waveform and frequency limits from one transform of the whole call, so that neither is blurred
// by the spectrogram's window or rounded to its cells.
import { addWeightedFrames, marginals, onBand, squared } from '../../audio/cells.js';
import { allBins, applyGains, nextPowerOfTwo, wholePower } from '../../audio/stft.js';
import type { Sound } from '../../audio/types.js';
import type { Kept } from '../../core/shelf.js';
import { addScaled, multiplied, paddedFloats, scratchFloats, spareFloats } from '../../numerics/floats.js';
import { clamp, sum } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import { fetched, filterFraming, prepare, wholeSpan, type Clip } from '../common/clip.js';
import type { Band } from '../common/grid.js';
import { tonesIn, withoutTones } from '../common/tones.js';
import { clipMagnitudes } from '../common/wiener.js';
import { callShares, limitToExcess } from './isolate.js';
import type { Measurements } from './names.js';

/** A sound within the band and without its background, and its spectrogram. */
interface Isolated {
  readonly samples: Float32Array;
  readonly cells: Float32Array;
}

/** A call lasts while it is within 20 dB of its loudest. */
const EDGE_POWER = 0.01;
/** Separate sounds with less than this share of the energy, before or after the call, do not lengthen it. */
const STRAY_SHARE = 0.01;
/** Ends with no more than this share of the energy are left out of the long transform, which saves time. */
const SILENT_SHARE = 1e-4;
const BLOCKS_PER_WINDOW = 16;

function isolate(samples: Float32Array, band: Band, noise: Float32Array | undefined): Isolated {
  const cells = clipMagnitudes(samples, band, band);
  if (!noise) return { samples, cells };
  const inBand = noise.subarray(band.firstBin, band.firstBin + band.bins);
  const power = squared(cells, spareFloats(cells.length));
  const shares = callShares(power, inBand, band.fftSize / band.windowSamples);
  for (const { first, end } of tonesIn(noise, band))
    for (let bin = Math.max(first - band.firstBin, 0); bin < Math.min(end - band.firstBin, band.bins); bin++)
      limitToExcess(shares, power, inBand, bin);
  const gains = scratchFloats(cells.length);
  addScaled(gains, shares, 1, true);
  const framing = filterFraming(band);
  const kept = spareFloats(samples.length);
  applyGains(samples, onBand(gains, band, allBins(band)), framing, wholeSpan(samples, framing), kept);
  return { samples: kept, cells: multiplied(cells, gains, cells) };
}

/** The energy in each block of samples. The last may be short. */
function blockEnergies(samples: Float32Array, block: number): Float64Array {
  return marginals(paddedFloats(samples, block * Math.ceil(samples.length / block)), block).byFrame;
}

/** Where this share of the total is reached, with weight `i` spread evenly from `i` to `i + 1`. */
function placeOfShare(weights: ArrayLike<number>, share: number): number {
  let left = share * sum(weights);
  for (let i = 0; i < weights.length; left -= weights[i++]) if (weights[i] > left) return i + left / weights[i];
  return weights.length;
}

function moments(weights: ArrayLike<number>): { mean: number; variance: number } {
  let [total, first, second] = [0, 0, 0];
  for (let i = 0; i < weights.length; i++) {
    total += weights[i];
    first += weights[i] * i;
    second += weights[i] * i * i;
  }
  return { mean: first / total, variance: second / total - (first / total) ** 2 };
}

/** The number of blocks from the call's first to its last, across any pause shorter than a window. */
function blocksSpanned(energy: Float64Array): number {
  // Half a window is long enough to average out the carrier and any beating.
  const run = BLOCKS_PER_WINDOW / 2;
  let loudest = 0;
  for (let i = 0, total = 0; i < energy.length; i++) {
    total += energy[i] - (i >= run ? energy[i - run] : 0);
    loudest = Math.max(loudest, total / run);
  }
  const edge = (from: number, step: number): number => {
    let last = Math.min(Math.floor(from), energy.length - 1);
    for (let i = last; i >= 0 && i < energy.length && Math.abs(i - last) <= BLOCKS_PER_WINDOW; i += step)
      if (energy[i] >= EDGE_POWER * loudest) last = i;
    return last;
  };
  return Math.max(1, edge(placeOfShare(energy, 1 - STRAY_SHARE), 1) - edge(placeOfShare(energy, STRAY_SHARE), -1));
}

/** The power in the band, from one transform of the whole sound, and the frequency at a place in it. */
function fineSpectrum(samples: Float32Array, band: Band): { power: Float64Array; hzAt: (place: number) => number } {
  const fftSize = nextPowerOfTwo(Math.max(samples.length, 8 * band.fftSize));
  const detail = fftSize / band.fftSize;
  const firstBin = band.firstBin * detail;
  const power = wholePower(samples, fftSize, { firstBin, bins: (band.bins - 1) * detail + 1 });
  return { power, hzAt: (place) => ((firstBin + place) * band.sampleRate) / fftSize };
}

/** The top of the parabola through the logarithms of the largest value and its neighbours. */
function placeOfPeak(spectrum: Float64Array): number {
  const top = spectrum.reduce((best, value, bin) => (value > spectrum[best] ? bin : best), 0);
  const [below, at, above] = [top - 1, top, top + 1].map((bin) => Math.log(spectrum[bin]));
  return top + (clamp((below - above) / (2 * (below - 2 * at + above)), -0.5, 0.5) || 0);
}

/** Each bin's share of the power, and the covariance of frame and bin. A window adds nothing to that covariance. */
function summariseCells(cells: Float32Array, bins: number): { spectrum: Float64Array; covariance: number } {
  const spectrum = marginals(cells, bins).byBin;
  // A frame's magnitudes times the root of its number give its power times that number.
  const roots = spareFloats(cells.length / bins);
  for (let frame = 0; frame < roots.length; frame++) roots[frame] = Math.sqrt(frame);
  const timed = scratchFloats(cells.length);
  addWeightedFrames(timed, cells, roots);
  const timeByBin = marginals(timed, bins).byBin;
  const total = sum(spectrum);
  const covariance = (sum(timeByBin) * (moments(timeByBin).mean - moments(spectrum).mean)) / total;
  return { spectrum: spectrum.map((value) => value / total), covariance };
}

function measureInScratch(sound: Sound & Partial<Clip>, band: Band, noise?: Float32Array): Measurements | undefined {
  const { samples, cells } = isolate(prepare(sound, band), band, noise);
  const block = Math.max(1, Math.round(band.windowSamples / BLOCKS_PER_WINDOW));
  const energy = blockEnergies(samples, block);
  const blockSeconds = block / band.sampleRate;
  const [binHz, frameSeconds] = [band.sampleRate / band.fftSize, filterFraming(band).hopSamples / band.sampleRate];
  const { spectrum, covariance } = summariseCells(cells, band.bins);
  const [first, last] = [SILENT_SHARE, 1 - SILENT_SHARE].map((share) => Math.floor(placeOfShare(energy, share)));
  const fine = fineSpectrum(samples.subarray(first * block, (last + 1) * block), band);
  const [lowHz, highHz] = [0.05, 0.95].map((share) => fine.hzAt(placeOfShare(fine.power, share) - 0.5));
  const measured: Measurements = {
    duration_s: blocksSpanned(energy) * blockSeconds,
    duration_90_s: (placeOfShare(energy, 0.95) - placeOfShare(energy, 0.05)) * blockSeconds,
    peak_freq_hz: (band.firstBin + placeOfPeak(spectrum)) * binHz,
    freq_5_hz: lowHz,
    freq_95_hz: highHz,
    bandwidth_hz: highHz - lowHz,
    centroid_hz: fine.hzAt(moments(fine.power).mean),
    entropy_bits: -sum(spectrum.map((share) => (share > 0 ? share * Math.log2(share) : 0))),
    slope_hz_per_s: (covariance * frameSeconds * binHz) / (moments(energy).variance * blockSeconds ** 2),
  };
  return Object.values(measured).every(Number.isFinite) ? measured : undefined;
}

/**
 * `noise` is the background's power in every bin of the band's transform. Leave it out for a sound that has no
 * background and nothing outside the band. The result is undefined where nothing stands out.
 */
export function measure(
  sound: Kept<Sound & Partial<Clip>>,
  band: Band,
  noise?: Float32Array,
): Measurements | undefined {
  return withScratch(() => {
    const left = noise ? withoutTones(fetched(sound), noise, band) : { clip: fetched(sound), noise };
    return measureInScratch(left.clip, band, left.noise);
  });
}
