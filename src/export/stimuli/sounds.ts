// Makes the stimuli's sounds, at a rate with room for every change of pitch.
import FFT from 'fft.js';
import type { Grid, Recipe } from '../../analysis/analysis.js';
import type { Transform } from '../../analysis/common/clip.js';
import { syntheticSound } from '../../analysis/on-demand.js';
import { changed } from '../../analysis/synthesis/decode.js';
import { indexAtShare } from '../../audio/cells.js';
import { allBins, nextPowerOfTwo, wholePower } from '../../audio/stft.js';
import type { Sound } from '../../audio/types.js';
import { mapConcurrently, type Context } from '../../core/tasks.js';
import type { Stimulus } from './choose.js';
import { songFrom } from './songs.js';

/** The filters that change pitch are flat up to this share of half the sample rate. Above it they dim and fold. */
const USABLE = 0.75;
/** What lies above this share of a sound's energy is 35 dB down, and may be lost. */
const KEPT_ENERGY = 0.9997;

/** The frequency that a stimulus reaches on its way through its changes, as a share of half the sample rate. */
function reachOf({ samples }: Sound, { blend: { changes = [] } }: Recipe): number {
  if (changes.length === 0) return 0;
  const fftSize = nextPowerOfTwo(Math.max(samples.length, 32));
  const top = indexAtShare(wholePower(samples, fftSize, allBins({ fftSize })), KEPT_ENERGY) / (fftSize / 2);
  let pitch = 0;
  return top * Math.exp(Math.max(0, ...changes.map(({ logPitch }) => (pitch += logPitch))));
}

/** By padding its spectrum with zeros, which unlike a filter keeps all that lies close under half the rate. */
function timesAsFast(samples: Float32Array, factor: number): Float32Array {
  const size = nextPowerOfTwo(2 * samples.length);
  const [from, to] = [new FFT(size), new FFT(factor * size)];
  const [signal, spectrum, padded, result] = [1, 2, 2 * factor, 2 * factor].map(
    (times) => new Float64Array(times * size),
  );
  signal.set(samples);
  from.realTransform(spectrum, signal);
  padded.set(spectrum.subarray(0, size));
  to.completeSpectrum(padded);
  to.inverseTransform(result, padded);
  return new Float32Array(factor * samples.length).map((_, i) => factor * result[2 * i]);
}

/** All at one rate: the grid's, or that doubled as often as the highest of them needs. */
export async function soundsOf(
  stimuli: readonly Stimulus[],
  grid: Grid,
  context: Context,
): Promise<{ sounds: Sound[]; transform: Transform }> {
  const recipes = stimuli.flatMap((stimulus) => stimulus.recipes);
  const unchanged = await mapConcurrently(
    recipes,
    ({ model, blend }) => syntheticSound({ model, blend: { ...blend, changes: blend.changes && [] } }, context.runner),
    context,
    'Making stimuli',
  );
  const reach = Math.max(...unchanged.map((sound, i) => reachOf(sound, recipes[i])));
  const factor = nextPowerOfTwo(Math.max(1, reach / USABLE));
  const [sampleRate, windowSamples, fftSize] = [grid.sampleRate, grid.windowSamples, grid.fftSize].map(
    (size) => factor * size,
  );
  const notes = unchanged.map((sound, i) => {
    const { model, blend } = recipes[i];
    const own = { sampleRate, windowSamples: factor * model.grid.windowSamples, fftSize: factor * model.grid.fftSize };
    const roomy = factor === 1 ? sound : { ...sound, sampleRate, samples: timesAsFast(sound.samples, factor) };
    return (blend.changes ?? []).reduce((before, change) => changed(before, change, own), roomy);
  });
  const sounds = stimuli.map(({ song, recipes: own }) => {
    const made = notes.splice(0, own.length);
    return song ? songFrom(own, made) : made[0];
  });
  return { sounds, transform: { sampleRate, windowSamples, fftSize } };
}
