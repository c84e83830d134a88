// The stages of an analysis, in order. Each result can be shown, stored or reused without the next.
import type { Collection } from '../collection/collection.js';
import { InputError } from '../core/errors.js';
import { mapConcurrently, type Context } from '../core/tasks.js';
import { checkFixedRounds } from '../manifold/options.js';
import { neighbourMap } from '../manifold/tsne.js';
import type { Analysis, AnalysisSettings, Model, Overview, PartialModel, Results, Sorting } from './analysis.js';
import { restAfter } from './common/memory.js';
import { REVISIONS } from './common/revisions.js';
import { cutCollection } from './cutting/clips.js';
import { denoiseModel, denoiseToPlaces } from './denoising/denoise-model.js';
import { fingerprintOf, stillHolds } from './fingerprint.js';
import { grow, hasNewRecordings } from './growth/grow.js';
import { withEarlierNames } from './growth/types.js';
import { featuresOf } from './likeness/features.js';
import { lookAtCalls } from './likeness/look.js';
import { alignModel } from './modelling/align.js';
import { centreOnMean } from './pca/centre.js';
import { centreOnGrid, isScored, scoresOf } from './pca/pca.js';
import { planModels } from './plan.js';
import { combine, isDenoised, isFinished, isAligned, withDetails, withScores } from './results.js';
import { checkSettings } from './settings.js';
import { checkMatrixSize } from './similarity/matrix.js';
import { featuresFrom, similarityOf, warningsAboutSimilarity } from './similarity/similarity.js';
import { checkOneLevel, warningsAboutLevel } from './songs.js';
import { fitToScores, fitToTraits } from './synthesis/manifold.js';
import { synthesise } from './synthesis/synthesise.js';
import { sortCalls } from './types/sort.js';
import { warningsAbout } from './warnings.js';

const MODELS_AT_ONCE = 2;

function checkInput({ calls }: Collection, settings: AnalysisSettings): void {
  checkSettings(settings);
  checkFixedRounds(settings);
  checkOneLevel(calls);
  const { distance = 'spectrogram' } = settings;
  if (distance !== 'spectrogram') checkMatrixSize(calls.length, distance);
}

function checkVaried({ features }: Pick<Sorting, 'features'>): void {
  if (features.columns === 0)
    throw new InputError(
      `All ${features.rows} calls are identical, so there is no variation to study. Check that the table does not repeat one selection, or the folder one recording.`,
    );
}

async function overviewOf(collection: Collection, settings: AnalysisSettings, context: Context): Promise<Overview> {
  const clips = await cutCollection(collection, settings, context);
  const looks = await lookAtCalls(clips.cuts, clips.band, context);
  const likeness = await featuresOf(looks, context);
  checkVaried(likeness);
  const centred = await centreOnGrid(clips, looks, { settings, features: likeness.features }, context);
  const similarity = await similarityOf(centred.calls, centred, context);
  const features = similarity ? featuresFrom(similarity) : likeness.features;
  const { map, tree } = await sortCalls({ features, calls: centred.calls }, settings.seed ?? 0, context);
  const aligned = tree.found === 1 && !tree.leaves.includes(-1) ? await centreOnMean(centred, context) : centred;

  const [{ recordings, problems }, { otherMarks, origin }] = [clips, collection];
  const warnings = [
    ...warningsAbout(aligned, looks, recordings),
    ...warningsAboutLevel(collection.calls),
    ...warningsAboutSimilarity(similarity),
  ];
  const record = {
    madeFrom: fingerprintOf(collection, settings),
    revisions: REVISIONS,
    recordings,
    otherMarks,
    origin,
  };
  return { ...aligned, ...likeness, features, similarity, map, tree, warnings, problems, ...record };
}

