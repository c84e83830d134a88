// Morphs between any two calls of an analysis.
import { InputError } from '../../core/errors.js';
import type { Context } from '../../core/tasks.js';
import { survey } from '../../manifold/survey.js';
import type { Analysis, Overview } from '../analysis.js';
import { describeBlends, type Named } from './describe.js';
import { joinedModel } from './joined.js';
import { callAt } from './packed.js';
import { blendOnPath, findPath } from './paths.js';
import type { DecodingModel, Gap, Path, Recipe, SyntheticCall } from './types.js';

/** A path, and the model whose calls it counts. */
export interface Morph {
  readonly model: DecodingModel;
  readonly path: Path;
}

/** `from` and `to` count all the calls. Calls of different kinds are joined only when `acrossParts` asks for it. */
export function findMorph(
  analysis: Analysis,
  from: number,
  to: number,
  options: { readonly acrossParts?: boolean } = {},
): Morph {
  const { calls, models } = analysis;
  if (!calls[from] || !calls[to]) throw new InputError(`Choose two calls from 0 to ${calls.length - 1}.`);
  return morphThrough(
    analysis,
    [from, to].map((end) => models[calls[end].model]),
    from,
    to,
    options,
  );
}

/** The same, given only the models of its two ends. */
export function morphThrough(
  overview: Overview,
  [first, second]: readonly DecodingModel[],
  from: number,
  to: number,
  options: { readonly acrossParts?: boolean },
): Morph {
  const model = first.key === second.key ? first : joinedModel(overview, first, second);
  return { model, path: findPath(model, model.members.indexOf(from), model.members.indexOf(to), options) };
}

/** Whether a chain of calls leads from one to the other, even if through several types. Such a morph needs no asking. */
export async function areConnected(
  { calls, features }: Analysis,
  from: number,
  to: number,
  context: Context,
): Promise<boolean> {
  if (calls[from].part === calls[to].part) return true;
  const { parts, standIn } = await survey(features, context);
  return parts.some((members) => members.includes(standIn[from]) && members.includes(standIn[to]));
}

/** The synthetic call at a position from 0 to 1. */
export const recipeAt = ({ model, path }: Morph, position: number): Recipe => ({
  model,
  blend: blendOnPath(model, path, position),
});

/** Its indices count its model's calls. */
export interface MorphStep extends SyntheticCall {
  /** From 0 to 1. */
  readonly position: number;
  /** True where no recorded call is near, so that this one is a guess. */
  readonly inGap: boolean;
}

/**
 * A step is a guess where the route leaves the manifold, and wherever its sound is farther from every real call than
 * those usually are from each other.
 */
export async function stepsOf(
  { model, path }: Morph,
  wanted: readonly { readonly id: string; readonly position: number }[],
  context: Context,
): Promise<MorphStep[]> {
  const groupOf = ({ id, position }: (typeof wanted)[number]): Named[] => [
    { id, blend: blendOnPath(model, path, position) },
  ];
  const { packs } = await describeBlends(model, wanted, groupOf, context, 'Following the path');
  return packs.map((packed, step) => {
    const call = callAt(packed, 0);
    const { position } = wanted[step];
    const isFar =
      position > 0 && position < 1 && call.nearestDistance > model.decoder.reaches[model.calls[call.nearest].part];
    return { ...call, position, inGap: isFar || path.gaps.some(({ from, to }) => position >= from && position <= to) };
  });
}

/** Every stretch that is a guess, in order, going by evenly spaced steps from one end to the other. */
export function gapsAmong({ path }: Morph, steps: readonly MorphStep[]): Gap[] {
  const half = 0.5 / (steps.length - 1);
  const guesses = steps
    .filter(({ inGap }) => inGap)
    .map(({ position }) => ({ from: position - half, to: position + half }));
  const gaps: Gap[] = [];
  for (const { from, to } of [...path.gaps, ...guesses].sort((a, b) => a.from - b.from)) {
    const last = gaps.at(-1);
    if (last && from <= last.to + 1e-9) gaps[gaps.length - 1] = { from: last.from, to: Math.max(to, last.to) };
    else gaps.push({ from, to });
  }
  return gaps;
}
