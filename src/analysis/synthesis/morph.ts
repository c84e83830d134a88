// Morphs between any two calls of an analysis.
import { InputError } from '../../core/errors.js';
import type { Analysis, DenoisedModel, Path, Recipe } from '../analysis.js';
import { joinedModel } from './joined.js';
import { blendOnPath, findPath } from './paths.js';

/** A path, and the model whose calls it counts. */
export interface Morph {
  readonly model: DenoisedModel;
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
  const [first, second] = [from, to].map((end) => models[calls[end].model]);
  const model = first === second ? first : joinedModel(analysis, first, second);
  return { model, path: findPath(model, model.members.indexOf(from), model.members.indexOf(to), options) };
}

/** The synthetic call at a position from 0 to 1. */
export const recipeAt = ({ model, path }: Morph, position: number): Recipe => ({
  model,
  blend: blendOnPath(model, path, position),
});
