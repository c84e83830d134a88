import type { Overview } from '../analysis/analysis.js';
import { MEASUREMENT_NAMES, type MeasurementName, type Measurements } from '../analysis/measurements/names.js';
import { selectRows, type Matrix } from '../numerics/matrix.js';
import { mean } from '../numerics/summary.js';
import { asColumn } from './grouping.js';
import type { MeasurementEffect, Sample, Spread } from './types.js';

/** `measurements` are those of the original calls at `indices`. */
export function sampleOf(analysis: Overview, indices: readonly number[], measurements: Sample['measurements']): Sample {
  return {
    calls: indices.map((index) => analysis.calls[index].call),
    scores: selectRows(analysis.scores, indices),
    measurements,
    snrDb: indices.map((index) => analysis.calls[index].snrDb),
    seed: analysis.settings.seed ?? 0,
  };
}

export function subsample({ calls, scores, measurements, snrDb, seed }: Sample, indices: readonly number[]): Sample {
  const pick = <Item>(items: readonly Item[]): Item[] => indices.map((index) => items[index]);
  return {
    calls: pick(calls),
    scores: selectRows(scores, indices),
    measurements: pick(measurements),
    snrDb: pick(snrDb),
    seed,
  };
}

/** The calls that could be measured, and a column for each measurement that varies among them. */
export function measuredIn({ measurements }: Sample): { calls: number[]; names: MeasurementName[]; columns: Matrix[] } {
  const calls = [...measurements.keys()].filter((call) => measurements[call]);
  const rows = measurements.filter((row) => row !== undefined);
  const names = MEASUREMENT_NAMES.filter((name) => rows.some((row) => row[name] !== rows[0][name]));
  return { calls, names, columns: names.map((name) => asColumn(rows.map((row) => row[name]))) };
}

/** The strongest first. */
export function ranked<Effect extends MeasurementEffect>(effects: readonly Effect[]): Effect[] {
  return effects.filter(({ r2 }) => Number.isFinite(r2)).sort((a, b) => b.r2 - a.r2);
}

/** NaN where there are too few calls. */
export function spreadsOf(measurements: readonly (Measurements | undefined)[]): Record<MeasurementName, Spread> {
  const rows = measurements.filter((row) => row !== undefined);
  const spreadOf = (name: MeasurementName): Spread => {
    const middle = mean(rows.map((row) => row[name]));
    const variance = (mean(rows.map((row) => (row[name] - middle) ** 2)) * rows.length) / (rows.length - 1);
    return { mean: middle, sd: Math.sqrt(variance) };
  };
  return Object.fromEntries(MEASUREMENT_NAMES.map((name) => [name, spreadOf(name)])) as Record<MeasurementName, Spread>;
}

/** Up to `most` items, evenly spaced. */
export function thinned<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, step) => items[Math.floor(((step + 0.5) * items.length) / most)]);
}
