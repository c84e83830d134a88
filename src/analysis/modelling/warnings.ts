// What the user should know of the models, in one sentence for each doubt, however many types it touches.
import { plural } from '../../core/words.js';
import { POINTS_FOR_EACH_DIMENSION } from '../../manifold/dimension.js';
import { sum } from '../../numerics/summary.js';
import { cutAt } from '../../numerics/ward.js';
import type { Model, Overview } from '../analysis.js';
import { typeNames } from '../types/names.js';

const MOST_NAMED = 8;
/** A model is of several kinds if the commonest found type holds less than this share of it. */
const PURE_SHARE = 0.8;

export function warningsAboutModels(overview: Overview, fitted: readonly Model[]): string[] {
  const names = typeNames(overview);
  const { leaves, merges, found, added = 0 } = overview.tree;
  const foundTypes = cutAt(merges, found + added);
  const models = fitted
    .filter(({ unsorted }) => !unsorted)
    .sort((a, b) => b.members.length - a.members.length || a.members[0] - b.members[0]);
  const about = (applies: (model: Model) => boolean, say: (calls: string) => string): string[] => {
    const some = models.filter(applies).map(({ members }) => members);
    if (some.length === 0) return [];
    if (some[0].length === names.length) return [say(`These ${names.length} calls`)];
    const more = some.length > MOST_NAMED ? ` and ${some.length - MOST_NAMED} more` : '';
    return [
      say(
        `The calls of ${some.length === 1 ? 'type' : 'types'} ${some
          .slice(0, MOST_NAMED)
          .map(([call]) => names[call])
          .join(', ')}${more}`,
      ),
    ];
  };
  const isMixed = ({ members }: Model): boolean => {
    const sorted = members.filter((call) => leaves[call] >= 0);
    const counts = new Int32Array(merges.length + 1);
    for (const call of sorted) counts[foundTypes[leaves[call]]]++;
    return Math.max(0, ...counts) < PURE_SHARE * sorted.length;
  };
  // The dimension is often widened to keep the calls' variety, so it says nothing of how many are needed.
  const isFew = ({ members, parts: [{ dim }] }: Model): boolean =>
    dim > 0 && members.length < 2 * POINTS_FOR_EACH_DIMENSION;
  const unsorted = names.filter((name) => name === '').length;
  const isAlone = ({ parts, decoder }: Model, call: number): boolean =>
    parts[0].dim > 0 && decoder.points[call].length === 0;
  const counted = (applies: (model: Model, call: number) => boolean): number =>
    sum(models.map((model) => model.calls.filter((_, call) => applies(model, call)).length));
  const alone = counted(isAlone);
  const outliers = counted((model, call) => model.calls[call].outlier && !isAlone(model, call));
  return [
    ...about(
      (model) => !model.clear && isMixed(model),
      (calls) =>
        `${calls} show no clear manifold, and look like several kinds of call. Split them in Types, or leave --types out.`,
    ),
    ...about(
      ({ parts }) => parts.length > 1,
      (calls) =>
        `${calls} fall into separate parts, with nothing recorded in between. Each part was modelled by itself. If they are different calls, split them in Types.`,
    ),
    ...about(
      isFew,
      (calls) =>
        `${calls} are too few to show reliably how they vary. Treat what is made from them as rough; more recordings would do better.`,
    ),
    ...about(
      ({ parts }) => parts[0].dim === 0,
      (calls) =>
        `${calls} are too few to model: that takes five that are alike, and not copies. They were denoised, but have no synthetic calls.`,
    ),
    ...(unsorted > 0
      ? [
          `${plural(unsorted, 'call')} ${unsorted === 1 ? 'fits' : 'fit'} no type. Each was denoised by itself, and has no synthetic calls.`,
        ]
      : []),
    ...(alone > 0
      ? [
          `${plural(alone, 'call')} ${alone === 1 ? 'has' : 'have'} no really similar call in the same type. Each was denoised by itself, counts as an outlier, and has no synthetic calls.`,
        ]
      : []),
    ...(outliers > 0
      ? [
          `${plural(outliers, 'call')} ${outliers === 1 ? 'is an outlier' : 'are outliers'}, far from the rest of the same type. Outliers do not shape the model, and it does not move them.`,
        ]
      : []),
    ...new Set(models.flatMap(({ warnings }) => warnings)),
  ];
}
