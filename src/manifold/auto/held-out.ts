// Predicting each point from its neighbours alone. That places the next round's charts, and scores each choice.
import { defineTask, type Range } from '../../core/tasks.js';
import { offsetsFrom, times, transposed } from '../../numerics/blocks.js';
import { row, type Matrix } from '../../numerics/matrix.js';
import { withScratch } from '../../numerics/workspace.js';
import { squaredDistance } from '../geometry.js';
import { makeChart, type Atlas, type Span } from './chart.js';
import { makeDesign, predictOffsets, regress, responses, type Prior } from './regression.js';

interface Miss {
  /** The squared distance from the point to its prediction. */
  readonly loss: number;
  /** The prediction's variance from noise alone, in units of the noise variance. */
  readonly leverage: number;
}

interface HeldOut extends Miss {
  /** From the point's estimate to its prediction. */
  readonly offset: Float64Array;
}

function holdOut(atlas: Atlas, point: number, span: Span, priors: readonly Prior[]): HeldOut[] {
  const chart = makeChart(atlas, point, span, true);
  const own = offsetsFrom(chart.origin, atlas.points, [point]);
  const at = times(own, transposed(chart.basis));
  const design = makeDesign(chart, at, priors);
  const offsets = responses(chart, atlas.points);
  return priors.map((prior) => {
    const { influence } = regress(design, prior);
    const predicted = predictOffsets(chart, offsets, influence, at);
    let leverage = 0;
    for (let i = 0; i < influence.rows; i++) leverage += influence.data[i] ** 2;
    return { offset: predicted.data, loss: squaredDistance(predicted, 0, own, 0), leverage };
  });
}

interface Pilot {
  readonly atlas: Atlas;
  readonly span: Span;
  readonly prior: Prior;
  readonly range: Range;
  readonly estimates: Matrix;
  readonly losses: Float64Array;
}

export const pilotTask = defineTask(
  'manifold/auto-pilot',
  ({ atlas, span, prior, range, estimates, losses }: Pilot): void => {
    for (let point = range.start; point < range.end; point++)
      withScratch(() => {
        const [{ offset, loss, leverage }] = holdOut(atlas, point, span, [prior]);
        const [origin, own, estimate] = [row(atlas.estimates, point), row(atlas.points, point), row(estimates, point)];
        // Beyond its neighbours a prediction is noisier than the point itself, which is then the better guide.
        const kept = Math.max(0, 1 - 1 / leverage);
        for (let axis = 0; axis < own.length; axis++)
          estimate[axis] = kept * own[axis] + (1 - kept) * (origin[axis] + offset[axis]);
        losses[point] = loss / (1 + leverage);
      });
  },
);

/** For each point of the sample, its miss under each prior. */
export const scoreTask = defineTask(
  'manifold/auto-score',
  ({
    atlas,
    span,
    priors,
    sample,
  }: {
    atlas: Atlas;
    span: Span;
    priors: readonly Prior[];
    sample: readonly number[];
  }): Miss[][] =>
    sample.map((point) =>
      withScratch(() => holdOut(atlas, point, span, priors).map(({ loss, leverage }) => ({ loss, leverage }))),
    ),
);
