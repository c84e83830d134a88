// The stages of an analysis, in order. Each result can be shown, stored or reused without the next.
import type { Collection } from '../collection/collection.js';
import { InputError } from '../core/errors.js';
import type { Context } from '../core/tasks.js';
import { checkFixedRounds } from '../manifold/options.js';
import type { Analysis, AnalysisSettings, Model, Overview, PartialModel, Pca, Results } from './analysis.js';
import { REVISIONS } from './common/revisions.js';
import { cutCollection } from './cutting/clips.js';
import { denoiseModel } from './denoising/denoise-model.js';
import { fingerprintOf, stillHolds } from './fingerprint.js';
import { fitModel } from './modelling/fit.js';
import { pcaOf } from './pca/pca.js';
import { planModels } from './plan.js';
import { combine, isDenoised, isFinished, isFitted, withDetails } from './results.js';
import { checkSettings } from './settings.js';
import { checkOneLevel, warningsAboutLevel } from './songs.js';
import { filterCalls } from './spectrograms/filter-calls.js';
import { synthesise } from './synthesis/synthesise.js';
import { warningsAbout } from './warnings.js';

async function overviewOf(collection: Collection, settings: AnalysisSettings, context: Context): Promise<Overview> {
  const clips = await cutCollection(collection, settings, context);
  const filtered = await filterCalls(clips.cuts, clips.band, context);
  const pca = await pcaOf(clips, filtered, settings, context);
  if (pca.scores.columns === 0)
    throw new InputError(
      `All ${pca.calls.length} calls are identical, so there is no variation to study. Check that the table does not repeat one selection, or the folder one recording.`,
    );
  const { recordings, problems } = clips;
  const { otherMarks, origin } = collection;
  const warnings = [...warningsAbout(pca, filtered, recordings), ...warningsAboutLevel(collection.calls)];
  const madeFrom = fingerprintOf(collection, settings);
  return { ...pca, madeFrom, revisions: REVISIONS, recordings, warnings, problems, otherMarks, origin };
}

/** An earlier overview of the same sound. Its models will be made by today's methods. */
function renewed(earlier: Overview, collection: Collection, settings: AnalysisSettings): Overview {
  const { otherMarks, origin } = collection;
  const revisions = { ...REVISIONS, overview: earlier.revisions.overview };
  return { ...earlier, settings, revisions, otherMarks, origin, madeFrom: fingerprintOf(collection, settings) };
}

/** The overview, with a plan for each model. Whatever `earlier` has that still holds is taken over. */
export async function beginAnalysis(
  collection: Collection,
  settings: AnalysisSettings,
  context: Context,
  earlier?: Results,
): Promise<Results> {
  checkSettings(settings);
  checkFixedRounds(settings);
  checkOneLevel(collection.calls);
  const holds = earlier && (await stillHolds(earlier.overview, collection, settings, context));
  const overview = holds
    ? renewed(earlier.overview, collection, settings)
    : await overviewOf(collection, settings, context);
  return withDetails({ overview, models: planModels(overview, earlier?.models) }, collection);
}

/** Takes a model one stage further. */
export async function advanceModel(model: PartialModel, context: Context): Promise<PartialModel> {
  if (!isFitted(model)) return fitModel(model.pca as Pca, model, context);
  return isDenoised(model) ? synthesise(model, context) : denoiseModel(model, context);
}

export async function finishAnalysis({ overview, models }: Results, context: Context): Promise<Analysis> {
  const finished: Model[] = [];
  for (let model of models) {
    while (!isFinished(model)) model = await advanceModel(model, context);
    finished.push(model);
  }
  return combine(overview, finished);
}

/** The whole analysis. Stages that `earlier` did with the same input and settings are not done again. */
export async function analyse(
  collection: Collection,
  settings: AnalysisSettings,
  context: Context,
  earlier?: Results,
): Promise<Analysis> {
  return finishAnalysis(await beginAnalysis(collection, settings, context, earlier), context);
}
