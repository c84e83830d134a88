import { plural } from '../../core/words.js';
import { quantile } from '../../numerics/summary.js';
import { birdsOf } from '../../statistics/design/birds.js';
import { columnsOf } from '../../statistics/design/columns.js';
import { birdColumnOf } from '../../statistics/design/structure.js';
import { CANNOT_MATCH, count, figure, percent } from '../../statistics/format.js';
import { mainFindings } from '../../statistics/words/details.js';
import { methodsFor } from './methods.js';
import type { Prose, Subject } from './types.js';

function spanOf(values: readonly number[], write: (value: number) => string): string {
  const [least, middle, most] = [0, 0.5, 1].map((share) => write(quantile(values, share)));
  return `a median of ${middle} (${least} to ${most})`;
}

function materialOf({ analysis, sample: { calls }, study, withinType }: Subject): string {
  const distinct = (names: readonly string[]): number => new Set(names.filter(Boolean)).size;
  const named = birdsOf(calls, study.bird);
  const birds = named ? ` of ${plural(distinct(named.names), 'bird')}` : '';
  const selected =
    calls.length < analysis.calls.length ? `, selected from the ${count(analysis.calls.length)} analysed` : '';
  const type = withinType === undefined ? '' : ` They are those of the type “${withinType}”.`;
  const material = `These results are for ${plural(calls.length, 'call')}${birds}, in ${plural(distinct(calls.map(({ recording }) => recording)), 'audio file')}${selected}.${type}`;
  return [material, ...(named?.caveats ?? [])].join(' ');
}

/** Each finding carries the caveats that it should not be quoted without. */
function openingOf(subject: Subject): string[] {
  const { comparisons, geography, individuality } = subject;
  const answered = comparisons.filter((comparison) => comparison.kind !== 'untestable');
  const findings = comparisons.map((comparison) => {
    if (comparison.kind === 'untestable') return comparison.warnings[0];
    return [...mainFindings(comparison), ...(comparison.circular ? [] : comparison.caveats)].join(' ');
  });
  const isMatched = answered.length > 0 || geography?.mantel !== undefined;
  const matching = `Each test was also made with the backgrounds matched, by mixing every call with background from the calls that it is compared with. ${CANNOT_MATCH}`;
  return [
    [materialOf(subject), ...(isMatched ? [matching] : [])].join(' '),
    ...findings,
    geography?.mantel ? [...geography.summary, ...geography.caveats].join(' ') : '',
    individuality ? [...individuality.summary, ...individuality.warnings].join(' ') : '',
  ].filter(Boolean);
}

function designOf({ sample, study }: Subject): string {
  const column = birdColumnOf(sample.calls, study.bird);
  if (column === undefined)
    return study.bird === undefined
      ? 'No column is named as the bird. If one holds it, say so with --bird.'
      : 'No column, as stated.';
  return `The column “${column}”, ${study.bird === undefined ? 'guessed from its name. To change that, use --bird, or Design in the app' : 'as stated'}.`;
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
    opening: openingOf(subject),
    facts: [['Birds', designOf(subject)], ...factsOf(subject)],
    warnings: [
      ...(simulated ? ['These calls are labelled as simulated. No bird made any of them.'] : []),
      ...analysis.warnings,
      ...subject.warnings,
      ...(unmeasured > 0 ? [faint] : []),
    ],
    problems: analysis.problems.map(
      ({ severity, message }) => `${{ skipped: 'Skipped', warning: 'Warning', note: 'Note' }[severity]}: ${message}`,
    ),
    columns: columnsOf(sample.calls),
    ...methodsFor(subject),
  };
}
