// Reading an overview and its models together.
import type { Call, Collection, Covariates } from '../collection/collection.js';
import { sum } from '../numerics/summary.js';
import type {
  Analysis,
  CentredCall,
  DenoisedModel,
  AlignedModel,
  Model,
  Overview,
  PartialModel,
  Results,
  SyntheticQuality,
} from './analysis.js';
import { REVISIONS } from './common/revisions.js';
import { warningsAboutOverlaps } from './denoising/warnings.js';
import { warningsAboutModels } from './modelling/warnings.js';
import type { Scores } from './pca/pca.js';
import { countOf } from './synthesis/packed.js';
import { warningsAboutSynthetic } from './warnings.js';

export const isAligned = (model: PartialModel): model is AlignedModel => 'neighbours' in model;
export const isDenoised = (model: PartialModel): model is DenoisedModel => 'denoisedScores' in model;
export const isFinished = (model: PartialModel): model is Model => 'synthetic' in model;

/** Whether another release, with other methods, made it. */
export function isOutdated(model: PartialModel): boolean {
  const { denoising, synthesis } = (isFinished(model) && model.revisions) || REVISIONS;
  return denoising !== REVISIONS.denoising || synthesis !== REVISIONS.synthesis;
}

function sameCovariates(first: Covariates, second: Covariates): boolean {
  if (first === second) return true;
  const [names, others] = [Object.keys(first), Object.keys(second)];
  return names.length === others.length && names.every((name, i) => name === others[i] && first[name] === second[name]);
}

const sameDetails = (a: Call, b: Call): boolean =>
  a.label === b.label &&
  a.sortedAs === b.sortedAs &&
  a.labelledOn === b.labelledOn &&
  a.contour === b.contour &&
  sameCovariates(a.covariates, b.covariates);

/** Gives a function that puts today's labels, covariates and types on the calls of an overview or a model. */
export function detailsFrom(
  calls: readonly Call[],
): <Holder extends Pick<Overview, 'calls'>>(holder: Holder) => Holder {
  const byId = new Map<string, Call>();
  for (const call of calls) byId.set(call.id, call);
  const updated = (old: CentredCall): CentredCall => {
    const now = byId.get(old.call.id);
    // Most are as they were, and copying them all would hold up the app.
    if (now?.recording !== old.call.recording || sameDetails(now, old.call)) return old;
    const { label, covariates, sortedAs, labelledOn, contour } = now;
    return { ...old, call: { ...old.call, label, covariates, sortedAs, labelledOn, contour } };
  };
  return (holder) => ({ ...holder, calls: holder.calls.map(updated) });
}

export function withPaths(overview: Overview, { recordings }: Pick<Collection, 'recordings'>): Overview {
  const paths = new Map(recordings.map(({ name, path }) => [name, path]));
  return {
    ...overview,
    recordings: overview.recordings.map((old) => ({ ...old, path: paths.get(old.name) ?? old.path })),
  };
}

/** The results with today's labels, covariates, types and paths, so that changing those needs no new run. */
export function withDetails(
  { overview, models }: Results,
  collection: Pick<Collection, 'recordings' | 'calls'>,
): Results {
  const detailed = detailsFrom(collection.calls);
  return { overview: detailed(withPaths(overview, collection)), models: models.map(detailed) };
}

export function withScores({ overview: unscored, models }: Results, scores: Scores): Results {
  const overview = { ...unscored, ...scores };
  return { overview, models: models.map((model) => ('pca' in model ? { ...model, pca: overview } : model)) };
}

/** The mean over the models, by their numbers of synthetic calls. */
export function overallQuality(models: readonly Model[]): SyntheticQuality | undefined {
  const rated = models.filter(({ syntheticQuality }) => syntheticQuality);
  const total = sum(rated.map(({ synthetic }) => countOf(synthetic)));
  const mean = (name: keyof SyntheticQuality): number =>
    sum(rated.map(({ synthetic, syntheticQuality }) => (countOf(synthetic) / total) * (syntheticQuality?.[name] ?? 1)));
  return rated.length > 0 ? { spread: mean('spread'), blur: mean('blur') } : undefined;
}

/** All the models' parts, largest first, and each model's numbers for its own. */
export function rankedParts(models: readonly Model[]): { parts: Analysis['parts']; numbers: number[][] } {
  const all = models.flatMap(({ parts, members }, model) =>
    parts.map((part, own) => ({ part, model, own, first: members[0] })),
  );
  all.sort((a, b) => b.part.size - a.part.size || a.first - b.first);
  const numbers = models.map((): number[] => []);
  all.forEach(({ model, own }, number) => (numbers[model][own] = number));
  return { parts: all.map(({ part }) => part), numbers };
}

/** Synthetic calls are kept as recipes, and a later release may make another sound from one. */
export function warningsAboutRecipes({ models }: Results): string[] {
  const differs = ({ synthetic, revisions = REVISIONS }: Model): boolean =>
    countOf(synthetic) > 0 && revisions.synthesis !== REVISIONS.synthesis;
  if (!models.filter(isFinished).some(differs)) return [];
  return [
    'Another release of Pipit chose these synthetic calls, and this one turns them into sound differently. They will not sound exactly as they did, or match files exported then. Press Run to make new ones.',
  ];
}

export function allWarnings({ overview, models }: Results): string[] {
  const quality = overallQuality(models.filter(isFinished));
  return [
    ...warningsAboutRecipes({ overview, models }),
    ...warningsAboutModels(overview, models.filter(isFinished)),
    ...overview.warnings,
    ...warningsAboutOverlaps(models.filter(isDenoised).flatMap(({ calls }) => calls)),
    ...warningsAboutSynthetic(quality),
  ];
}

export function combine(overview: Overview, finished: readonly Model[]): Analysis {
  const models = finished.toSorted((a, b) => a.members[0] - b.members[0]);
  const { parts, numbers } = rankedParts(models);
  const calls = new Array<Analysis['calls'][number]>(overview.calls.length);
  models.forEach(({ members, calls: own }, model) =>
    members.forEach((index, member) => {
      calls[index] = {
        ...own[member],
        ...overview.calls[index],
        part: numbers[model][own[member].part],
        model,
        member,
      };
    }),
  );
  const warnings = allWarnings({ overview, models });
  const revisions = { ...(models.find(isOutdated)?.revisions ?? REVISIONS), overview: overview.revisions.overview };
  return {
    ...overview,
    revisions,
    models,
    calls,
    parts,
    syntheticQuality: overallQuality(models),
    warnings,
  };
}
