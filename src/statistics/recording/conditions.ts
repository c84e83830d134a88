// How a call was recorded, judged from the call itself, so that it needs no margin: its echo and its colour.
import { prepare, type NoisyClip } from '../../analysis/common/clip.js';
import type { Band } from '../../analysis/common/grid.js';
import { indexAtShare } from '../../audio/cells.js';
import { blurredPower, clipMagnitudes } from '../../analysis/common/wiener.js';
import { clamp, sum } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';

/** In dB. NaN where nothing stands out from the background. */
export interface Sounding {
  /** What lingers after a sound at the same frequency, against the sound. */
  readonly echo: number;
  /** The power in the upper half of the call's own range against the lower half, which a change of pitch leaves alone. */
  readonly colour: number;
}

/** A blurred cell of background seldom passes this multiple of its mean. */
const ABOVE_BACKGROUND = 3;
/** Echo outlasts these delays. A note seldom holds one frequency through all three, so the least of them is taken. */
const DELAYS_SECONDS = [0.02, 0.035, 0.05];
/** In a short clip the delays shrink, until the longest is this share of it. */
const LONGEST_DELAY_SHARE = 1 / 3;
/** Echo is not measured below −30 dB, where it is the background's chance remainder. */
const LEAST_ECHO = 1e-3;
/** The call's range leaves out this share of its power at each end. */
const RANGE_TAIL = 0.02;

function colourOf(spectrum: Float64Array): number {
  const [low, high] = [RANGE_TAIL, 1 - RANGE_TAIL].map((share) => indexAtShare(spectrum, share));
  const middle = (low + high) / 2;
  const upper = sum(spectrum.map((power, bin) => power * clamp(bin - middle + 0.5, 0, 1))) / sum(spectrum);
  const share = clamp(upper, RANGE_TAIL, 1 - RANGE_TAIL);
  return 10 * Math.log10(share / (1 - share));
}

export function soundingOf(clip: NoisyClip, band: Band): Sounding {
  const { bins } = band;
  const noise = clip.noise.subarray(band.firstBin, band.firstBin + bins);
  return withScratch(() => {
    const power = blurredPower(clipMagnitudes(prepare(clip, band), band, band), bins);
    const [frames, framesPerSecond] = [power.length / bins, (4 * band.sampleRate) / band.windowSamples];
    const shrink = Math.min(1, (LONGEST_DELAY_SHARE * frames) / (framesPerSecond * DELAYS_SECONDS[2]));
    const [soon, later, last] = DELAYS_SECONDS.map((delay) => bins * Math.ceil(shrink * delay * framesPerSecond));
    const spectrum = new Float64Array(bins);
    let [own, lingering] = [0, 0];
    for (let at = 0; at < power.length; at++) {
      const background = noise[at % bins];
      if (power[at] <= ABOVE_BACKGROUND * background) continue;
      const sound = power[at] - background;
      spectrum[at % bins] += sound;
      if (at + last >= power.length) continue;
      own += sound * sound;
      lingering += sound * Math.max(Math.min(power[at + soon], power[at + later], power[at + last]) - background, 0);
    }
    return { echo: 10 * Math.log10(LEAST_ECHO + lingering / own), colour: colourOf(spectrum) };
  });
}
