// Decides which calls are modelled together, and which earlier models can stay.
import type { Model, Overview, PartialModel, PlannedModel } from './analysis.js';
import { modelKey, settingsAgree } from './fingerprint.js';

function planned(overview: Overview, members: readonly number[]): PlannedModel {
  const { settings, grid, calls } = overview;
  return { key: modelKey(overview, members), members, settings, grid, calls, pca: overview };
}

function withoutSynthetic(model: PartialModel): PartialModel {
  const copy: Partial<Record<keyof Model, unknown>> = { ...model };
  delete copy.synthetic;
  delete copy.syntheticQuality;
  return copy as PartialModel;
}

/** An earlier model is kept as far as it would come out the same again. */
export function planModels(overview: Overview, earlier: readonly PartialModel[] = []): PartialModel[] {
  const { settings } = overview;
  return [[...overview.calls.keys()]].map((members) => {
    const plan = planned(overview, members);
    const made = earlier.find(({ key }) => key === plan.key);
    if (!made) return plan;
    return { ...(settingsAgree(made.settings, settings, 'synthesis') ? made : withoutSynthetic(made)), settings };
  });
}
