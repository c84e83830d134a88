import { plural } from '../../core/words.js';
import { quantile } from '../../numerics/summary.js';
import { birdColumns, cellsOf, columnsOf } from '../../statistics/columns.js';
import { count, figure, percent } from '../../statistics/format.js';
import { methodsFor } from './methods.js';
import type { Prose, Subject } from './types.js';

function spanOf(values: readonly number[], write: (value: number) => string): string {
  const [least, middle, most] = [0, 0.5, 1].map((share) => write(quantile(values, share)));
  return `a median of ${middle} (${least} to ${most})`;
}

function overviewOf({ analysis, sample: { calls } }: Subject): string {
  const distinct = (column: string): number => new Set(cellsOf(calls, column).filter(Boolean)).size;
  const birds =
    birdColumns(calls)
      .map((column) => ` of ${plural(distinct(column), 'bird')}`)
      .at(0) ?? '';
  const selected =
    calls.length < analysis.calls.length ? `, selected from the ${count(analysis.calls.length)} analysed` : '';
  return `${plural(calls.length, 'call')}${birds}, in ${plural(distinct('file'), 'audio file')}${selected}.`;
}

function factsOf({ analysis, indices, sample, syntheticCount }: Subject): Prose['facts'] {
  const calls = indices.map((index) => analysis.calls[index]);
  const levels = sample.snrDb.filter((level) => level !== undefined);
  const quality = analysis.syntheticQuality;
  const likeness = quality
    ? ` Against the denoised real calls, the whole synthetic set has spread ${quality.spread.toFixed(2)} and blur ${quality.blur.toFixed(2)} (1 is alike).`
    : '';
  const outliers = calls.filter(({ outlier }) => outlier).length;
  return [
    [
      'Signal-to-noise ratio',
      levels.length > 0
        ? `The calls have ${spanOf(levels, (level) => `${figure(level)} dB`)}.`
        : 'There was no background to measure.',
    ],
    [
      'Denoising',
      `It removed ${spanOf(
        calls.map((call) => call.removedFraction),
        percent,
      )} of a clip’s energy in the band.`,
    ],
    ['Synthetic calls', `${count(syntheticCount)} in this dataset.${likeness} None is used in a test.`],
    [
      'Outliers',
      outliers > 0 ? `${plural(outliers, 'call')}, marked in calls.csv and kept in the statistics.` : 'None.',
    ],
  ];
}

export function proseFor(subject: Subject): Prose {
  const { analysis, sample } = subject;
  const simulated = sample.calls.every(({ label }) => label.startsWith('simulated'));
  const unmeasured = sample.measurements.filter((row) => !row).length;
  const faint = `${plural(unmeasured, 'call')} could not be measured, since nothing stood out from the background.`;
  return {
    overview: overviewOf(subject),
    facts: factsOf(subject),
    warnings: [
      ...(simulated ? ['These calls are labelled as simulated. No bird made any of them.'] : []),
      ...analysis.warnings,
      ...(unmeasured > 0 ? [faint] : []),
    ],
    problems: analysis.problems.map(
      ({ severity, message }) => `${{ skipped: 'Skipped', warning: 'Warning', note: 'Note' }[severity]}: ${message}`,
    ),
    columns: columnsOf(sample.calls),
    ...methodsFor(subject),
  };
}
