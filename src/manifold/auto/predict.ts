// Moving places near one point onto the manifold, by the average of the chosen charts.
import { getRows } from '../../numerics/blocks.js';
import { zeros, type Matrix } from '../../numerics/matrix.js';
import { scratch, withScratch } from '../../numerics/workspace.js';
import { gaussianRadius90 } from '../geometry.js';
import { makeChart, narrowChart, type Atlas, type Chart } from './chart.js';
import { makeDesign, predictOffsets, regress, responses, type Design, type Prior } from './regression.js';
import type { Selection } from './selection.js';

export interface AutoModel extends Selection {
  readonly method: 'auto';
  readonly atlas: Atlas;
  /** Whether the points show a clear manifold, which then has clear edges too. */
  readonly clear: boolean;
  /** Around each point, in each direction off the manifold. */
  readonly localNoise: Float64Array;
}

/** The process's variance includes an allowance for bias that averaging several charts partly removes. */
const CALIBRATION = 0.9;

/** The distance within which the manifold passes with probability 0.9. */
export function calibratedRadius90({ points, dim }: Atlas, variance: number): number {
  return gaussianRadius90(CALIBRATION * variance, points.columns - dim);
}

interface Prediction {
  /** From the point's estimate. In scratch. */
  readonly offsets: Matrix;
  readonly variance: Float64Array;
  /** How much the point's own position counted towards the first place. */
  readonly ownInfluence: number;
}

/**
 * Noise along a curved manifold carries points off it, outwards, by σ²/2 times the Laplacian of the chart's function.
 * Averaging the function over a small cross about each place takes that back.
 */
function debiasedDesign(chart: Chart, at: Matrix, priors: readonly Prior[], noiseVariance: number): Design {
  const { rows: count, columns: dim } = at;
  const arm = Math.min(Math.sqrt(dim * noiseVariance), chart.radius / 3);
  const cross = scratch(2 * dim * count, dim);
  for (let end = 0; end < 2 * dim; end++) {
    const { data } = getRows(cross, end * count, count);
    data.set(at.data);
    for (let i = 0; i < count; i++) data[i * dim + (end >> 1)] += end & 1 ? arm : -arm;
  }
  const design = makeDesign(chart, cross, priors);
  const targets = scratch(design.targets.rows, count);
  for (let feature = 0; feature < targets.rows; feature++)
    for (let i = 0; i < count; i++) {
      let total = 0;
      for (let end = 0; end < 2 * dim; end++) total += design.targets.data[feature * cross.rows + end * count + i];
      targets.data[feature * count + i] = total / (2 * dim);
    }
  return { ...design, targets };
}

/** The widest of the chosen charts around a point. The others lie within it, and share its plane. */
export function widestChart({ atlas, choices }: AutoModel, point: number): Chart {
  return makeChart(atlas, point, choices.reduce((a, b) => (b.span.count > a.span.count ? b : a)).span, false);
}

/** `at` holds places in the plane of the point's `widest` chart, one in each row. */
export function predictAt(model: AutoModel, point: number, widest: Chart, at: Matrix): Prediction {
  const noiseVariance = model.localNoise[point];
  const influence = zeros(widest.members.length, at.rows);
  const variance = new Float64Array(at.rows);
  for (const { span, priors } of model.choices)
    withScratch(() => {
      const design = debiasedDesign(narrowChart(widest, model.atlas, point, span), at, priors, noiseVariance);
      for (const prior of priors) {
        const posterior = regress(design, prior);
        const { data } = posterior.influence;
        for (let i = 0; i < data.length; i++) influence.data[i] += prior.share * data[i];
        for (let i = 0; i < at.rows; i++) variance[i] += prior.share * noiseVariance * posterior.variance[i];
      }
    });
  const offsets = predictOffsets(widest, responses(widest, model.atlas.points), influence, at);
  return { offsets, variance, ownInfluence: influence.data[0] };
}
