// Centres calls on one grid, and finds the principal components of their spectrograms.
import type { Context } from '../../core/tasks.js';
import { diffusionMap } from '../../manifold/diffusion.js';
import { zeros } from '../../numerics/matrix.js';
import { clamp } from '../../numerics/summary.js';
import type { AnalysisSettings, CentredCall, Pca } from '../analysis.js';
import { filterFraming, soundOf } from '../common/clip.js';
import { gridFor } from '../common/grid.js';
import type { Clips } from '../cutting/clips.js';
import type { CutCall } from '../cutting/cut.js';
import { alignedCentres } from '../registration/align.js';
import { audibleCalls } from '../spectrograms/audible.js';
import type { FilteredCall } from '../spectrograms/filter-calls.js';
import { principalComponents } from './components.js';

/** Principal components that denoised and synthetic calls are placed on. */
export const MAP_AXES = 10;
const MOST_COMPONENTS = 100;
const OUTLINE_COMPONENTS = 30;
const DIFFUSION_AXES = 4;
/** With a digitally silent background, or no call above it, the ratio is reported as this. */
const SNR_LIMIT_DB = 99;

function snrDbOf({ samples, padding }: CutCall, { callEnergy, noiseEnergy }: FilteredCall): number {
  // The call is set against the background of its marked length, without the padding.
  const markedNoise = noiseEnergy * (1 - (padding[0] + padding[1]) / samples.length);
  return clamp(10 * Math.log10(callEnergy / markedNoise), -SNR_LIMIT_DB, SNR_LIMIT_DB);
}

/** `centres` are in seconds from the start of each clip. */
function centredCalls({ cuts, missed }: Clipped, filtered: readonly FilteredCall[], centres: number[]): CentredCall[] {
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

/** The principal components of the calls' outlines. */
export async function outlinePoints(filtered: readonly FilteredCall[], context: Context): Promise<Pca['points']> {
  const outlines = { items: filtered.map(({ outline }) => outline) };
  const sizes = { components: OUTLINE_COMPONENTS, keptAxes: 0, passes: 1 };
  return (await principalComponents(outlines, sizes, context, 'Comparing the calls')).scores;
}

/** The calls on one grid, with no scores yet. */
export async function centreOnGrid(
  clips: Clipped,
  filtered: readonly FilteredCall[],
  settings: AnalysisSettings,
  context: Context,
): Promise<Pca> {
  const { band, cuts } = clips;
  const outlines = await outlinePoints(filtered, context);
  const frameSeconds = filterFraming(band).hopSamples / band.sampleRate;
  const centres = (await alignedCentres(filtered, outlines, band, context)).map((frame) => frame * frameSeconds);
  const reaches = cuts.map(({ samples, sampleRate, padding }, i) =>
    Math.max(centres[i] - padding[0] / sampleRate, (samples.length - padding[1]) / sampleRate - centres[i]),
  );
  const grid = gridFor(band, reaches, settings);
  const [none, axes] = [zeros(cuts.length, 0), { mean: new Float32Array(grid.bins * grid.frames), components: [] }];
  const calls = centredCalls(clips, filtered, centres);
  return { settings, grid, calls, scores: none, explainedVariance: [], axes, points: outlines, diffusion: none };
}

export type Scores = Pick<Pca, 'scores' | 'explainedVariance' | 'axes' | 'points' | 'diffusion'>;

/** An overview's scores take longer than all the rest of it, so it can be shown without them. */
export const isScored = ({ scores }: Pca): boolean => scores.columns > 0;

/** Calls that are all alike have no components. */
export async function scoresOf({ settings, grid, calls, points: outlines }: Pca, context: Context): Promise<Scores> {
  const { components = MOST_COMPONENTS, method } = settings;
  const sizes = { components, keptAxes: method === 'paper' ? components : MAP_AXES };
  const items = calls.map((call) => soundOf(call, 'original'));
  const found = await principalComponents({ items, grid }, sizes, context, 'Finding the main axes');
  const points = method === 'paper' || outlines.columns === 0 ? found.scores : outlines;
  const diffusion = points.columns > 0 ? await diffusionMap(points, DIFFUSION_AXES, context) : zeros(calls.length, 0);
  return { ...found, points, diffusion };
}
