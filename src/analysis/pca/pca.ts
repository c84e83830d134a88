// Centres calls on one grid, and finds the principal components of their spectrograms.
import { groupBy } from '../../core/group.js';
import type { Context } from '../../core/tasks.js';
import { diffusionMap } from '../../manifold/diffusion.js';
import { selectRows, zeros, type Matrix } from '../../numerics/matrix.js';
import { clamp } from '../../numerics/summary.js';
import type { AnalysisSettings, CentredCall, Overview, Pca } from '../analysis.js';
import { soundOf } from '../common/clip.js';
import { gridFor } from '../common/grid.js';
import type { PlacedPicture } from '../common/picture.js';
import type { Clips } from '../cutting/clips.js';
import type { CutCall } from '../cutting/cut.js';
import { alignedCentres } from '../registration/align.js';
import { audibleCalls } from '../spectrograms/audible.js';
import type { Standing } from '../spectrograms/filter-alone.js';
import { principalComponents } from './components.js';

/** Principal components that denoised and synthetic calls are placed on. */
export const MAP_AXES = 10;
const MOST_COMPONENTS = 100;
const DIFFUSION_AXES = 4;
/** With a digitally silent background, or no call above it, the ratio is reported as this. */
const SNR_LIMIT_DB = 99;

function snrDbOf({ samples, padding }: CutCall, { callEnergy, noiseEnergy }: Standing): number {
  // The call is set against the background of its marked length, without the padding.
  const markedNoise = noiseEnergy * (1 - (padding[0] + padding[1]) / samples.length);
  return clamp(10 * Math.log10(callEnergy / markedNoise), -SNR_LIMIT_DB, SNR_LIMIT_DB);
}

/** `centres` are in seconds from the start of each clip. */
export function centredCalls(
  { cuts, missed }: Clipped,
  filtered: readonly Standing[],
  centres: number[],
): CentredCall[] {
  const audible = audibleCalls(filtered.map(({ prominence }) => prominence));
  const outside = new Set(missed);
  return cuts.map((cut, i) => {
    const { call, startSeconds, sampleRate, samples, padding, noise, passing, clipped, damaged } = cut;
    return {
      call,
      clipStartSeconds: startSeconds,
      clipEndSeconds: (Math.round(startSeconds * sampleRate) + samples.length) / sampleRate,
      sampleRate,
      original: samples,
      centreSeconds: startSeconds + centres[i],
      padding,
      noise,
      passing,
      snrDb: cut.hasMargin ? snrDbOf(cut, filtered[i]) : undefined,
      audible: audible[i],
      missed: outside.has(call.id),
      clipped,
      damaged,
    };
  });
}

type Clipped = Pick<Clips, 'band' | 'cuts' | 'missed'>;

/** Notes and songs have frames of different lengths, so each are lined up among themselves. */
export async function centresOf(
  looks: readonly { readonly picture: PlacedPicture }[],
  features: Matrix,
  context: Context,
): Promise<number[]> {
  const pictures = looks.map(({ picture }) => picture);
  const centres = new Array<number>(pictures.length);
  for (const calls of groupBy(pictures.keys(), (call) => pictures[call].frameSeconds).values()) {
    const own = calls.map((call) => pictures[call]);
    (await alignedCentres(own, selectRows(features, calls), context)).forEach(
      (centre, i) => (centres[calls[i]] = centre),
    );
  }
  return centres;
}

/** The calls on one grid, with no scores yet. */
export async function centreOnGrid(
  clips: Clipped,
  looks: readonly (Standing & { readonly picture: PlacedPicture })[],
  { settings, features }: { readonly settings: AnalysisSettings; readonly features: Matrix },
  context: Context,
): Promise<Pca> {
  const { band, cuts } = clips;
  const centres = await centresOf(looks, features, context);
  const reaches = cuts.map(({ samples, sampleRate, padding }, i) =>
    Math.max(centres[i] - padding[0] / sampleRate, (samples.length - padding[1]) / sampleRate - centres[i]),
  );
  const grid = gridFor(band, reaches, settings);
  const [none, axes] = [zeros(cuts.length, 0), { mean: new Float32Array(grid.bins * grid.frames), components: [] }];
  const calls = centredCalls(clips, looks, centres);
  return { settings, grid, calls, scores: none, explainedVariance: [], axes, diffusion: none };
}

export type Scores = Pick<Pca, 'scores' | 'explainedVariance' | 'axes' | 'diffusion'>;

/** An overview's scores take longer than all the rest of it, so it can be shown without them. */
export const isScored = ({ scores }: Pca): boolean => scores.columns > 0;

/** Calls that are all alike have no components. */
export async function scoresOf(
  { settings, grid, calls, features }: Pick<Overview, 'settings' | 'grid' | 'calls' | 'features'>,
  context: Context,
): Promise<Scores> {
  const { components = MOST_COMPONENTS, method } = settings;
  const sizes = { components, keptAxes: method === 'paper' ? components : MAP_AXES };
  const items = calls.map((call) => soundOf(call, 'original'));
  const found = await principalComponents({ items, grid }, sizes, context, 'Finding the main axes');
  const points = method === 'paper' || found.scores.columns === 0 ? found.scores : features;
  const diffusion = points.columns > 0 ? await diffusionMap(points, DIFFUSION_AXES, context) : zeros(calls.length, 0);
  return { ...found, diffusion };
}
