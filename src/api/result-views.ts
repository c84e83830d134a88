import type { Analysis } from '../analysis/analysis.js';
import { row, type Matrix } from '../numerics/matrix.js';
import { itemAt } from './http.js';
import type { CallDetail, Place, ResultsView, Space } from './views.js';

const MOST_AXES = 6;
const SIMILAR_CALLS = 6;

/** The summary of an analysis, without its sound, scores or synthetic calls, which are fetched as they are needed. */
export function resultsView(analysis: Analysis): ResultsView {
  const { settings, method, grid, explainedVariance, parts, syntheticQuality, warnings, problems } = analysis;
  const [first] = analysis.synthetic;
  return {
    ...{ settings, method, grid, explainedVariance, parts, syntheticQuality, warnings, problems },
    calls: analysis.calls.map(({ call, part, outlier, uncertainty, removedFraction, snrDb, clipped, damaged }) => ({
      id: call.id,
      ...{ part, outlier, uncertainty, removedFraction, snrDb, clipped, damaged },
    })),
    syntheticCount: analysis.synthetic.length,
    axes: {
      pca: Math.min(MOST_AXES, analysis.scores.columns, first?.scores.length ?? Infinity),
      diffusion: Math.min(MOST_AXES, analysis.diffusion.columns, first?.diffusion.length ?? Infinity),
    },
  };
}

/** Laid out as `PointDetails` says. An axis that does not exist reads as 0. */
export function mapPoints(analysis: Analysis, space: Space, x: number, y: number): Float32Array {
  const { calls, synthetic } = analysis;
  const values = new Float32Array(4 * calls.length + 3 * synthetic.length);
  let next = 0;
  const add = (place: ArrayLike<number>): void => {
    values[next++] = place[x] ?? 0;
    values[next++] = place[y] ?? 0;
  };
  const layers =
    space === 'pca' ? [analysis.scores, analysis.denoisedScores] : [analysis.diffusion, analysis.denoisedDiffusion];
  for (const layer of layers) calls.forEach((_, index) => add(row(layer, index)));
  for (const call of synthetic) add(space === 'pca' ? call.scores : call.diffusion);
  for (const { around } of synthetic) values[next++] = around;
  return values;
}

export function placeOf({ scores, diffusion }: { scores: readonly number[]; diffusion: readonly number[] }): Place {
  return { pca: scores.slice(0, MOST_AXES), diffusion: diffusion.slice(0, MOST_AXES) };
}

function distanceBetween(points: Matrix, a: number, b: number): number {
  let squared = 0;
  for (let axis = 0; axis < points.columns; axis++)
    squared += (points.data[a * points.columns + axis] - points.data[b * points.columns + axis]) ** 2;
  return Math.sqrt(squared);
}

/** Similarity is judged after denoising, so that two calls are not alike merely in their background. */
export function callDetail(analysis: Analysis, call: number): CallDetail {
  itemAt(analysis.calls, call);
  const similar = analysis.calls
    .map((_, index) => ({ index, distance: distanceBetween(analysis.denoisedScores, call, index) }))
    .filter(({ index }) => index !== call)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, SIMILAR_CALLS);
  const synthetic = analysis.synthetic.flatMap(({ id, around, nearest, nearestDistance, uncertainty }, index) =>
    around === call ? { index, id, nearest, nearestDistance, uncertainty } : [],
  );
  return { similar, synthetic };
}