/** An earlier overview of the same sound. Its models will be made by today's methods. */
async function renewed(
  earlier: Overview,
  collection: Collection,
  settings: AnalysisSettings,
  context: Context,
): Promise<Overview> {
  const { seed = 0 } = settings;
  const map = seed === (earlier.settings.seed ?? 0) ? earlier.map : await neighbourMap(earlier.features, seed, context);
  const { otherMarks, origin } = collection;
  const revisions = { ...REVISIONS, overview: earlier.revisions.overview };
  return { ...earlier, map, settings, revisions, otherMarks, origin, madeFrom: fingerprintOf(collection, settings) };
}

/** The overview, with a plan for each model. Whatever `earlier` has that still holds is taken over. */
export async function beginAnalysis(
  collection: Collection,
  settings: AnalysisSettings,
  context: Context,
  earlier?: Results,
): Promise<Results> {
  checkInput(collection, settings);
  const holds = earlier && (await stillHolds(earlier.overview, collection, settings, context));
  const overview = holds
    ? await renewed(earlier.overview, collection, settings, context)
    : await overviewOf(collection, settings, context);
  const current = withDetails({ overview, models: earlier?.models ?? [] }, collection);
  return { ...current, models: planModels(current.overview, current.models) };
}

/**
 * The same for a project, which keeps its map when recordings are added, unless a fresh one is asked for or needed.
 * Even then its types keep their names.
 */
export async function continueAnalysis(
  collection: Collection,
  settings: AnalysisSettings,
  context: Context,
  { earlier, fresh = false }: { readonly earlier?: Results; readonly fresh?: boolean },
): Promise<Results> {
  if (!earlier) return beginAnalysis(collection, settings, context);
  checkInput(collection, settings);
  const planned = (results: Results): Results => ({ ...results, models: planModels(results.overview, results.models) });
  const grown = fresh ? undefined : await grow(earlier, collection, settings, context);
  if (grown) return planned(withDetails(grown, collection));
  const begun = await beginAnalysis(collection, settings, context, fresh ? undefined : earlier);
  const isNamed = earlier.overview.tree.names || hasNewRecordings(earlier.overview, collection);
  if (!isNamed || begun.overview.tree === earlier.overview.tree) return begun;
  return { ...begun, overview: withEarlierNames(begun.overview, { ...earlier.overview, origin: collection.origin }) };
}

/** The paper's method denoises by its fit, so all its stages are one. */
async function modelAsInPaper(model: PartialModel, context: Context): Promise<Model> {
  const aligned = isAligned(model) ? model : await alignModel(model, context);
  const fit = await fitToScores(aligned, context);
  const places = fit?.manifold.denoised ?? aligned.scores;
  return synthesise(isDenoised(aligned) ? aligned : await denoiseToPlaces(aligned, places, context), fit, context);
}

/** Takes a model one stage further. */
export async function advanceModel(model: PartialModel, context: Context): Promise<PartialModel> {
  if (model.settings.method === 'paper') return modelAsInPaper(model, context);
  if (!isAligned(model)) return alignModel(model, context);
  if (!isDenoised(model)) return denoiseModel(model, context);
  return synthesise(model, await fitToTraits(model, context), context);
}

/** Several types are modelled at once, since much of a manifold's fit leaves threads idle. */
export async function finishAnalysis(begun: Results, context: Context): Promise<Analysis> {
  const { overview, models } = isScored(begun.overview)
    ? begun
    : withScores(begun, await scoresOf(begun.overview, context));
  await restAfter(overview.calls, context);
  const finish = async (model: PartialModel, own: Context): Promise<Model> =>
    isFinished(model) ? model : finish(await advanceModel(model, own), own);
  if (models.length === 1) return combine(overview, [await finish(models[0], context)]);
  const largestFirst = models.toSorted((a, b) => b.members.length - a.members.length);
  const quiet = { ...context, onProgress: undefined };
  return combine(
    overview,
    await mapConcurrently(
      largestFirst,
      (model) => finish(model, quiet),
      context,
      'Modelling each type',
      MODELS_AT_ONCE,
    ),
  );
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
