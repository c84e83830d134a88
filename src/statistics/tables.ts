// The tables of the app and the report, as text.
import { MEASUREMENT_TITLES } from '../analysis/measurements/names.js';
import { count, figure, percent, probability, stepName } from './format.js';
import type { ContinuousComparison, GroupComparison, MeasurementEffect } from './types.js';

export interface Table {
  readonly caption: string;
  readonly header: readonly string[];
  /** The first cell names its row. */
  readonly rows: readonly (readonly string[])[];
}

export function effectsTable(comparison: GroupComparison | ContinuousComparison): Table {
  const tested = ['Explained', 'p', 'Adjusted p'];
  const test = ({ r2, p, adjustedP }: MeasurementEffect): string[] => [
    percent(r2),
    probability(p),
    probability(adjustedP),
  ];
  if (comparison.kind === 'groups')
    return {
      caption:
        'Each measurement, tested with the same scheme of permutation. The adjusted p allows for testing them all.',
      header: ['Measurement', ...tested],
      rows: comparison.effects.map((effect) => [MEASUREMENT_TITLES[effect.name], ...test(effect)]),
    };
  const { column, scale, permanova, effects } = comparison;
  const where = permanova.within ? `, within each ${permanova.within}` : '';
  return {
    caption: `Each measurement’s change per ${stepName(column, scale)}${where}. The adjusted p allows for testing them all.`,
    header: ['Measurement', 'Slope', '95% interval', ...tested],
    rows: effects.map((effect) => [
      MEASUREMENT_TITLES[effect.name],
      figure(effect.slope),
      `${figure(effect.low)} to ${figure(effect.high)}`,
      ...test(effect),
    ]),
  };
}

export function groupsTable({ column, groups }: GroupComparison): Table {
  const names = ['duration_s', 'peak_freq_hz', 'bandwidth_hz', 'slope_hz_per_s'] as const;
  return {
    caption: 'The groups. Dispersion is the mean distance from the centroid, and measurements are mean ± SD.',
    header: [column, 'Calls', 'Birds', 'Recordings', 'Dispersion', ...names.map((name) => MEASUREMENT_TITLES[name])],
    rows: groups.map(({ name, calls, birds, recordings, dispersion, measurements }) => [
      name,
      count(calls),
      figure(birds),
      count(recordings),
      figure(dispersion),
      ...names.map((each) => `${figure(measurements[each].mean)} ± ${figure(measurements[each].sd)}`),
    ]),
  };
}
