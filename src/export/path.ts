import type { Analysis, DenoisedModel, SyntheticCall } from '../analysis/analysis.js';
import { inOverview } from '../analysis/results.js';
import { describeBlends } from '../analysis/synthesis/describe.js';
import { findMorph } from '../analysis/synthesis/morph.js';
import { blendOnPath, inGap } from '../analysis/synthesis/paths.js';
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

export interface PathStep extends SyntheticCall {
  readonly model: DenoisedModel;
  /** From 0 to 1. */
  readonly position: number;
  /** True where no recorded call is near, so that this one is a guess. */
  readonly inGap: boolean;
}

export function indexOfCall({ calls }: Analysis, id: string): number {
  const index = calls.findIndex(({ call }) => call.id === id);
  if (index < 0)
    throw new InputError(`No call has the id "${id}". Ids look like ${calls[0].call.id}, and are listed in calls.csv.`);
  return index;
}

export async function pathSteps(analysis: Analysis, options: PathOptions, context: Context): Promise<PathStep[]> {
  const { steps = 10 } = options;
  if (!Number.isInteger(steps) || steps < 2 || steps > 1000)
    throw new InputError(`A path has from 2 to 1000 steps, not ${steps}.`);
  const { model, path } = findMorph(
    analysis,
    indexOfCall(analysis, options.from),
    indexOfCall(analysis, options.to),
    options,
  );
  const positions = Array.from({ length: steps }, (_, step) => step / (steps - 1));
  const groups = positions.map((position, step) => {
    const id = `synthetic-step-${String(step + 1).padStart(String(steps).length, '0')}`;
    return [{ id, blend: blendOnPath(model, path, position) }];
  });
  const { synthetic } = await describeBlends(model, groups, context, 'Following the path');
  return synthetic.map((call, step) => ({
    ...inOverview(model, call),
    model,
    position: positions[step],
    inGap: inGap(path, positions[step]),
  }));
}
