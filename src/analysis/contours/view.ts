// A clip as one length of window shows it.
import { smoothed, squared } from '../../audio/cells.js';
import { amplify } from '../../audio/level.js';
import { magnitudes, nextPowerOfTwo } from '../../audio/stft.js';
import { scratchFloats, spareFloats } from '../../numerics/floats.js';
import type { Clip } from '../common/clip.js';
import type { Band } from '../common/grid.js';

/** A clip, and what is known of its surroundings. */
export interface Traceable {
  readonly clip: Clip;
  /** Where the clip starts in its recording. */
  readonly startSeconds: number;
  /** The background's power in every bin of the band's transform. */
  readonly noise: Float32Array;
  /** Where the call is loudest. Its fundamental, and its fainter harmonics, may lie outside. */
  readonly band: Band;
}

/** Frame `t` is centred on sample `firstCentre + t · hopSamples` of the clip. */
export interface Frames {
  readonly firstCentre: number;
  readonly hopSamples: number;
  readonly frames: number;
}

/** Powers are scaled so that a steady tone has the same through every window. Bin 0 is at 0 Hz. */
export interface View {
  readonly windowSeconds: number;
  readonly binHz: number;
  readonly bins: number;
  readonly lowHz: number;
  readonly highHz: number;
  readonly power: Float32Array;
  readonly noise: Float32Array;
  /** A frame from before the call's marks, and one from after them. Either is zeros where the clip has no room. */
  readonly beyond: Float32Array;
}

/** Harmonics are looked for up to this multiple of the band's top. */
const HEADROOM = 1.6;
/** Digital silence counts as this much background. */
const FAINTEST_POWER = 1e-20;

/** The power at a frequency, between two bins. */
export function powerAt({ power, bins, binHz }: View, frame: number, hz: number): number {
  const bin = Math.min(Math.floor(hz / binHz), bins - 2);
  const below = power[frame * bins + bin];
  return below + Math.min(hz / binHz - bin, 1) * (power[frame * bins + bin + 1] - below);
}

export const noiseAt = ({ noise, bins, binHz }: View, hz: number): number =>
  noise[Math.min(Math.round(hz / binHz), bins - 1)];

/** A shorter window has wider bins, which take in more of the background. */
function noiseThrough({ noise, band }: Traceable, windowSeconds: number, binHz: number, bins: number): Float32Array {
  const wider = band.windowSamples / band.sampleRate / windowSeconds;
  const blurred = smoothed(noise, (0.6 * wider * band.fftSize) / band.windowSamples, spareFloats(noise.length));
  const [scale, step] = [wider * (4 / band.windowSamples) ** 2, (binHz * band.fftSize) / band.sampleRate];
  const through = spareFloats(bins);
  for (let bin = 0; bin < bins; bin++)
    through[bin] = scale * blurred[Math.min(Math.round(bin * step), noise.length - 1)] + FAINTEST_POWER;
  return through;
}

/** `windowSamples` is even, and at the clip's own rate. The view lies in scratch memory. */
export function viewOf(call: Traceable, span: Frames, windowSamples: number): View {
  const { band, clip } = call;
  const fftSize = nextPowerOfTwo(1.25 * windowSamples);
  const [windowSeconds, binHz] = [windowSamples / clip.sampleRate, clip.sampleRate / fftSize];
  const bandBinHz = band.sampleRate / band.fftSize;
  const [lowHz, highHz] = [(band.firstBin - 0.5) * bandBinHz, (band.firstBin + band.bins - 0.5) * bandBinHz];
  const bins = Math.min(fftSize / 2, Math.ceil((HEADROOM * highHz) / binHz)) + 1;
  const powerIn = ({ firstCentre, hopSamples, frames }: Frames, into: Float32Array): Float32Array => {
    magnitudes(clip.samples, { windowSamples, fftSize, hopSamples }, { firstCentre, frames, firstBin: 0, bins }, into);
    return amplify(squared(into, into), (4 / windowSamples) ** 2);
  };
  const power = powerIn(span, spareFloats(span.frames * bins));
  const beyond = scratchFloats(2 * bins);
  [windowSamples / 2, clip.samples.length - windowSamples / 2].forEach((firstCentre, side) => {
    if (clip.padding[side] >= 0.75 * windowSamples)
      powerIn({ firstCentre, hopSamples: 1, frames: 1 }, beyond.subarray(side * bins, (side + 1) * bins));
  });
  const noise = noiseThrough(call, windowSeconds, binHz, bins);
  return { windowSeconds, binHz, bins, lowHz, highHz, power, noise, beyond };
}
