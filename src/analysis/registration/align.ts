// Centring a trill on its energy leaves its notes anywhere between those of the next, and that accident would lead
// the principal components. So each call is nudged in time until it best matches its nearest neighbours.
import { defineTask, type Context } from '../../core/tasks.js';
import { copyFloats, inScratch, pairwise, scratchFloats } from '../../numerics/floats.js';
import type { Matrix } from '../../numerics/matrix.js';
import { closeNeighbours } from '../../numerics/neighbours.js';
import { median } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Band } from '../common/grid.js';
import { inTourOrder } from '../common/tour.js';
import { spectrogramsOf, type FilteredCall, type LazySpectrograms } from '../spectrograms/filter-calls.js';
import type { UnitSpectrogram } from '../spectrograms/spectrogram.js';

const NEIGHBOURS = 6;
/** The furthest nudge, and what one costs in correlation per neighbour, in a typical call's standard deviations. */
const FURTHEST = 0.3;
const PRICE_PER_SQUARE = 0.6;
const SWEEPS = 4;

/** The correlation of two spectrograms, with the second's centre moved by each lag from −reach to reach. */
function correlations(own: UnitSpectrogram, other: UnitSpectrogram, reach: number): Float32Array {
  return withScratch(() => {
    const { bins } = own;
    const b = scratchFloats((own.frames + 2 * reach) * bins);
    const first = Math.round(other.centre) - Math.round(own.centre) - reach;
    const [from, to] = [Math.max(0, first), Math.min(other.frames, first + own.frames + 2 * reach)];
    copyFloats(inScratch(other.cells.subarray(from * bins, to * bins)), b.subarray((from - first) * bins));
    const shifted = Array.from({ length: 2 * reach + 1 }, (_, lag) => b.subarray(lag * bins));
    return new Float32Array(pairwise('dotFloats', [own.cells], shifted)[0]);
  });
}

export const lagTask = defineTask(
  'analysis/lags',
  ({ lists, band, reach }: { lists: LazySpectrograms[][]; band: Band; reach: number }) =>
    lists.map((list) => {
      const [own, ...others] = list.map((source) => spectrogramsOf(source, band).unit);
      return others.map((other) => correlations(own, other, reach));
    }),
);

interface Link {
  readonly other: number;
  /** The correlation when the other call is nudged this many frames more than this one. */
  readonly at: (lag: number) => number;
}

/** Calls are placed one by one, outwards along the links, and then each is moved again to suit all its links. */
function settle(links: readonly Link[][], furthest: number, price: number): number[] {
  const nudges = new Map<number, number>();
  const place = (call: number): void => {
    const placed = links[call].filter(({ other }) => nudges.has(other));
    const scoreOf = (nudge: number): number =>
      placed.reduce((total, { other, at }) => total + at((nudges.get(other) ?? 0) - nudge) - price * nudge ** 2, 0);
    let [best, bestScore] = [0, scoreOf(0)];
    for (let nudge = -furthest; nudge <= furthest; nudge++) {
      const score = scoreOf(nudge);
      if (score > bestScore) [best, bestScore] = [nudge, score];
    }
    nudges.set(call, best);
  };
  for (const start of links.keys()) {
    const reached = new Set(nudges.has(start) ? [] : [start]);
    for (const call of reached) {
      place(call);
      for (const { other } of links[call]) if (!nudges.has(other)) reached.add(other);
    }
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) for (const call of links.keys()) place(call);
  return links.map((_, call) => nudges.get(call) ?? 0);
}

/** The frame of each call that belongs in the middle of the grid. `points` says which calls are alike. */
export async function alignedCentres(
  calls: readonly FilteredCall[],
  points: Matrix,
  band: Band,
  context: Context,
): Promise<number[]> {
  const spread = median(calls.map((call) => call.spread));
  const furthest = Math.round(FURTHEST * spread);
  if (furthest === 0 || points.columns === 0) return calls.map(({ centre }) => centre);
  const { k, indices } = await closeNeighbours(points, NEIGHBOURS, context);
  const neighbours = calls.map((_, call) => [...indices.subarray(call * k, (call + 1) * k)]);
  const reach = 2 * furthest;
  const correlate = (batch: number[]): Promise<Float32Array[][]> => {
    const lists = batch.map((call) => [call, ...neighbours[call]].map((index) => calls[index].spectrograms));
    return context.runner.run(lagTask, { lists, band, reach });
  };
  const links = calls.map((): Link[] => []);
  (await inTourOrder(neighbours, correlate, context, 'Aligning the calls')).forEach((curves, call) =>
    neighbours[call].forEach((other, i) => {
      links[call].push({ other, at: (lag) => curves[i][reach + lag] });
      links[other].push({ other: call, at: (lag) => curves[i][reach - lag] });
    }),
  );
  const nudges = settle(links, furthest, PRICE_PER_SQUARE / spread ** 2);
  return calls.map(({ centre }, call) => centre + nudges[call]);
}
