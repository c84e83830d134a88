// Where original, denoised and synthetic calls lie on the map.
import type { Results, SyntheticCall } from '../analysis/analysis.js';
import { isDenoised } from '../analysis/results.js';
import { row } from '../numerics/matrix.js';
import { listSynthetic, MOST_AXES } from './result-views.js';
import type { Place, PointDetails, Space } from './views.js';

/** Laid out as `PointDetails` says. An axis that does not exist reads as 0. */
export function mapPoints(
  results: Results,
  space: Space,
  x: number,
  y: number,
): { values: Float32Array; details: PointDetails } {
  const { overview, models } = results;
  const synthetic = listSynthetic(results);
  const count = overview.calls.length;
  const values = new Float32Array(4 * count + 3 * synthetic.length);
  const put = (point: number, place: ArrayLike<number>): void => values.set([place[x] ?? 0, place[y] ?? 0], 2 * point);
  for (const model of models)
    model.members.forEach((index, member) => {
      const original = row(space === 'pca' ? overview.scores : overview.diffusion, index);
      put(index, original);
      put(
        count + index,
        isDenoised(model) ? row(space === 'pca' ? model.denoisedScores : model.denoisedDiffusion, member) : original,
      );
    });
  synthetic.forEach(({ model, call }, index) => {
    put(2 * count + index, space === 'pca' ? call.scores : call.diffusion);
    values[4 * count + 2 * synthetic.length + index] = model.members[call.around];
  });
  return { values, details: { calls: count, synthetic: synthetic.length } };
}

export function placeOf({ scores, diffusion }: SyntheticCall): Place {
  return { pca: scores.slice(0, MOST_AXES), diffusion: diffusion.slice(0, MOST_AXES) };
}
