// The early stages together: from a collection to its calls on one grid, and their principal components.
import { createHash } from 'node:crypto';
import type { Call, Collection } from '../../collection/collection.js';
import { InputError } from '../../core/errors.js';
import { sideBySide, type Context } from '../../core/tasks.js';
import { VERSION } from '../../core/version.js';
import { diffusionMap } from '../../manifold/diffusion.js';
import type { Matrix } from '../../numerics/matrix.js';
import type { AnalysedCall, Analysis, AnalysisSettings, Grid } from '../analysis.js';
import { filterFraming, type CentredSound } from '../common/clip.js';
import { gridFor } from '../common/grid.js';
import { cutCollection, type Clips } from '../cutting/clips.js';
import { alignedCentres } from '../registration/align.js';
import { audibleCalls } from '../spectrograms/audible.js';
import { observeCalls, type NoisyClip, type Observation } from '../spectrograms/spectrograms.js';
import { MAP_AXES } from '../synthesis/describe.js';
import { principalComponents, type Projection } from './pca.js';

export type AlignedClip = NoisyClip & CentredSound;

type Faults = Pick<AnalysedCall, 'clipped' | 'damaged'>;

export interface Projected extends Projection, Pick<Clips, 'recordings' | 'problems' | 'missed'> {
  readonly fingerprint: string;
  readonly grid: Grid;
  readonly calls: readonly (Faults & {
    readonly call: Call;
    readonly startSeconds: number;
    readonly hasMargin: boolean;
  })[];
  readonly clips: readonly AlignedClip[];
  readonly observations: readonly Observation[];
  /** False where nothing stands out from the background. */
  readonly audible: readonly boolean[];
  /** What the manifold is fitted to. */
  readonly points: Matrix;
  readonly diffusion: Matrix;
}

const MOST_COMPONENTS = 100;
const OUTLINE_COMPONENTS = 30;
const DIFFUSION_AXES = 4;

const audibleAmong = (observations: readonly Observation[]): boolean[] =>
  audibleCalls(observations.map(({ prominence }) => prominence));

const clipOf = ({ sampleRate, samples, padding, noise }: NoisyClip): NoisyClip => ({
  sampleRate,
  samples,
  padding,
  noise,
});

/** Covers all that the early stages depend on. Labels and covariates are not among it. */
function fingerprintOf({ recordings, calls, otherMarks = [] }: Collection, settings: AnalysisSettings): string {
  const { windowSeconds, hopSeconds, lowHz, highHz, lengthSeconds, components, method = 'auto' } = settings;
  const facts = [
    [VERSION, windowSeconds, hopSeconds, lowHz, highHz, lengthSeconds, components, method],
    otherMarks,
    recordings.map(({ name, path, channel, info }) => [name, path, channel, info.sampleRate, info.frames]),
    calls.map((call) => [
      call.id,
      call.recording,
      call.startSeconds,
      call.endSeconds,
      call.lowHz,
      call.highHz,
      call.channel,
    ]),
  ];
  return createHash('sha256').update(JSON.stringify(facts)).digest('hex');
}

async function recall(previous: Analysis, collection: Collection, context: Context): Promise<Projected> {
  const { grid, model } = previous;
  const current = new Map(collection.calls.map((call) => [call.id, call]));
  const clips = previous.calls.map(({ sampleRate, original, padding, centreSeconds, clipStartSeconds }, i) => {
    return {
      sampleRate,
      samples: original,
      padding,
      noise: model.noise[i],
      centreSeconds: centreSeconds - clipStartSeconds,
    };
  });
  const calls = previous.calls.map(({ call, clipStartSeconds: startSeconds, snrDb, clipped, damaged }) => {
    return { call: current.get(call.id) ?? call, startSeconds, hasMargin: snrDb !== undefined, clipped, damaged };
  });
  const { recordings, problems, scores, diffusion } = previous;
  const observations = await observeCalls(clips, grid, context);
  const projection = { axes: model.axes, scores, explainedVariance: [...previous.explainedVariance] };
  return {
    ...projection,
    fingerprint: model.fingerprint,
    points: model.points,
    missed: model.missed,
    grid,
    recordings,
    problems,
    diffusion,
    calls,
    clips,
    observations,
    audible: audibleAmong(observations),
  };
}

type OnGrid = Projection & Pick<Projected, 'grid' | 'clips'>;

/** Centres the calls on one grid, and finds the principal components of their spectrograms. */
async function placeOnGrid(
  { band, cuts }: Clips,
  observations: readonly Observation[],
  registered: Matrix,
  settings: AnalysisSettings,
  context: Context,
): Promise<OnGrid> {
  const centres = await alignedCentres(observations, registered, band, context);
  const frameSeconds = filterFraming(band).hopSamples / band.sampleRate;
  const clips = cuts.map((cut, i) => ({ ...clipOf(cut), centreSeconds: centres[i] * frameSeconds }));
  const reaches = clips.map(({ samples, sampleRate, padding, centreSeconds }) =>
    Math.max(centreSeconds - padding[0] / sampleRate, (samples.length - padding[1]) / sampleRate - centreSeconds),
  );
  const grid = gridFor(band, reaches, settings);
  const components = settings.components ?? MOST_COMPONENTS;
  const sizes = { components, keptAxes: settings.method === 'paper' ? components : MAP_AXES };
  const projection = await principalComponents({ items: clips, grid }, sizes, context, 'Finding the main axes');
  if (projection.scores.columns === 0)
    throw new InputError(
      `All ${cuts.length} calls are identical, so there is no variation to study. Check that the table does not repeat one selection, or the folder one recording.`,
    );
  return { ...projection, grid, clips };
}

/**
 * Takes the result from `previous` where nothing that it depends on has changed. `fit` is started as soon as the points
 * are known, since much of a manifold's fit leaves threads idle.
 */
export async function projectCalls<Fit>(
  collection: Collection,
  settings: AnalysisSettings,
  fit: (points: Matrix, context: Context) => Promise<Fit>,
  context: Context,
  previous?: Analysis,
): Promise<[Projected, Fit]> {
  const fingerprint = fingerprintOf(collection, settings);
  if (previous?.model.fingerprint === fingerprint)
    return sideBySide(
      (own) => recall(previous, collection, own),
      (own) => fit(previous.model.points, own),
      context,
    );
  const cut = await cutCollection(collection, settings, context);
  const { band, cuts, recordings, problems, missed } = cut;
  const observations = await observeCalls(cuts.map(clipOf), band, context);
  const outlines = { items: observations.map(({ outline }) => outline) };
  const sizes = { components: OUTLINE_COMPONENTS, keptAxes: 0 };
  const registered = (await principalComponents(outlines, sizes, context, 'Comparing the calls')).scores;

  const placing = placeOnGrid(cut, observations, registered, settings, context);
  const modelPoints = async (own: Context): Promise<[Matrix, Fit, Matrix]> => {
    const points = settings.method === 'paper' || registered.columns === 0 ? (await placing).scores : registered;
    return [
      points,
      ...(await sideBySide(
        (a) => fit(points, a),
        (b) => diffusionMap(points, DIFFUSION_AXES, b),
        own,
      )),
    ];
  };
  const [placed, [points, fitted, diffusion]] = await sideBySide(() => placing, modelPoints, context);
  const calls = cuts.map(({ call, startSeconds, hasMargin, clipped, damaged }) => ({
    call,
    startSeconds,
    hasMargin,
    clipped,
    damaged,
  }));
  const audible = audibleAmong(observations);
  return [
    { ...placed, fingerprint, recordings, problems, missed, calls, observations, audible, points, diffusion },
    fitted,
  ];
}
