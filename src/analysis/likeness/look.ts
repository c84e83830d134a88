// One look at each call by itself: how it stands out, where it lies, and what it will be known by.
import { indexAtShare } from '../../audio/cells.js';
import { normalise } from '../../audio/level.js';
import type { Kept } from '../../core/shelf.js';
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { shareAll } from '../../numerics/floats.js';
import { mapWithScratch } from '../../numerics/workspace.js';
import { fetched, filterFraming, prepare, quietened, type NoisyClip } from '../common/clip.js';
import type { Band } from '../common/grid.js';
import type { PlacedPicture } from '../common/picture.js';
import { clipMagnitudes } from '../common/wiener.js';
import { PLAINLY_AUDIBLE } from '../spectrograms/audible.js';
import { filterAlone, noiseInBand, type Standing } from '../spectrograms/filter-alone.js';
import type { UnitSpectrogram } from '../spectrograms/spectrogram.js';
import { contrastOf, FRAMES_POOLED } from './contrast.js';
import { sketchOf } from './sketch.js';

export interface Look extends Standing {
  /** The bins between which all but a trace of the energy lies. */
  readonly extent: readonly number[];
  /** A song's contrast, or a note's magnitudes. */
  readonly picture: PlacedPicture;
  /** Only a note has one. */
  readonly sketch?: Float32Array;
}

/** A call of fewer windows has no room for phrases. One of more is a blur when stretched to a sketch. */
const SONG_WINDOWS = { fewest: 56, most: 128 };
/** Songs are known by which others they resemble, which takes a few. */
const FEWEST_SONGS = 5;
/** As many samples as a task can look at in a few hundredths of a second. */
const SAMPLES_PER_TASK = 1_000_000;
const MOST_PER_TASK = 48;

/** Which clips are compared as songs. The line runs through the widest gap in their lengths, so as to part no type. */
export function areSongs(clips: readonly Pick<Kept<NoisyClip>, 'samples' | 'sampleRate'>[], band: Band): boolean[] {
  const windows = clips.map(
    ({ samples, sampleRate }) => (samples.length * band.sampleRate) / sampleRate / band.windowSamples,
  );
  const sorted = [0, ...Float64Array.from(windows).sort(), Infinity];
  let [line, widest] = [Infinity, 0];
  for (let i = 1; i < sorted.length; i++) {
    const gap = sorted[i] / sorted[i - 1];
    if (sorted[i] >= SONG_WINDOWS.fewest && sorted[i - 1] <= SONG_WINDOWS.most && gap > widest)
      [line, widest] = [sorted[i], gap];
  }
  const isEnough = windows.filter((length) => length >= line).length >= FEWEST_SONGS;
  return windows.map((length) => isEnough && length >= line);
}

export const areMostlySongs = (clips: Parameters<typeof areSongs>[0], band: Band): boolean =>
  2 * areSongs(clips, band).filter(Boolean).length > clips.length;

function extentOf({ spectrum, firstBin }: UnitSpectrogram): number[] {
  const power = spectrum.map((value) => value * value);
  return [0.003, 0.998].map((share) => firstBin + indexAtShare(power, share));
}

function lookAt(recorded: Kept<NoisyClip>, isSong: boolean, band: Band): Look {
  const clip = quietened(fetched(recorded), band);
  const cells = clipMagnitudes(prepare(clip, band), band, band);
  const { unit, ...standing } = filterAlone(cells, clip, band, PLAINLY_AUDIBLE);
  const hopSeconds = filterFraming(band).hopSamples / band.sampleRate;
  const { sketch, picture } = isSong
    ? { sketch: undefined, picture: contrastOf(cells, noiseInBand(clip.noise, band), band) }
    : sketchOf(unit, hopSeconds);
  const pooled = isSong ? FRAMES_POOLED : 1;
  const first = (pooled - 1) / 2;
  const place = { centre: (unit.centre - first) / pooled, spread: unit.spread / pooled };
  const clock = { firstSeconds: first * hopSeconds, frameSeconds: pooled * hopSeconds };
  return {
    ...standing,
    extent: extentOf(unit),
    sketch,
    picture: { ...picture, cells: normalise(picture.cells).slice(), ...place, ...clock },
  };
}

export const lookTask = defineTask(
  'analysis/look',
  ({ calls, band }: { calls: { clip: Kept<NoisyClip>; isSong: boolean }[]; band: Band }): Look[] => {
    const looks = mapWithScratch(calls, ({ clip, isSong }) => lookAt(clip, isSong, band));
    const pictures = shareAll(looks.map(({ picture }) => picture.cells));
    const sketches = shareAll(looks.map(({ sketch }) => sketch ?? new Float32Array()));
    return looks.map((look, i) => ({
      ...look,
      picture: { ...look.picture, cells: pictures[i] },
      sketch: look.sketch && sketches[i],
    }));
  },
);

export async function lookAtCalls(
  clips: readonly Kept<NoisyClip>[],
  band: Band,
  context: Context,
  songs: readonly boolean[] = areSongs(clips, band),
): Promise<Look[]> {
  const calls = clips.map(({ sampleRate, samples, padding, noise, passing }, i) => ({
    clip: { sampleRate, samples, padding, noise, passing },
    isSong: songs[i],
  }));
  const samples = clips.reduce((total, clip) => total + clip.samples.length, 0);
  const size = Math.min(Math.ceil((SAMPLES_PER_TASK * clips.length) / samples), MOST_PER_TASK);
  const inputs = inBatches(calls, size).map((batch) => ({ calls: batch, band }));
  return (await mapTask(lookTask, inputs, context, 'Looking at each call')).flat();
}
