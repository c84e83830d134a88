// The background around a call. These functions work in scratch memory, but their results outlive it.
import { blur, marginals, smoothed, squared, transposed } from '../../audio/cells.js';
import { fade, peak } from '../../audio/level.js';
import { allBins, magnitudes, type FrameSpan, type Framing } from '../../audio/stft.js';
import { addressOf, capped, inScratch, scratchFloats, spareFloats } from '../../numerics/floats.js';
import { median, quantile } from '../../numerics/summary.js';
import { kernels } from '../../numerics/workspace.js';
import { filterFraming, type Transform } from '../common/clip.js';

/** Fewer frames than this say too little about the background. */
const FEWEST_FRAMES = 6;
const MOST_FRAMES = 160;
/** A cell this many times the running estimate is another sound, and is counted at that limit. */
const CELL_LIMIT = 5;
/** A bin with less counts as silent, since single precision could not hold a ratio to it. */
export const FAINTEST_POWER = 1e-25;

export function powerOf(samples: Float32Array, framing: Framing, span: FrameSpan): Float32Array {
  const band = allBins(framing);
  const cells = magnitudes(samples, framing, { ...span, ...band }, spareFloats(span.frames * band.bins));
  return squared(cells, cells);
}

/** Each stretch's cells. */
function stretchPowers(stretches: readonly Float32Array[], transform: Transform): Float32Array[] {
  const { windowSamples } = transform;
  const length = stretches.reduce((total, stretch) => total + stretch.length, 0);
  const framing = { ...transform, hopSamples: Math.max(windowSamples >> 1, Math.floor(length / MOST_FRAMES)) };
  return stretches.map((stretch) => {
    const frames = Math.max(0, Math.floor((stretch.length - windowSamples) / framing.hopSamples) + 1);
    return powerOf(stretch, framing, { firstCentre: windowSamples / 2, frames });
  });
}

function meanPower(frames: readonly Float32Array[]): Float32Array {
  const total = scratchFloats(frames[0].length);
  for (const frame of frames) kernels.addFloats(total.length, 1 / frames.length, 0, addressOf(frame), total.byteOffset);
  return total;
}

/** The quietest that each bin gets over a few frames. It is too low, but has the background's shape whatever else sounds. */
function lowestPower(frames: readonly Float32Array[]): Float32Array {
  const lowest = meanPower(frames.slice(0, FEWEST_FRAMES));
  for (let end = 2 * FEWEST_FRAMES; end <= frames.length; end += FEWEST_FRAMES)
    capped(lowest, meanPower(frames.slice(end - FEWEST_FRAMES, end)), 1);
  return lowest;
}

/** Each frame's level against a spectrum, with every bin counting alike. */
function levels(frames: readonly Float32Array[], spectrum: Float32Array): number[] {
  const inverse = inScratch(spectrum.map((power) => (power > FAINTEST_POWER ? 1 / power : 0)));
  return frames.map((frame) => kernels.dotFloats(frame.length, addressOf(frame), inverse.byteOffset) / frame.length);
}

/** Averages neighbouring bins where they differ by no more than chance, so that a hum keeps its peak. */
function smoothSpectrum(spectrum: Float32Array, frames: number): Float32Array {
  const chance = 1 / Math.sqrt(frames);
  const smooth = smoothed(spectrum, Math.min(4, 16 * chance));
  return spectrum.map((value, bin) =>
    Math.abs(value - smooth[bin]) <= 3 * chance * smooth[bin] ? smooth[bin] : value,
  );
}

/** Unmarked calls are passed over: only the frames about as quiet as the quietest count. The frames are changed. */
function steadyPower(frames: readonly Float32Array[], transform: Transform): Float32Array {
  // Half the bins of a Hann window are independent; pure noise stays within this factor of its own quiet frames.
  const tolerance = 1 + 4.5 / Math.sqrt(transform.windowSamples / 4);
  let spectrum = lowestPower(frames);
  let quiet = frames;
  for (let pass = 0; pass < 3; pass++) {
    const level = levels(frames, spectrum);
    const limit = tolerance * quantile(level, 0.12);
    quiet = frames.filter((_, frame) => level[frame] <= limit);
    spectrum = smoothSpectrum(meanPower(quiet), quiet.length);
  }
  // Limiting an exponential variable at c times its mean takes e⁻ᶜ of that mean away.
  const limits = inScratch(spectrum);
  const limited = meanPower(quiet.map((frame) => capped(frame, limits, CELL_LIMIT))).map(
    (power) => power / (1 - Math.exp(-CELL_LIMIT)),
  );
  return smoothSpectrum(limited, quiet.length);
}

