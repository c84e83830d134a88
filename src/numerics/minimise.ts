import { clamp } from './summary.js';

export type Pair = readonly [number, number];

export interface Bounds {
  readonly low: Pair;
  readonly high: Pair;
}

const PROBE = 0.02;
const LONGEST_STEP = 2;
const MOST_STEPS = 30;

/** Newton's step from values on the stencil. Curvature is made positive, and a variable held by a bound stays. */
function newtonStep(at: Pair, values: readonly number[], { low, high }: Bounds): Pair {
  const [middle, right, left, up, down, corner] = values;
  const slope = [(right - left) / (2 * PROBE), (up - down) / (2 * PROBE)];
  const held = slope.map((value, axis) => (value > 0 ? at[axis] <= low[axis] : at[axis] >= high[axis]));
  const [xx, yy] = [right + left - 2 * middle, up + down - 2 * middle];
  const xy = held.includes(true) ? 0 : corner - right - up + middle;
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const step: [number, number] = [0, 0];
  for (const [x, y] of [
    [Math.cos(angle), Math.sin(angle)],
    [-Math.sin(angle), Math.cos(angle)],
  ]) {
    const curvature = Math.abs(xx * x * x + 2 * xy * x * y + yy * y * y) / PROBE ** 2;
    const along = (held[0] ? 0 : slope[0] * x) + (held[1] ? 0 : slope[1] * y);
    const length = clamp(-along / (curvature + 1e-9), -LONGEST_STEP, LONGEST_STEP);
    step[0] += length * x;
    step[1] += length * y;
  }
  return step;
}

/**
 * Finds a minimum of a smooth function of two variables of order 1, such as logarithms, by Newton's method on finite
 * differences. `evaluate` is given several places at once, so that it can share them between threads.
 * It stops after a step shorter than `tolerance`, which leaves an error of about that step's square.
 */
export async function minimisePair(
  evaluate: (places: readonly Pair[]) => Promise<number[]>,
  start: Pair,
  bounds: Bounds,
  tolerance: number,
): Promise<Pair> {
  const inside = (value: number, axis: number): number => clamp(value, bounds.low[axis], bounds.high[axis]);
  let best: Pair = [inside(start[0], 0), inside(start[1], 1)];
  let lowest = Infinity;
  let trial = best;
  for (let count = 0; count < MOST_STEPS; count++) {
    const [x, y] = trial;
    const values = await evaluate([
      trial,
      [x + PROBE, y],
      [x - PROBE, y],
      [x, y + PROBE],
      [x, y - PROBE],
      [x + PROBE, y + PROBE],
    ]);
    const improved = values[0] < lowest && values.every(Number.isFinite);
    if (improved) [best, lowest] = [trial, values[0]];
    const step = improved ? newtonStep(best, values, bounds) : [(x - best[0]) / 4, (y - best[1]) / 4];
    const whole: Pair = [inside(best[0] + step[0], 0), inside(best[1] + step[1], 1)];
    // A step that meets a bound ends there. Bending it along the bound could lead uphill.
    const shares = whole.map((end, axis) =>
      end === best[axis] || end === best[axis] + step[axis] ? 1 : (end - best[axis]) / step[axis],
    );
    const share = Math.min(...shares);
    if (share === 1 && Math.hypot(whole[0] - best[0], whole[1] - best[1]) < tolerance) return improved ? whole : best;
    const along = (axis: number): number =>
      shares[axis] === share ? whole[axis] : inside(best[axis] + share * step[axis], axis);
    trial = [along(0), along(1)];
  }
  return best;
}
