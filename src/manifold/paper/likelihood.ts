// Step 3 of Algorithm 1: the A, ρ and σ² that maximise the summed marginal likelihood of the charts.
import { defineTask, mapTask, type Context } from '../../core/tasks.js';
import { getColumns, getRows, setColumns, squaredLengths, transposed } from '../../numerics/blocks.js';
import { sharedZeros, type Matrix } from '../../numerics/matrix.js';
import { minimisePair, type Pair } from '../../numerics/minimise.js';
import { sum } from '../../numerics/summary.js';
import { address, kernels, scratch, withScratch } from '../../numerics/workspace.js';
import type { GpParameters } from '../types.js';
import { makeChart, type Atlas, type Sample } from './chart.js';

/** The neighbours of several charts, one chart after another. */
interface Stack extends Sample {
  readonly sizes: readonly number[];
}

export interface LikelihoodFit {
  readonly gp: GpParameters;
  /** Summed over the charts that were used. */
  readonly logLikelihood: number;
}

/** Below this ratio of σ² to A, rounding error could make a covariance matrix indefinite. */
export const LEAST_NOISE_RATIO = 1e-10;

/**
 * With C + ratio·I = UᵀU for the correlations C between `places`, gives U⁻ᵀ·`sides` in scratch, and log det UᵀU.
 * Every quantity of Gaussian-process regression is a dot product of two such whitened columns.
 */
export function whiten(
  places: Matrix,
  sides: readonly Matrix[],
  rho: number,
  ratio: number,
): { whitened: Matrix; logDeterminant: number } {
  const count = places.rows;
  const system = scratch(
    count,
    sides.reduce((width, side) => width + side.columns, count),
  );
  kernels.correlations(
    count,
    places.columns,
    address(transposed(places)),
    1 / rho,
    address(system),
    8 * system.columns,
  );
  for (let i = 0; i < count; i++) system.data[i * system.columns + i] += ratio;
  let first = count;
  for (const side of sides) {
    setColumns(system, first, side);
    first += side.columns;
  }
  const logDeterminant = kernels.eliminate(count, system.columns, address(system));
  return { whitened: getColumns(system, count, first - count), logDeterminant };
}

export const stackTask = defineTask(
  'manifold/paper-stack',
  ({ atlas, charts }: { atlas: Atlas; charts: readonly number[] }): Stack => {
    const most = sum(charts.map((point) => atlas.balls.counts[point]));
    const [tangent, normal] = [sharedZeros(most, atlas.dim), sharedZeros(most, atlas.points.columns)];
    let filled = 0;
    const sizes = charts.map((point) =>
      withScratch(() => {
        const chart = makeChart(atlas, point);
        tangent.data.set(chart.tangent.data, filled * tangent.columns);
        normal.data.set(chart.normal.data, filled * normal.columns);
        filled += chart.normal.rows;
        return chart.normal.rows;
      }),
    );
    return { tangent, normal, sizes };
  },
);

/** The two sums that the likelihood needs, at A = 1 and the logarithms of ρ and σ²/A. */
export const likelihoodTask = defineTask(
  'manifold/paper-likelihood',
  ({ stack, logs }: { stack: Stack; logs: Pair }): { squares: number; logDeterminant: number } => {
    const totals = { squares: 0, logDeterminant: 0 };
    let first = 0;
    for (const size of stack.sizes)
      withScratch(() => {
        const [tangent, normal] = [getRows(stack.tangent, first, size), getRows(stack.normal, first, size)];
        const { whitened, logDeterminant } = whiten(tangent, [normal], Math.exp(logs[0]), Math.exp(logs[1]));
        totals.squares += sum(squaredLengths(whitened));
        totals.logDeterminant += logDeterminant;
        first += size;
      });
    return totals;
  },
);

/** A has a closed form given ρ and σ²/A, so only those two are searched. */
export async function fitLikelihood(
  atlas: Atlas,
  charts: readonly number[],
  context: Context,
  near?: GpParameters,
): Promise<LikelihoodFit> {
  const stack = await context.runner.run(stackTask, { atlas, charts });
  const rows = sum(stack.sizes);
  const values = rows * (atlas.points.columns - atlas.dim);
  const area = atlas.delta ** 2;
  const profile = async (places: readonly Pair[]): Promise<{ amplitude: number; cost: number }[]> => {
    const totals = await mapTask(
      likelihoodTask,
      places.map((logs) => ({ stack, logs })),
      context,
    );
    return totals.map(({ squares, logDeterminant }) => {
      // The floor is for points that lie exactly in a plane.
      const amplitude = squares / values + 1e-24 * area;
      return { amplitude, cost: Math.log(amplitude) + logDeterminant / rows };
    });
  };
  const logs = await minimisePair(
    async (places) => (await profile(places)).map(({ cost }) => cost),
    near ? [Math.log(2 * near.rho), Math.log(near.noiseVariance / near.amplitude / 10)] : [Math.log(area), -1],
    { low: [Math.log(area) - 9, Math.log(LEAST_NOISE_RATIO)], high: [Math.log(area) + 7, 9] },
    0.1,
  );
  const [{ amplitude, cost }] = await profile([logs]);
  return {
    gp: { amplitude, rho: Math.exp(logs[0]), noiseVariance: amplitude * Math.exp(logs[1]) },
    logLikelihood: (-values / 2) * (cost + 1 + Math.log(2 * Math.PI)),
  };
}
