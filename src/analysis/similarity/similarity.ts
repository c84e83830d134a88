// Lets a distance other than that between spectrograms serve the map, the types and the tests, by way of coordinates.
import { InputError } from '../../core/errors.js';
import type { Context } from '../../core/tasks.js';
import { plural } from '../../core/words.js';
import { fromRows, row, type Matrix } from '../../numerics/matrix.js';
import type { CentredCall, Pca, Similarity } from '../analysis.js';
import { contoursOf } from '../contours/all.js';
import { hasLine, type Contour } from '../contours/contour.js';
import { coordinatesTask } from './coordinates.js';
import { contourDistances, correlationDistances } from './matrix.js';
import { DISTANCE_TITLES } from './names.js';

/** These bring each distance to the scale that sorting expects, on which calls of one type lie about 0.5 apart. */
const SORTING_SCALES = { contour: 0.6, 'cross-correlation': 0.95 };
const SORTING_AXES = 40;

/** Undefined under the usual distance, which needs no matrix. `known` holds the contours, if they have been traced. */
export async function similarityOf(
  calls: readonly CentredCall[],
  { grid, settings: { distance = 'spectrogram' } }: Pick<Pca, 'grid' | 'settings'>,
  context: Context,
  known?: readonly Contour[],
): Promise<Similarity | undefined> {
  if (distance === 'spectrogram') return undefined;
  const contours = distance === 'contour' ? (known ?? (await contoursOf(calls, grid, context))) : undefined;
  const distances = await (contours
    ? contourDistances(contours, grid, context)
    : correlationDistances(calls, grid, context));
  // No points have the warped distances themselves, but some very nearly have their square roots.
  if (contours) distances.data.forEach((gap, at) => (distances.data[at] = Math.sqrt(gap)));
  const { points, fidelity } = await context.runner.run(coordinatesTask, distances);
  if (points.columns === 0)
    throw new InputError(
      `By ${DISTANCE_TITLES[distance]}, all ${calls.length} calls are the same. Choose another distance.`,
    );
  return { distance, points, fidelity, unpitched: contours?.filter((contour) => !hasLine(contour)).length ?? 0 };
}

/** What the calls are sorted and mapped by. */
export function featuresFrom({ distance, points }: Similarity): Matrix {
  const scaled = (call: number): Float64Array =>
    row(points, call)
      .subarray(0, SORTING_AXES)
      .map((value) => SORTING_SCALES[distance] * value);
  return fromRows(Array.from({ length: points.rows }, (_, call) => scaled(call)));
}

/** Below this, the coordinates are a poor likeness of the matrix. */
const LEAST_FIDELITY = 0.9;

export function warningsAboutSimilarity(similarity: Similarity | undefined): string[] {
  if (!similarity) return [];
  const { distance, points, fidelity, unpitched } = similarity;
  return [
    unpitched > 0 &&
      `No pitch contour could be trusted in ${unpitched} of the ${plural(points.rows, 'call')}, so the distance takes the loudest frequency there instead. Draw those contours, exclude those calls, or choose another distance.`,
    fidelity < LEAST_FIDELITY &&
      `The map, the types and the tests use coordinates that follow the ${DISTANCE_TITLES[distance]} only loosely (r = ${fidelity.toFixed(2)}). Check a test on the exported matrix itself.`,
  ].filter((warning) => warning !== false);
}
