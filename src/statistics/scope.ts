// The calls that statistics are about: all of an overview's, or those of one type on that type's own grid and axes.
import type { Analysis, AlignedModel, Overview, PartialModel } from '../analysis/analysis.js';
import { typeNames, typesOf } from '../analysis/types/names.js';
import { nameBeside } from '../annotations/columns.js';
import { marksBesides } from '../collection/collection.js';
import { InputError } from '../core/errors.js';
import type { Recorded } from './backgrounds/stretches.js';
import { columnsOf, covariatesOf } from './design/columns.js';
import { picked } from './sample.js';

export interface Scope extends Recorded, Pick<Overview, 'explainedVariance'> {
  /** Each call's index in the overview. */
  readonly members: readonly number[];
}

export function modelOfType<Each extends PartialModel>(
  overview: Overview,
  models: readonly Each[],
  name: string,
): Each {
  const types = typesOf(overview).filter((type) => type.name !== '');
  const first = types.find((type) => type.name === name)?.members[0];
  const model = models.find(({ members }) => members[0] === first);
  if (model) return model;
  throw new InputError(`There is no call type "${name}". The types are: ${types.map((type) => type.name).join(', ')}.`);
}

/** The calls gain a column, `found_type`, so that they can be compared by their type or adjusted for it. */
export function scopeOf(overview: Overview, model?: AlignedModel): Scope {
  const all = overview.calls.map(({ call }) => call);
  const [names, column] = [typeNames(overview), nameBeside('found_type', columnsOf(all))];
  const { grid, scores, explainedVariance, calls } = model ?? overview;
  if (scores.columns === 0) throw new InputError('The calls of that type are too few, or too alike, to vary.');
  const members = model?.members ?? [...all.keys()];
  return {
    ...{ settings: overview.settings, recordings: overview.recordings, grid, scores, explainedVariance, members },
    otherMarks: [...(overview.otherMarks ?? []), ...marksBesides(all, picked(all, members))],
    calls: members.map((index, member) => ({
      ...overview.calls[index],
      centreSeconds: calls[member].centreSeconds,
      call: { ...all[index], covariates: { ...covariatesOf(all[index]), [column]: names[index] } },
    })),
  };
}

/** Results whose calls and scores are the scope's, for finding the calls that stand for an axis or a group. */
export const narrowed = <Whole extends Overview | Analysis>(whole: Whole, { members, scores }: Scope): Whole => ({
  ...whole,
  scores,
  calls: picked(whole.calls, members),
});
