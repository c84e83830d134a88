import type { Analysis, Grid, Magnitudes } from '../analysis/analysis.js';
import { shapeOnGrid, soundOf, type CentredSound } from '../analysis/common/clip.js';
import { defineTask, type TaskRunner } from '../core/tasks.js';
import { thinned } from './sample.js';

/** More calls than this hardly change a mean picture. */
const MOST_CALLS = 100;

export const meanShapeTask = defineTask(
  'statistics/mean-shape',
  ({ sounds, grid }: { sounds: CentredSound[]; grid: Grid }) => {
    const mean = new Float32Array(grid.frames * grid.bins);
    for (const sound of sounds) {
      const cells = shapeOnGrid(sound, grid);
      for (let cell = 0; cell < mean.length; cell++) mean[cell] += cells[cell] / sounds.length;
    }
    return mean;
  },
);

/** The mean spectrogram of the first calls less that of the second. They are denoised, so no background shows in it. */
export async function differenceBetween(
  { calls, grid }: Analysis,
  groups: readonly [readonly number[], readonly number[]],
  runner: TaskRunner,
): Promise<Magnitudes> {
  const [first, second] = await Promise.all(
    groups.map((group) => {
      const sounds = thinned(group, MOST_CALLS).map((index) => soundOf(calls[index], 'denoised'));
      return runner.run(meanShapeTask, { sounds, grid });
    }),
  );
  return first.map((value, cell) => value - second[cell]);
}
