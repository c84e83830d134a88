// Decides which calls are modelled together, and which earlier models can stay.
import { selectRows } from '../numerics/matrix.js';
import type { Model, Overview, PartialModel, PlannedModel } from './analysis.js';
import { modelKeys, settingsAgree } from './fingerprint.js';
import { isAligned } from './results.js';
import { gridOfCalls } from './types/grid.js';
import { typesOf, type CallType } from './types/names.js';

function planned(overview: Overview, { name, members }: CallType, key: string): PlannedModel {
  const { settings, grid, calls, features } = overview;
  const unsorted = name === '';
  if (members.length === calls.length && !unsorted)
    return { key, members, unsorted, settings, grid, calls, features, pca: overview };
  return {
    key,
    members,
    unsorted,
    settings,
    grid: gridOfCalls(overview, members),
    calls: members.map((call) => calls[call]),
    features: selectRows(features, members),
  };
}

function withoutSynthetic(model: PartialModel): PartialModel {
  const copy: Partial<Record<keyof Model, unknown>> = { ...model };
  delete copy.synthetic;
  delete copy.revisions;
  delete copy.syntheticQuality;
  return copy as PartialModel;
}

/** One model for each type. An earlier model is kept as far as it would come out the same again. */
export function planModels(overview: Overview, earlier: readonly PartialModel[] = []): PartialModel[] {
  const { settings } = overview;
  const keyOf = modelKeys(overview);
  return typesOf(overview).map((type) => {
    const key = keyOf({ members: type.members, unsorted: type.name === '' });
    const made = earlier.find((other) => other.key === key);
    if (!made || !isAligned(made)) return planned(overview, type, key);
    return { ...(settingsAgree(made.settings, settings, 'synthesis') ? made : withoutSynthetic(made)), settings };
  });
}
