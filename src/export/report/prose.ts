import { plural } from '../../core/words.js';
import { quantile } from '../../numerics/summary.js';
import { birdsOf } from '../../statistics/design/birds.js';
import { columnsOf } from '../../statistics/design/columns.js';
import { count, figure, percent } from '../../statistics/format.js';
import { designFacts } from '../../statistics/words/design.js';
import { methodsFor } from './methods.js';
import type { Prose, Subject } from './types.js';

function spanOf(values: readonly number[], write: (value: number) => string): string {
  const [least, middle, most] = [0, 0.5, 1].map((share) => write(quantile(values, share)));
  return `a median of ${middle} (${least} to ${most})`;
}

function materialOf({ analysis, sample: { calls }, study, withinType }: Subject): string {
  const distinct = (names: readonly string[]): number => new Set(names.filter(Boolean)).size;
  const named = birdsOf(calls, study.bird);
  const birds = named
    ? ` of ${plural(distinct(named.names), 'bird')}${named.names.includes('') ? ' and of unknown ones' : ''}`
    : '';
  const selected =
    calls.length < analysis.calls.length ? `, selected from the ${count(analysis.calls.length)} analysed` : '';
  const type = withinType === undefined ? '' : ` They are those of the type “${withinType}”.`;
  const material = `These results are for ${plural(calls.length, 'call')}${birds}, in ${plural(distinct(calls.map(({ recording }) => recording)), 'audio file')}${selected}.${type}`;
  return [material, ...(named?.caveats ?? [])].join(' ');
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
  const unmeasured = sample.measurements[0].values.filter(Number.isNaN).length;
  const faint = `${plural(unmeasured, 'call')} could not be measured, since nothing stood out from the background.`;
  return {
    material: materialOf(subject),
    facts: [...designFacts(sample.calls, subject.study), ...factsOf(subject)],
    simulated: simulated ? ['These calls are labelled as simulated. No bird made any of them.'] : [],
    warnings: [...analysis.warnings, ...subject.warnings, ...(unmeasured > 0 ? [faint] : [])],
    problems: analysis.problems.map(
      ({ severity, message }) => `${{ skipped: 'Skipped', warning: 'Warning', note: 'Note' }[severity]}: ${message}`,
    ),
    columns: columnsOf(sample.calls),
    ...methodsFor(subject),
  };
}
