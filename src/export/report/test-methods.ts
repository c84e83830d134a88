// The statistical methods, in words that can go in a paper.
import { listed } from '../../core/words.js';
import { hasBoxes, tracedInBoxes } from '../../statistics/words/boxes.js';
import { figure, pairsTested, percent, setsNamed, SIGNIFICANCE } from '../../statistics/format.js';
import type { Geography } from '../../statistics/geography/types.js';
import type { Individuality } from '../../statistics/individuality.js';
import type { ContinuousComparison, GroupComparison, Matching } from '../../statistics/types.js';
import { FLOOR_MARGIN, levelForMeasurements } from '../../statistics/verdict.js';
import type { Findings } from '../findings.js';

type Answered = GroupComparison | ContinuousComparison;

/** Each is listed if the text cites it. */
const REFERENCES = {
  '(Anderson, 2001)':
    'Anderson, M. J. (2001). A new method for non-parametric multivariate analysis of variance. Austral Ecology 26, 32–46.',
  '(Anderson, 2006)':
    'Anderson, M. J. (2006). Distance-based tests for homogeneity of multivariate dispersions. Biometrics 62, 245–253.',
  '(Beecher, 1989)':
    'Beecher, M. D. (1989). Signaling systems for individual recognition: an information theory approach. Animal Behaviour 38, 248–261.',
  '(Freedman and Lane, 1983)':
    'Freedman, D. and Lane, D. (1983). A nonstochastic interpretation of reported significance levels. Journal of Business & Economic Statistics 1, 292–298.',
  '(Lessells and Boag, 1987)':
    'Lessells, C. M. and Boag, P. T. (1987). Unrepeatable repeatabilities: a common mistake. The Auk 104, 116–121.',
  '(Mantel, 1967)':
    'Mantel, N. (1967). The detection of disease clustering and a generalized regression approach. Cancer Research 27, 209–220.',
  '(Mundry and Sommer, 2007)':
    'Mundry, R. and Sommer, C. (2007). Discriminant function analysis with nonindependent data: consequences and an alternative. Animal Behaviour 74, 965–976.',
};

const sentences = (...all: readonly (string | false | undefined)[]): string => all.filter(Boolean).join(' ');

function boxesText({ sample: { measurements } }: Findings): string {
  return sentences(
    hasBoxes(measurements) &&
      'For the statistics, measurements were taken in the whole band, ignoring the frequency limits of the marked boxes; those values are in tested.csv.',
    tracedInBoxes(measurements).length > 0 &&
      'The exception is the measurements of pitch contours, which were traced inside the boxes.',
  );
}

function generalText(answered: readonly Answered[], { sample }: Findings): string {
  return sentences(
    'All tests used the original calls, never denoised or synthetic ones. PERMANOVA (Anderson, 2001) used Euclidean distances between their scores.',
    sample.components && 'In the tests, the principal coordinates served as the scores.',
    'Each F is the statistic that was permuted, computed on the means of the permuted units; the share of variation (R²) is over single calls.',
    'Measurements were tested with the same scheme of permutation, and their p-values adjusted by Westfall and Young’s step-down method.',
    answered.some(({ effects }) => effects.some(({ low }) => low !== undefined)) &&
      'Intervals of slopes and differences are Student’s, or from the permutations where the two disagreed about zero.',
  );
}

/** Says where the backgrounds came from in this run. */
function stretchesText(matchings: readonly Matching[]): string {
  const steady = Math.max(
    0,
    ...matchings.map(({ stretches }) => stretches.steady / (stretches.steady + stretches.recorded)),
  );
  if (steady === 0) return 'The backgrounds were cut from beside the calls.';
  if (matchings.every(({ stretches }) => stretches.recorded === 0))
    return 'No background could be cut from the recordings, so steady noise with the spectrum of each call’s background stood in for all of them.';
  return `The backgrounds were cut from beside the calls, except that steady noise with the same spectrum stood in for up to ${percent(steady)} of them.`;
}

function matchingText(answered: readonly Answered[], geography?: Geography): string {
  const grouped = answered.filter((each) => each.kind === 'groups');
  const most = Math.max(
    0,
    ...grouped.map(({ groups }) => groups.length),
    geography?.mantel ? geography.places.length : 0,
  );
  return sentences(
    'Each test was repeated with the backgrounds matched.',
    most > 0 &&
      'Every call was mixed with the background of a call from each of the other groups, kept at its level against that call.',
    most > 4 &&
      'With more than four groups, the mixture was limited at each frequency to the power of the four loudest backgrounds.',
    grouped.length < answered.length &&
      'For a covariate, calls swapped backgrounds in pairs, the lowest value with the highest and so on, and the test was adjusted for each pair’s mean value.',
    stretchesText([...answered, geography?.mantel].flatMap((each) => each?.backgroundsMatched ?? [])),
    'Spectrograms, scores and measurements were then computed afresh.',
  );
}

