import type { Analysis } from '../analysis/analysis.js';
import { inOverview } from '../analysis/made-calls.js';
import { areConnected, findMorph, stepsOf, type MorphStep } from '../analysis/synthesis/morph.js';
import type { Recipe } from '../analysis/synthesis/types.js';
import { InputError } from '../core/errors.js';
import type { Context } from '../core/tasks.js';

export interface PathOptions {
  /** The ids of two calls. */
  readonly from: string;
  readonly to: string;
  /** Synthetic calls to make, evenly spaced, both ends included. Default: 10. */
  readonly steps?: number;
  /** Whether the two may be of different kinds. Default: false. */
  readonly acrossParts?: boolean;
}

/** Its `around` and `nearest` count all the calls. */
export type PathStep = MorphStep & Recipe;

export function indexOfCall({ calls }: Analysis, id: string): number {
  const index = calls.findIndex(({ call }) => call.id === id);
  if (index < 0)
    throw new InputError(`No call has the id "${id}". Ids look like ${calls[0].call.id}, and are listed in calls.csv.`);
  return index;
}

/** The synthetic calls at some positions on the path, each with its id. */
export async function stepsAt(
  analysis: Analysis,
  options: Omit<PathOptions, 'steps'>,
  wanted: Parameters<typeof stepsOf>[1],
  context: Context,
): Promise<PathStep[]> {
  const [from, to] = [options.from, options.to].map((id) => indexOfCall(analysis, id));
  const acrossParts = options.acrossParts || (await areConnected(analysis, from, to, context));
  const morph = findMorph(analysis, from, to, { acrossParts });
  const { model } = morph;
  return (await stepsOf(morph, wanted, context)).map((step) => ({ ...step, ...inOverview(model, step), model }));
}

export async function pathSteps(analysis: Analysis, options: PathOptions, context: Context): Promise<PathStep[]> {
  const { steps = 10 } = options;
  if (!Number.isInteger(steps) || steps < 2 || steps > 1000)
    throw new InputError(`A path has from 2 to 1000 steps, not ${steps}.`);
  const wanted = Array.from({ length: steps }, (_, step) => ({
    id: `synthetic-step-${String(step + 1).padStart(String(steps).length, '0')}`,
    position: step / (steps - 1),
  }));
  return stepsAt(analysis, options, wanted, context);
}
