// Centring a trill on its energy leaves its notes anywhere between those of the next, and that accident would lead
// the principal components. So each call is nudged in time until it best matches its nearest neighbours.
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { copyFloats, inScratch, pairwise, scratchFloats } from '../../numerics/floats.js';
import type { Matrix } from '../../numerics/matrix.js';
import { closeNeighbours } from '../../numerics/neighbours.js';
import { mean, median } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import { framesOf, type PlacedPicture } from '../common/picture.js';

const NEIGHBOURS = 6;
/** The furthest nudge, and what one costs in correlation per neighbour, in a typical call's standard deviations. */
const FURTHEST = 0.3;
const PRICE_PER_SQUARE = 0.6;
const SWEEPS = 4;
/** Each call takes well under a millisecond. */
const CALLS_PER_TASK = 64;

/** The correlation of two pictures, with the second's centre moved by each lag from −reach to reach. */
function correlations(own: PlacedPicture, other: PlacedPicture, reach: number): Float32Array {
  return withScratch(() => {
    const { rows } = own;
    const frames = framesOf(own) + 2 * reach;
    const b = scratchFloats(frames * rows);
    const first = Math.round(other.centre) - Math.round(own.centre) - reach;
    const [from, to] = [Math.max(0, first), Math.min(framesOf(other), first + frames)];
    copyFloats(inScratch(other.cells.subarray(from * rows, to * rows)), b.subarray((from - first) * rows));
    const shifted = Array.from({ length: 2 * reach + 1 }, (_, lag) => b.subarray(lag * rows));
    return new Float32Array(pairwise('dotFloats', [own.cells], shifted)[0]);
  });
}

export const lagTask = defineTask('analysis/lags', ({ lists, reach }: { lists: PlacedPicture[][]; reach: number }) =>
  lists.map(([own, ...others]) => others.map((other) => correlations(own, other, reach))),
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

/** The part of a frame by which each call should move further, from where its links peak between whole lags. */
function fractions(links: readonly Link[][], nudges: readonly number[]): number[] {
  const peaks = links.map((own, call) =>
    own.flatMap(({ other, at }) => {
      const [before, top, after] = [-1, 0, 1].map((step) => at(nudges[other] - nudges[call] + step));
      return top > before && top > after ? { other, lag: (before - after) / (2 * (before - 2 * top + after)) } : [];
    }),
  );
  const moves = links.map(() => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    peaks.forEach(
      (own, call) => (moves[call] = own.length > 0 ? mean(own.map(({ other, lag }) => moves[other] - lag)) : 0),
    );
  return moves;
}

/** The moment of each clip that belongs in the middle of the grid, in seconds. `features` says which calls are alike. */
export async function alignedCentres(
  calls: readonly PlacedPicture[],
  features: Matrix,
  context: Context,
): Promise<number[]> {
  const secondsAt = ({ firstSeconds, frameSeconds }: PlacedPicture, frame: number): number =>
    firstSeconds + frame * frameSeconds;
  const spread = median(calls.map((call) => call.spread));
  const furthest = Math.round(FURTHEST * spread);
  if (furthest === 0 || features.columns === 0 || calls.length < 2)
    return calls.map((call) => secondsAt(call, call.centre));
  const { k, indices } = await closeNeighbours(features, NEIGHBOURS, context);
  const neighbours = calls.map((_, call) => [...indices.subarray(call * k, (call + 1) * k)]);
  const reach = 2 * furthest;
  const lists = neighbours.map((others, call) => [call, ...others].map((index) => calls[index]));
  const inputs = inBatches(lists, CALLS_PER_TASK).map((batch) => ({ lists: batch, reach }));
  const links = calls.map((): Link[] => []);
  (await mapTask(lagTask, inputs, context, 'Aligning the calls')).flat().forEach((curves, call) =>
    neighbours[call].forEach((other, i) => {
      links[call].push({ other, at: (lag) => curves[i][reach + lag] });
      links[other].push({ other: call, at: (lag) => curves[i][reach - lag] });
    }),
  );
  const nudges = settle(links, furthest, PRICE_PER_SQUARE / spread ** 2);
  const moves = fractions(links, nudges);
  return calls.map((call, i) => secondsAt(call, Math.round(call.centre) + nudges[i] + moves[i]));
}
