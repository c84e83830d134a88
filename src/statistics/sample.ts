import { selectRows, zeros, type Matrix } from '../numerics/matrix.js';
import type { Random } from '../numerics/random.js';
import { mean } from '../numerics/summary.js';
import type { MeasurementColumn, Sample, Spread } from './types.js';

export const picked = <Item>(items: readonly Item[], indices: readonly number[]): Item[] =>
  indices.map((index) => items[index]);

/** The indices that have a value. */
export const knownIn = (values: ArrayLike<number>): number[] =>
  Array.from(values, (_, index) => index).filter((index) => Number.isFinite(values[index]));

export function subsample(
  { calls, scores, components, measurements, snrDb, seed }: Sample,
  indices: readonly number[],
): Sample {
  return {
    calls: picked(calls, indices),
    scores: selectRows(scores, indices),
    components: components && selectRows(components, indices),
    measurements: measurements.map(({ values, boxed, ...named }) => ({
      ...named,
      values: picked(values, indices),
      boxed: boxed && picked(boxed, indices),
    })),
    snrDb: picked(snrDb, indices),
    seed,
  };
}

/** The axes and the calls that stand for them always come from spectrograms. */
export const componentsOf = ({ components, scores }: Sample): Matrix => components ?? scores;

export const varies = (values: readonly number[]): boolean => new Set(values.filter(Number.isFinite)).size > 1;

/** NaN where there are too few values. */
export function spreadOf(all: readonly number[]): Spread {
  const values = all.filter(Number.isFinite);
  const middle = mean(values);
  const variance = (mean(values.map((value) => (value - middle) ** 2)) * values.length) / (values.length - 1);
  return { mean: middle, sd: Math.sqrt(variance) };
}

export function spreadsOf(columns: readonly MeasurementColumn[], which: 'values' | 'boxed'): Record<string, Spread> {
  return Object.fromEntries(columns.map((column) => [column.name, spreadOf(column[which] ?? column.values)]));
}

/** A row for each resample: how often it holds each item, when as many are drawn with replacement. */
export function resampleCounts(items: number, resamples: number, random: Random): Matrix {
  const counts = zeros(resamples, items);
  for (let draw = 0; draw < resamples * items; draw++) counts.data[draw - (draw % items) + random.below(items)]++;
  return counts;
}

/** Up to `most` items, evenly spaced. */
export function thinned<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, step) => items[Math.floor(((step + 0.5) * items.length) / most)]);
}
