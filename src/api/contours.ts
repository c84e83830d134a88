import type { Overview } from '../analysis/analysis.js';
import { tracedContours } from '../analysis/contours/all.js';
import { withCorrection, type Contour } from '../analysis/contours/contour.js';
import { measureContour } from '../analysis/contours/measure.js';
import type { Measurements } from '../analysis/measurements/names.js';
import type { TaskRunner } from '../core/tasks.js';
import { remembered } from './remembered.js';

/** Each call's measurements with those of its contour, for the filter. */
export async function withContours(
  measured: readonly (Measurements | undefined)[],
  overview: Overview,
  runner: TaskRunner,
): Promise<Partial<Record<string, number>>[]> {
  return (await contoursIn(overview, runner)).map((contour, index) => ({
    ...measured[index],
    ...measureContour(contour),
    contour_confidence: contour.confidence,
  }));
}

/** What was traced outlives every edit, and so is kept by the features. */
const traced = new WeakMap<Overview['features'], Promise<Contour[]>>();

/** Those of every call, traced when first asked for, with the corrections as they are now. */
export async function contoursIn({ features, calls, grid }: Overview, runner: TaskRunner): Promise<Contour[]> {
  const contours = await remembered(traced, features, () => tracedContours(calls, grid, { runner }));
  return contours.map((contour, index) => withCorrection(contour, calls[index].call.contour));
}
