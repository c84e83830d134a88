import { defineTask, mapTask, ranges, type Context } from '../../core/tasks.js';
import type { Interpolated } from '../../manifold/types.js';
import { dot } from '../../numerics/floats.js';
import { median } from '../../numerics/summary.js';
import type { Analysis, Grid, SyntheticQuality } from '../analysis.js';
import { cellsCovered } from '../cells.js';
import { shapeOnGrid, soundOf, type CentredSound } from '../clip.js';
import { describeBlends, type Described, type Fitted } from './describe.js';
import { blendAtPoint, blendTowards } from './sample.js';

type Tally = Pick<Described, 'covered' | 'total'>;

export const tallyTask = defineTask(
  'calls/tally',
  ({ sounds, grid }: { sounds: CentredSound[]; grid: Grid }): Tally => {
    const total = new Float64Array(grid.frames * grid.bins);
    const covered = sounds.map((sound) => {
      const cells = shapeOnGrid(sound, grid);
      for (let cell = 0; cell < cells.length; cell++) total[cell] += cells[cell];
      return cellsCovered(cells);
    });
    return { covered, total };
  },
);

/** The root-mean-square distance from their mean of spectrograms that each have norm 1. */
const spreadOf = ({ covered, total }: Tally): number =>
  Math.sqrt(Math.max(1 - dot(total, total) / covered.length ** 2, 1e-12));

async function qualityOf(made: Tally, analysis: Fitted, context: Context): Promise<SyntheticQuality> {
  const sounds = analysis.calls.map((call) => soundOf(call, 'denoised'));
  const inputs = ranges(sounds.length, 32).map(({ start, end }) => ({
    sounds: sounds.slice(start, end),
    grid: analysis.grid,
  }));
  const parts = await mapTask(tallyTask, inputs, context);
  const real = {
    covered: parts.flatMap(({ covered }) => covered),
    total: made.total.map((_, cell) => parts.reduce((total, part) => total + part.total[cell], 0)),
  };
  return { spread: spreadOf(made) / spreadOf(real), blur: median(made.covered) / median(real.covered) };
}

/** One synthetic call for each interpolated point, but none around a call that has no neighbours to blend with. */
export async function synthesise(
  analysis: Fitted,
  interpolated: Interpolated,
  context: Context,
): Promise<Pick<Analysis, 'synthetic' | 'syntheticQuality'>> {
  const { calls, model, method, settings } = analysis;
  const pointsAround = calls.map((): number[] => []);
  interpolated.around.forEach((call, index) => pointsAround[call].push(index));
  const groups = pointsAround
    .filter((points, call) => points.length > 0 && (method === 'paper' || model.neighbours[call].length > 0))
    .map((points) =>
      points.map((index, number) => {
        const suffix = String(number + 1).padStart(String(points.length).length, '0');
        const id = `synthetic-${calls[interpolated.around[index]].call.id}-${suffix}`;
        return method === 'paper'
          ? { id, blend: blendAtPoint(interpolated, index), uncertainty: interpolated.radius90[index] }
          : { id, blend: blendTowards(interpolated, index, model, settings.seed ?? 0) };
      }),
    );
  if (groups.length === 0) return { synthetic: [] };
  const made = await describeBlends(analysis, groups, context, 'Making synthetic calls');
  return { synthetic: made.synthetic, syntheticQuality: await qualityOf(made, analysis, context) };
}
