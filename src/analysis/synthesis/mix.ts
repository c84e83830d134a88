// On a morph, one carrier gives way to the next. Each is warped towards the other, and what still differs is faded
// across, so that the sound does not jump.
import { bend } from '../../audio/bend.js';
import { addWeightedFrames, marginals, squared, valueAt } from '../../audio/cells.js';
import { refineSound } from '../../audio/griffin-lim.js';
import { amplify, energy, normalise } from '../../audio/level.js';
import { allBins } from '../../audio/stft.js';
import { addScaled, dot, scratchFloats } from '../../numerics/floats.js';
import { clamp } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import { filterFraming, type CentredSound } from '../common/clip.js';
import type { Band } from '../common/grid.js';
import { clipMagnitudes } from '../common/wiener.js';
import { register } from '../registration/register.js';
import { unitSpectrogramOf } from '../spectrograms/spectrogram.js';

/** A bend that is only noise would be heard, so these warps are stiffer than a prior's. */
const STIFFNESS = 2;

/** Both sounds with the timing and pitch that lie this share of the way between theirs, in scratch memory. */
function laidTogether(sounds: readonly Float32Array[], share: number, band: Band): Float32Array[] {
  const { hopSamples } = filterFraming(band);
  const [first, second] = sounds.map((samples) => unitSpectrogramOf(clipMagnitudes(samples, band, band), band));
  const warp = register(first, second, STIFFNESS);
  const within = (frame: number): number => clamp(frame, 0, first.frames - 1);
  const matching = (frame: number): number => valueAt(warp.frames, within(frame)) + frame - within(frame);
  const between = (frame: number): number => frame + share * (matching(frame) - frame);
  const frames = Math.round(first.frames + share * (second.frames - first.frames));
  let below = Math.floor(Math.min(0, -share * warp.frames[0]));
  const inFirst = Array.from({ length: Math.max(frames, 2) }, (_, frame) => {
    while (between(below + 1) < frame) below++;
    return below + (frame - between(below)) / Math.max(between(below + 1) - between(below), 1e-6);
  });
  return sounds.map((samples, which) =>
    bend(samples, {
      hopSamples,
      places: inFirst.map((frame) => hopSamples * (which ? matching(frame) : frame)),
      pitches: inFirst.map((frame) => (share - which) * valueAt(warp.pitches, within(frame))),
    }),
  );
}

/** They are averaged as roots, so that a trace that only one has is faint. Each frame then gets their mean power. */
function blended(magnitudes: readonly Float32Array[], weights: readonly number[], bins: number): Float32Array {
  const [roots, cells] = [0, 1].map(() => scratchFloats(magnitudes[0].length));
  magnitudes.forEach((own, which) => addScaled(roots, own, weights[which], true));
  const [first, second, mean] = [...magnitudes, squared(roots, roots)].map((own) => marginals(own, bins).byFrame);
  const gains = Float32Array.from(mean, (power, t) => Math.sqrt(dot(weights, [first[t], second[t]]) / (power + 1e-30)));
  addWeightedFrames(cells, roots, gains);
  return cells;
}

/** At a share of 0 it is the first sound, and at 1 the second. */
export function mix(first: CentredSound, second: CentredSound, share: number, band: Band): CentredSound {
  const weights = [1 - share, share];
  const samples = withScratch(() => {
    const sounds = laidTogether([first.samples, second.samples], share, band);
    const level = Math.sqrt(energy(sounds[0]) ** weights[0] * energy(sounds[1]) ** weights[1]);
    const cells = blended(
      sounds.map((sound) => clipMagnitudes(normalise(sound), band)),
      weights,
      allBins(band).bins,
    );
    // Two waveforms of equal strength would beat. The farther only gives phases to what the nearer lacks.
    const [nearer, farther] = share < 0.5 ? sounds : sounds.toReversed();
    addScaled(nearer, farther, Math.min(...weights) / 4);
    return amplify(normalise(refineSound(cells, filterFraming(band), nearer)), level);
  });
  const centreSeconds = weights[0] * first.centreSeconds + weights[1] * second.centreSeconds;
  return { sampleRate: band.sampleRate, samples, centreSeconds };
}
