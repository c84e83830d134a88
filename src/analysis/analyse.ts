import type { Collection } from '../collection/collection.js';
import type { Context } from '../core/tasks.js';
import { fitManifold, type FittedManifold } from '../manifold/fit.js';
import { interpolate } from '../manifold/interpolate.js';
import type { ManifoldFit } from '../manifold/types.js';
import type { Matrix } from '../numerics/matrix.js';
import { clamp } from '../numerics/summary.js';
import type { AnalysedCall, Analysis, AnalysisSettings } from './analysis.js';
import { soundOf } from './common/clip.js';
import { denoiseCalls, type Denoised } from './denoising/denoise.js';
import { denoiseLiterally } from './denoising/literal.js';
import { carriedToPlaces, neighbourhoods } from './modelling/neighbourhoods.js';
import { projectCalls, type Projected } from './pca/project.js';
import { projectOnAxes } from './pca/rows.js';
import { holdsSameSound } from './reuse.js';
import { checkSettings, DEFAULT_SYNTHETIC } from './settings.js';
import { checkOneLevel, warningsAboutLevel } from './songs.js';
import { synthesise } from './synthesis/synthesise.js';
import { warningsAbout } from './warnings.js';

/** With a digitally silent background, or no call above it, the ratio is reported as this. */
const SNR_LIMIT_DB = 99;

function describeCall(
  { calls, clips, observations, audible }: Projected,
  fit: ManifoldFit,
  { denoised, removedFraction }: Denoised,
  index: number,
): AnalysedCall {
  const { call, startSeconds, hasMargin, clipped, damaged } = calls[index];
  const { sampleRate, samples, padding, centreSeconds } = clips[index];
  const { callEnergy, noiseEnergy } = observations[index];
  // The call is set against the background of its marked length, without the padding.
  const markedNoise = noiseEnergy * (1 - (padding[0] + padding[1]) / samples.length);
  return {
    call,
    clipStartSeconds: startSeconds,
    clipEndSeconds: (Math.round(startSeconds * sampleRate) + samples.length) / sampleRate,
    sampleRate,
    original: samples,
    denoised,
    centreSeconds: startSeconds + centreSeconds,
    padding,
    part: fit.part[index],
    outlier: fit.outliers[index] === 1 || !audible[index],
    uncertainty: fit.radius90[index],
    removedFraction,
    clipped,
    damaged,
    ...(hasMargin && { snrDb: clamp(10 * Math.log10(callEnergy / markedNoise), -SNR_LIMIT_DB, SNR_LIMIT_DB) }),
  };
}

function denoise(
  projected: Projected,
  fit: ManifoldFit,
  neighbours: number[][],
  settings: AnalysisSettings,
  context: Context,
): Promise<Denoised[]> {
  const { clips, observations, grid, axes } = projected;
  if (settings.method === 'paper') return denoiseLiterally(clips, fit.denoised, { grid, axes }, context);
  const similar = settings.prior === false ? neighbours.map(() => []) : neighbours;
  return denoiseCalls(clips, observations, similar, grid, context);
}

/** Whether the two differ in nothing that denoising depends on, given the same early stages. */
function denoiseAlike(a: AnalysisSettings, b: AnalysisSettings): boolean {
  const facts = ({ dim, dimFrom, epsilon, delta, rounds, gp, seed = 0, prior = true }: AnalysisSettings): string =>
    JSON.stringify([dim, dimFrom, epsilon, delta, rounds, gp, seed, prior]);
  return facts(a) === facts(b);
}

/** The whole analysis. Stages that `earlier` did with the same input and settings are not done again. */
export async function analyse(
  collection: Collection,
  settings: AnalysisSettings,
  context: Context,
  earlier?: Analysis,
): Promise<Analysis> {
  checkSettings(settings);
  checkOneLevel(collection.calls);
  const previous = earlier && (await holdsSameSound(earlier, collection, context)) ? earlier : undefined;
  const fitPoints = (points: Matrix, own: Context): Promise<FittedManifold> =>
    fitManifold(points, settings, own, 'calls');
  const [projected, fit] = await projectCalls(collection, settings, fitPoints, context, previous);
  const { fingerprint, grid, recordings, problems, scores, explainedVariance, diffusion, axes, points } = projected;
  const neighbours = await neighbourhoods(points, fit, projected.audible, context);
  const reusable = previous?.model.fingerprint === fingerprint && denoiseAlike(previous.settings, settings);
  const denoised = reusable ? previous.calls : await denoise(projected, fit, neighbours, settings, context);
  const calls = denoised.map((result, index) => describeCall(projected, fit, result, index));
  const denoisedScores = await projectOnAxes(
    { items: calls.map((call) => soundOf(call, 'denoised')), grid },
    axes,
    context,
  );
  const fitted = {
    settings,
    method: settings.method ?? 'auto',
    grid,
    recordings,
    calls,
    scores,
    explainedVariance,
    denoisedScores,
    diffusion,
    denoisedDiffusion: carriedToPlaces(diffusion, { points, places: fit.denoised, neighbours }),
    parts: fit.parts,
    warnings: fit.warnings,
    problems,
    otherMarks: collection.otherMarks,
    origin: collection.origin,
    model: {
      fingerprint,
      axes,
      missed: projected.missed,
      noise: projected.clips.map(({ noise }) => noise),
      points,
      places: fit.denoised,
      neighbours,
    },
  };
  const made = await synthesise(
    fitted,
    await interpolate(fit, settings.synthetic ?? DEFAULT_SYNTHETIC, context),
    context,
  );
  return {
    ...fitted,
    ...made,
    warnings: [...fit.warnings, ...warningsAbout(projected, made), ...warningsAboutLevel(collection.calls)],
  };
}
