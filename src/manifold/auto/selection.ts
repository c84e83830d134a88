// Choosing the size and the prior of the charts by held-out error. Choices that score alike are averaged.
import { mapTask, ranges, type Context } from '../../core/tasks.js';
import type { Neighbours } from '../../numerics/neighbours.js';
import { createRandom, permutation } from '../../numerics/random.js';
import { mean, median, sum } from '../../numerics/summary.js';
import type { Atlas, Span } from './chart.js';
import { scoreTask } from './held-out.js';
import { FREE, type Prior } from './regression.js';

/** From a plane, through a quadratic, to ever more freedom beyond it. */
const PRIORS: readonly Prior[] = [
  { quadratic: 0, amplitude: 0 },
  { quadratic: 1, amplitude: 0.3 },
  { quadratic: FREE, amplitude: 0 },
  { quadratic: FREE, amplitude: 3 },
  { quadratic: FREE, amplitude: 30 },
  { quadratic: FREE, amplitude: 300 },
];
const SPAN_STEP = 1.45;
/** A miss in many directions at once is measured more surely, but real noise is worth only a few independent ones. */
const MOST_DIRECTIONS = 4;
/** Held-out points times directions. */
const HELD_OUT_VALUES = 1000;
/** Weights by likelihood alone are too sure of one choice, since neighbouring points' misses are not independent. */
const TEMPERATURE = 2.5;
const LEAST_SHARE = 0.15;

/** One size of chart, and the share of the whole average that each of its priors has. */
export interface Choice {
  readonly span: Span;
  readonly priors: readonly (Prior & { readonly share: number })[];
}

export interface Selection {
  readonly choices: readonly Choice[];
  /** What gave the least held-out error. */
  readonly best: { readonly span: Span; readonly prior: Prior };
  /** In each direction off the manifold. */
  readonly noiseVariance: number;
}

interface Trial {
  readonly span: Span;
  readonly prior: Prior;
  /** Summed over the held-out points. */
  readonly loss: number;
  /** The mean loss, less the part that is owed to the noise of the neighbours. */
  readonly noise: number;
}

export function spanOf({ k, distances }: Neighbours, wanted: number): Span {
  const count = Math.min(Math.round(wanted), k);
  return {
    count,
    radius: median(Array.from({ length: distances.length / k }, (_, i) => distances[i * k + count - 1])),
  };
}

const leastLoss = (trials: readonly Trial[]): Trial => trials.reduce((a, b) => (b.loss < a.loss ? b : a));

async function trySpan(
  atlas: Atlas,
  sample: readonly number[],
  span: Span,
  priors: readonly Prior[],
  context: Context,
): Promise<Trial[]> {
  const inputs = ranges(sample.length, 32).map(({ start, end }) => ({
    atlas,
    span,
    priors,
    sample: sample.slice(start, end),
  }));
  const misses = (await mapTask(scoreTask, inputs, context)).flat();
  return priors.map((prior, i) => ({
    span,
    prior,
    loss: sum(misses.map((miss) => miss[i].loss)),
    noise: mean(misses.map((miss) => miss[i].loss / (1 + miss[i].leverage))),
  }));
}

function trustedSample({ points, trust }: Atlas, count: number): number[] {
  return [...permutation(points.rows, createRandom(0))].filter((point) => trust[point] > 0).slice(0, count);
}

/**
 * The neighbours for the first round: all that the atlas holds, unless the points are so sparse for their noise that
 * a plane's miss is mostly curvature. That shows as a miss that falls steeply as the chart shrinks.
 */
export async function firstCount(atlas: Atlas, clear: boolean, context: Context): Promise<number> {
  // The fall is gentler in more dimensions, and sparseness is the likelier cause where no manifold stood out.
  const fall = clear && atlas.dim < 3 ? 0.65 : 0.82;
  const sample = trustedSample(atlas, 96);
  const attempt = async (count: number): Promise<Trial> =>
    (await trySpan(atlas, sample, spanOf(atlas.neighbours, count), [PRIORS[0]], context))[0];
  let kept = await attempt(Infinity);
  while (kept.span.count / SPAN_STEP >= 2 * atlas.dim + 1) {
    const smaller = await attempt(kept.span.count / SPAN_STEP);
    if (smaller.loss > fall * kept.loss) break;
    kept = smaller;
  }
  return kept.span.count;
}

/** Tries ever wider charts, until they are clearly worse. */
async function runTrials(
  atlas: Atlas,
  sample: readonly number[],
  smallest: number,
  context: Context,
): Promise<Trial[]> {
  const { neighbours } = atlas;
  const trials: Trial[] = [];
  for (let wanted = smallest; ; wanted *= SPAN_STEP) {
    const span = spanOf(neighbours, atlas.delta || 1.15 * wanted > neighbours.k ? Infinity : wanted);
    const latest = await trySpan(atlas, sample, span, PRIORS, context);
    trials.push(...latest);
    if (
      span.count === neighbours.k ||
      (trials.length > 2 * PRIORS.length && leastLoss(latest).loss > 1.08 * leastLoss(trials).loss)
    )
      return trials;
  }
}

/** Each span costs a chart at every point, so only the leading three are kept. */
function average(trials: readonly Trial[], weigh: (trial: Trial) => number): Choice[] {
  const choices = [...new Set(trials.map(({ span }) => span))]
    .map((span) => trials.filter((trial) => trial.span === span && weigh(trial) >= LEAST_SHARE))
    .filter((kept) => kept.length > 0)
    .sort((a, b) => sum(b.map(weigh)) - sum(a.map(weigh)))
    .slice(0, 3);
  const total = sum(choices.flat().map(weigh));
  return choices.map((kept) => ({
    span: kept[0].span,
    priors: kept.map((trial) => ({ ...trial.prior, share: weigh(trial) / total })),
  }));
}

export async function selectCharts(atlas: Atlas, smallest: number, context: Context): Promise<Selection> {
  const { points, dim } = atlas;
  const directions = Math.min(points.columns - dim, MOST_DIRECTIONS);
  // In many dimensions each trial is costly, so the trials are kept from outweighing the fit itself.
  const affordable = points.columns > 16 ? Math.max(64, points.rows / 8) : Infinity;
  const sample = trustedSample(atlas, Math.min(HELD_OUT_VALUES / directions, affordable));
  const trials = await runTrials(atlas, sample, smallest, context);
  const { span, prior, loss, noise } = leastLoss(trials);
  const unit = (2 * TEMPERATURE * loss) / (sample.length * directions) + Number.MIN_VALUE;
  const choices = average(trials, (trial) => Math.exp((loss - trial.loss) / unit));
  return { choices, best: { span, prior }, noiseVariance: noise / (points.columns - dim) };
}
