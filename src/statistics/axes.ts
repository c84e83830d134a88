// What each main axis means, in terms of the measurements.
import { dot } from '../numerics/floats.js';
import type { Matrix } from '../numerics/matrix.js';
import { asColumn, centred } from './inference/grouping.js';
import { componentsOf, picked } from './sample.js';
import type { Axis, Sample } from './types.js';
import { summariseAxis } from './words/details.js';

const MAIN_AXES = 4;
const FEWEST_CALLS = 4;

export const scoresOnAxis = ({ rows, columns, data }: Matrix, axis: number): number[] =>
  Array.from({ length: rows }, (_, call) => data[call * columns + axis]);

/** Equal values share the mean of their ranks. */
function ranks(values: readonly number[]): number[] {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const result = new Float64Array(values.length);
  for (let start = 0, end = 0; start < order.length; start = end) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (let place = start; place < end; place++) result[order[place]] = (start + end) / 2;
  }
  return [...result];
}

/** Over the pairs that have both values. NaN where they are too few, or do not vary. */
export function correlation(
  first: readonly number[],
  second: readonly number[],
  transform = (values: number[]): number[] => values,
): number {
  const both = [...first.keys()].filter((i) => Number.isFinite(first[i]) && Number.isFinite(second[i]));
  const [a, b] = [first, second].map((values) => centred(asColumn(transform(picked(values, both)))).data);
  return a.length < FEWEST_CALLS ? NaN : dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

export const spearman = (first: readonly number[], second: readonly number[]): number =>
  correlation(first, second, ranks);

export function describeAxes(sample: Sample, explainedVariance: readonly number[]): Axis[] {
  const [{ measurements, snrDb }, scores] = [sample, componentsOf(sample)];
  const snr = { name: 'snr_db', title: 'Signal-to-noise ratio (dB)', values: snrDb.map((level) => level ?? NaN) };
  const correlates = [...measurements.filter(({ ofSongs }) => !ofSongs), snr];
  return Array.from({ length: Math.min(MAIN_AXES, scores.columns) }, (_, axis) => {
    const along = scoresOnAxis(scores, axis);
    const correlations = correlates
      .map(({ name, title, values }) => ({ name, title, rho: spearman(along, values) }))
      .filter(({ rho }) => Number.isFinite(rho))
      .sort((a, b) => Math.abs(b.rho) - Math.abs(a.rho));
    return {
      number: axis + 1,
      explainedVariance: explainedVariance[axis],
      correlations,
      summary: summariseAxis(correlations),
    };
  });
}
