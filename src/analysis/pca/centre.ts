// Aligning each call with its neighbours leaves a slow drift across the type, which would be its first axis. So calls
// that are much alike are then aligned with their mean, to a fraction of a frame.
import { normalise } from '../../audio/level.js';
import type { Kept } from '../../core/shelf.js';
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { addScaled, inScratch, pairwise, scratchFloats } from '../../numerics/floats.js';
import { mapWithScratch, withScratch } from '../../numerics/workspace.js';
import type { Grid, Magnitudes, Pca } from '../analysis.js';
import { shapeOnGrid, soundOf, spareCells, type CentredSound } from '../common/clip.js';

/** The furthest move, as a share of the grid. */
const FURTHEST = 0.1;
/** A call that correlates less than this with the mean stays where its neighbours put it. */
const LEAST_MATCH = 0.7;
const MEAN = { calls: 16, rounds: 2 };

/** The centre at which a sound best matches the mean. */
function bestCentre(sound: Kept<CentredSound>, mean: Magnitudes, grid: Grid): number {
  const reach = Math.ceil(FURTHEST * grid.frames);
  const wide = { ...grid, frames: grid.frames + 2 * reach };
  const cells = shapeOnGrid(sound, wide, spareCells(wide));
  const shifted = Array.from({ length: 2 * reach + 1 }, (_, lag) => cells.subarray(lag * grid.bins));
  const [matches] = pairwise('dotFloats', [mean], shifted);
  const top = matches.indexOf(Math.max(...matches));
  if (!(matches[top] >= LEAST_MATCH) || top === 0 || top === 2 * reach) return sound.centreSeconds;
  const [before, at, after] = matches.subarray(top - 1, top + 2);
  const lag = top - reach + ((before - after) / (2 * (before - 2 * at + after)) || 0);
  return sound.centreSeconds + (lag * grid.hopSamples) / grid.sampleRate;
}

function meanOf(sounds: readonly Kept<CentredSound>[], grid: Grid): Magnitudes {
  return withScratch(() => {
    const [total, cells] = [scratchFloats(grid.frames * grid.bins), spareCells(grid)];
    for (const sound of sounds) addScaled(total, shapeOnGrid(sound, grid, cells), 1);
    return normalise(total).slice();
  });
}

interface Request {
  readonly sounds: readonly Kept<CentredSound>[];
  readonly grid: Grid;
}

function centresOf({ sounds, grid, mean }: Request & { readonly mean: Magnitudes }): number[] {
  return withScratch(() => {
    const near = inScratch(mean);
    return mapWithScratch(sounds, (sound) => bestCentre(sound, near, grid));
  });
}

export const centresTask = defineTask('analysis/centres', centresOf);

export const meanCallTask = defineTask('analysis/mean-call', ({ sounds, grid }: Request): Magnitudes => {
  let mean = meanOf(sounds, grid);
  for (let round = 0; round < MEAN.rounds; round++) {
    const centres = centresOf({ sounds, grid, mean });
    mean = meanOf(
      sounds.map((sound, i) => ({ ...sound, centreSeconds: centres[i] })),
      grid,
    );
  }
  return mean;
});

/** For calls of one type, before they are scored. */
export async function centreOnMean<Calls extends Pick<Pca, 'grid' | 'calls'>>(
  pca: Calls,
  context: Context,
): Promise<Calls> {
  const { grid, calls } = pca;
  const sounds = calls.map((call) => soundOf(call, 'original'));
  const sample = sounds.filter((_, i) => i % Math.ceil(sounds.length / MEAN.calls) === 0);
  const mean = await context.runner.run(meanCallTask, { sounds: sample, grid });
  const centres = (
    await mapTask(
      centresTask,
      inBatches(sounds, 32).map((batch) => ({ sounds: batch, grid, mean })),
      context,
    )
  ).flat();
  return { ...pca, calls: calls.map((call, i) => ({ ...call, centreSeconds: call.clipStartSeconds + centres[i] })) };
}