/** The mean of each bin's power over some frames, and the mean of its square. */
export interface Moments {
  readonly frames: number;
  readonly mean: Float32Array;
  readonly meanSquare: Float64Array;
}

/**
 * The steady background's power in each bin, from stretches of the recording around a call, with the moments of all
 * that sounds in them. Undefined if they are too short.
 */
export function measureMargins(
  stretches: readonly Float32Array[],
  transform: Transform,
): (Moments & { readonly noise: Float32Array }) | undefined {
  const { bins } = allBins(transform);
  const powers = stretchPowers(stretches, transform);
  const frames = powers
    .flatMap((cells) => Array.from({ length: cells.length / bins }, (_, i) => cells.subarray(i * bins, (i + 1) * bins)))
    .filter((frame) => frame[1] > 0 || peak(frame) > 0);
  if (frames.length < FEWEST_FRAMES) return undefined;
  const [mean, meanSquare] = [meanPower(frames).slice(), new Float64Array(bins)];
  for (const { byBin } of powers.map((cells) => marginals(cells, bins)))
    for (let bin = 0; bin < bins; bin++) meanSquare[bin] += byBin[bin] / frames.length;
  return { frames: frames.length, mean, meanSquare, noise: steadyPower(frames, transform) };
}

/** The quantile of lightly blurred noise that stands for a clip's quiet cells, and its value as a share of the mean. */
const QUIET = { probability: 0.15, shareOfMean: 0.47 };

/** Each bin's lightly blurred powers, in scratch memory. */
function powersByBin(samples: Float32Array, transform: Transform, edgeSamples: number): Float32Array[] {
  const framing = filterFraming(transform);
  const { bins } = allBins(transform);
  const frames = Math.max(1, Math.floor((samples.length - 2 * edgeSamples) / framing.hopSamples) + 1);
  const power = powerOf(samples, framing, { firstCentre: edgeSamples, frames });
  const byBin = transposed(blur(power, bins, 0.7, 1, spareFloats(power.length)), bins);
  return Array.from({ length: bins }, (_, bin) => byBin.subarray(bin * frames, (bin + 1) * frames));
}

/** The power in one bin's quiet cells, as the mean of a steady noise that would give it. */
const quietLevel = (powers: Float32Array): number => quantile(powers, QUIET.probability) / QUIET.shareOfMean;

/** By chance, a steady noise seldom looks this many times fainter in a clip than it is. */
const MOST_OVER_CLIP = 5;

/** So many stretches of so many windows show a long clip's quiet cells well within that factor. */
const EXCERPTS = { count: 4, windows: 16 };

/** Each fades at its ends, or the joins would be clicks. */
function excerpts(samples: Float32Array, { windowSamples }: Transform): Float32Array {
  const length = EXCERPTS.windows * windowSamples;
  if (samples.length < 2 * EXCERPTS.count * length) return samples;
  const joined = spareFloats(EXCERPTS.count * length);
  for (let i = 0; i < EXCERPTS.count; i++) {
    const start = Math.floor(((i + 0.5) * samples.length) / EXCERPTS.count - length / 2);
    joined.set(samples.subarray(start, start + length), i * length);
    fade(joined.subarray(i * length, (i + 1) * length), windowSamples / 4, windowSamples / 4);
  }
  return joined;
}

/** In dense song the margins can be all calls. What is far louder than the clip's own quiet cells is not its background. */
export function limitedByClip(noise: Float32Array, samples: Float32Array, transform: Transform): Float32Array {
  if (samples.length < 3 * transform.windowSamples) return noise;
  const byBin = powersByBin(excerpts(samples, transform), transform, transform.windowSamples / 2);
  return noise.map((power, bin) => {
    const { length, byteOffset } = byBin[bin];
    // Counting the cells that are so quiet is far quicker than sorting them, and seldom finds enough.
    const quiet = length - kernels.countFrom(length, 1, (power * QUIET.shareOfMean) / MOST_OVER_CLIP, byteOffset);
    return quiet <= Math.floor(QUIET.probability * (length - 1))
      ? power
      : Math.min(power, MOST_OVER_CLIP * quietLevel(byBin[bin]));
  });
}

/** For a clip with no margin. A running median over frequency steps over a whistle that fills a few bins from end to end. */
export function noiseFromClip(samples: Float32Array, transform: Transform): Float32Array {
  const levels = Float32Array.from(powersByBin(samples, transform, transform.windowSamples / 4), quietLevel);
  return levels.map((_, bin) => {
    const reach = Math.min(bin, Math.ceil(levels.length / 8));
    return median(levels.subarray(bin - reach, bin + reach + 1));
  });
}