function verdictText(answered: readonly Answered[]): string {
  const levels = [
    ...new Set(
      answered
        .filter(({ permanova }) => permanova.smallestP <= SIGNIFICANCE)
        .map((each) => figure(levelForMeasurements(each))),
    ),
  ];
  const uneven = answered.filter(({ recording }) => recording?.floor).map(({ column }) => column);
  return sentences(
    levels.length > 0 &&
      `Calls were said to differ if PERMANOVA gave p ≤ ${SIGNIFICANCE}, or a measurement an adjusted p ≤ ${levels.join(' or ')}, both as recorded and with the backgrounds matched.`,
    'The faintness, echo and spectral tilt of every call were measured, and tested with the same scheme.',
    uneven.length === 0
      ? 'None of them differed.'
      : `They differed by ${listed(uneven)}. There, calls of the least echoing group were given the others’ echo and tilt, and a difference was claimed only if its lower limit was over ${FLOOR_MARGIN.times} times that between those calls and their copies, or ${FLOOR_MARGIN.plus} above it. ` +
          'Both were measured by the sliding correlation of spectrograms without their background and local means, on a sample of the calls.',
    answered.some(({ cause }) => cause === 'pattern') &&
      'A difference in that correlation, at the stricter level, also counted.',
  );
}

function comparisonText(comparison: Answered): string {
  const { column, permanova, adjustedFor } = comparison;
  const isAdjusted = adjustedFor.length > 0;
  const weighting =
    permanova.unit !== 'call' &&
    (permanova.tested.df
      ? !(isAdjusted && permanova.within) && 'Those units were weighted by their precision.'
      : 'The robust F allows those units unequal variances.');
  const test = `by PERMANOVA${isAdjusted ? `, as the last term after ${listed(adjustedFor)}, by permuting residuals (Freedman and Lane, 1983)` : ''}.`;
  if (comparison.kind === 'continuous') {
    const offsets = permanova.within ?? (permanova.unit === 'call' ? undefined : permanova.unit);
    return sentences(
      `A linear trend with ${column}${comparison.scale === 'time' ? ' (as time of day)' : ''} was tested ${test}`,
      permanova.scheme,
      weighting,
      `For the figures, the first ${comparison.position.length} scores and the measurements were regressed on it alone by Gaussian processes with a squared-exponential kernel${offsets ? ` and a random intercept for each ${offsets}` : ''}.`,
    );
  }
  const { classification: told, dispersion, pairs, groups } = comparison;
  return sentences(
    `Differences by ${column} were tested ${test}`,
    permanova.scheme,
    weighting,
    comparison.circular && 'These groups were made from the same sounds, so the test is circular.',
    pairs.length > 1 &&
      `Tests of ${pairsTested(comparison)} were made alike, with Holm’s adjustment, and intervals for their distances came from resampling ${setsNamed(permanova.unit)}.`,
    dispersion.p !== undefined &&
      `Dispersion around the group centroids (Anderson, 2006) was tested with the same scheme, corrected for group size${dispersion.groupsTested === groups.length ? '' : `, in the ${dispersion.groupsTested} of ${groups.length} groups that had three or more ${setsNamed(permanova.unit)}`}.`,
    told &&
      `Calls were assigned to groups by shrinkage linear discriminant analysis of the scores, in ${told.folds}-fold cross-validation that held out ${told.heldOut === 'call' ? 'single' : 'whole'} ${setsNamed(told.heldOut)}.`,
    told?.p !== undefined && 'Its accuracy was tested by permuting the same units (Mundry and Sommer, 2007).',
    isAdjusted && (told || dispersion.p !== undefined) && 'Dispersion and assignment were not adjusted.',
  );
}

const residuals = (adjustedFor: readonly string[]): string =>
  adjustedFor.length > 0 ? `, on residuals from ${listed(adjustedFor)}` : '';

function geographyText({ mantel, unit, within, degrees, adjustedFor }: Geography): string {
  return sentences(
    mantel &&
      `Euclidean distances between the mean scores of ${setsNamed(unit)}${residuals(adjustedFor)} were correlated with ${degrees ? 'great-circle' : 'straight-line'} distances between their mean positions, ` +
        `in a one-sided test (Mantel, 1967) of ${mantel.exact ? 'every order' : `${mantel.permutations.toLocaleString('en')} random orders`} of the ${setsNamed(unit)}${within ? ` within ${setsNamed(within)}` : ''}.`,
    mantel &&
      mantel.p > mantel.plainP &&
      'Since they had unequal numbers of calls or birds, it was repeated with each mean scaled by its precision, and the larger p is given.',
  );
}

function individualityText({ column, measurements, beecher, adjustedFor }: Individuality): string {
  return sentences(
    `Repeatability among birds (column ${column}) came from a one-way analysis of variance (Lessells and Boag, 1987)${adjustedFor.length > 0 ? `, with birds fitted after ${listed(adjustedFor)} and the degrees of freedom reduced to match` : ''}${Number.isFinite(measurements[0].high) ? ', with intervals from resampling birds' : ''}.`,
    beecher &&
      `The information statistic Hs (Beecher, 1989) was summed over the ${beecher.components} principal components of the standardised measurements.`,
  );
}

export function testMethodsFor(findings: Findings): { methods: string[]; references: string[] } {
  const { comparisons, geography, individuality } = findings;
  const answered = comparisons.filter((comparison) => comparison.kind !== 'untestable');
  const methods = [
    boxesText(findings),
    answered.length > 0 && [generalText(answered, findings), ...answered.map(comparisonText)].join(' '),
    sentences(geography && geographyText(geography), individuality && individualityText(individuality)),
    (answered.length > 0 || geography?.mantel !== undefined) && matchingText(answered, geography),
    answered.length > 0 && verdictText(answered),
  ].filter((paragraph) => typeof paragraph === 'string' && paragraph !== '') as string[];
  const cited = Object.entries(REFERENCES).filter(([citation]) => methods.some((text) => text.includes(citation)));
  return { methods, references: cited.map(([, reference]) => reference) };
}
