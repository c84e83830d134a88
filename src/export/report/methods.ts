// The methods, in words that can go in a paper.
import type { Analysis } from '../../analysis/analysis.js';
import { gridSettings } from '../../analysis/common/grid.js';
import { FIRST_REVISIONS, REVISIONS } from '../../analysis/common/revisions.js';
import { isOutdated } from '../../analysis/results.js';
import { DEFAULT_THOROUGHNESS } from '../../analysis/settings.js';
import { found, levelOf } from '../../collection/finding.js';
import { VERSION } from '../../core/version.js';
import { plural } from '../../core/words.js';
import { sum } from '../../numerics/summary.js';
import { count, figure, percent } from '../../statistics/format.js';
import { typesText } from './catalogue.js';
import { distanceText, pitchAndSongsText, WARPING_REFERENCE } from './songs.js';
import { synthesisText } from './synthesis-text.js';
import { testMethodsFor } from './test-methods.js';
import type { Subject } from './types.js';

const PAPER = 'Dunson, D. B. and Wu, N. Inferring manifolds using Gaussian processes. arXiv:2110.07478.';

const MOST_PARTS_LISTED = 12;

/** The calls' own columns tell how they were found, also after a trip through a table or a project. */
function detectionText({ origin, calls: analysed }: Analysis): string[] {
  const calls = analysed.map(({ call }) => call);
  const scored = calls.filter((call) => found(call, 'score'));
  const matched = scored.filter((call) => found(call, 'similarity')).length;
  const some = (number: number): string =>
    number === calls.length ? 'Calls were' : `Of the calls, ${count(number)} were`;
  const isWhole = (origin?.detection as { unit?: string } | undefined)?.unit === 'file';
  const detected = isWhole ? 0 : origin?.detection ? calls.length : scored.length - matched;
  const isNearBird = !isWhole && scored.length > matched && !calls.some((call) => found(call, 'set_aside'));
  const areNotes = calls.every((call) => levelOf(call) === 'note' && found(call, 'song'));
  const songs = new Set(calls.map((call) => `${call.recording} ${found(call, 'song')}`));
  return [
    isWhole && 'Each file was taken as one call.',
    detected > 0 &&
      `${some(detected)} detected automatically by their energy above the background${origin?.detection ? ', with the settings in fit.json' : ''}.`,
    isNearBird &&
      'Any sounds much fainter than the loudest bird of their recording, or far from its pitch, were left out.',
    matched > 0 && `${some(matched)} found by spectrogram cross-correlation with marked examples.`,
    areNotes && `Each call is one note, and the notes come from ${plural(songs.size, 'song')}.`,
  ].filter((sentence) => sentence !== false);
}

function originText(analysis: Analysis): string[] {
  const { origin } = analysis;
  return [
    ...detectionText(analysis),
    ...(origin?.minConfidence
      ? [`Any BirdNET detections with a confidence below ${origin.minConfidence} were left out.`]
      : []),
    ...(origin?.label?.length
      ? [`Only calls labelled ${origin.label.map((label) => `“${label}”`).join(' or ')} were used.`]
      : []),
  ];
}

function spectrogramsText({
  analysis: { grid, calls, scores, explainedVariance, settings },
  indices,
}: Subject): string {
  const { windowSeconds, hopSeconds, lowHz, highHz } = gridSettings(grid);
  const selection = indices.length < calls.length ? ` The results here are for ${count(indices.length)} of them.` : '';
  return (
    `We analysed ${plural(calls.length, 'call')} with Pipit ${VERSION} (method ${settings.method ?? 'auto'}, seed ${settings.seed ?? 0}).${selection} ` +
    `Each call was centred on its energy in time and aligned with its nearest neighbours, and its magnitude spectrogram was computed at ${count(grid.sampleRate)} Hz ` +
    `(Hann window of ${figure(1000 * windowSeconds)} ms, or ${grid.windowSamples} samples; transform of ${grid.fftSize} points; hop of ` +
    `${figure(1000 * hopSeconds)} ms; ${figure(lowHz)} to ${figure(highHz)} Hz; ${grid.bins} bins by ${grid.frames} frames) and scaled to unit norm. ` +
    `The first ${scores.columns} principal components of these spectrograms, which hold ${percent(sum(explainedVariance.slice(0, scores.columns)))} ` +
    'of their variance, were kept as the calls’ scores.'
  );
}

function manifoldText({ settings: { method }, parts, revisions }: Analysis): string {
  const fits = parts
    .filter(({ dim }) => dim > 0)
    .slice(0, MOST_PARTS_LISTED)
    .map(
      ({ size, dim, epsilon, delta, rounds }) =>
        `${plural(size, 'call')}: dimension ${dim}, ε = ${figure(epsilon)}, δ = ${figure(delta)}, ${plural(rounds.length, 'round')}`,
    );
  if (fits.length === 0) return 'No type had enough calls for a manifold to be fitted.';
  const how =
    method === 'paper'
      ? 'A manifold was fitted to the scores with MrGap (Dunson and Wu, arXiv:2110.07478), as its authors ran it'
      : `A manifold was fitted to the principal components of the ${revisions.denoising <= 2 ? 'calls’ noise-filtered outlines' : 'denoised calls’ duration, timing, pitch, envelope and timbre'} with a variant of MrGap (Dunson and Wu, arXiv:2110.07478), ` +
        'in which local Gaussian-process regressions are centred on a call’s neighbours and tuned by held-out prediction';
  const rest = parts.length > MOST_PARTS_LISTED ? '; the rest are in fit.json' : '';
  return `${how}${parts.length > 1 ? ', separately for each type and each disconnected part of one' : ''} (${fits.join('; ')}${rest}).`;
}

function denoisingText({ settings, revisions }: Analysis): string {
  if (settings.method === 'paper')
    return 'A denoised call has the spectrogram of its place on the manifold, and its own phase.';
  const prior =
    settings.prior === false
      ? 'Each call was denoised alone, by a Wiener-type filter.'
      : 'Each call was denoised by a Wiener-type filter whose prior was the average of the most similar calls of its type, warped onto it in time and frequency.';
  if (revisions.denoising === FIRST_REVISIONS.denoising)
    return `${prior} The background’s spectrum was estimated around each call, and the call kept its own phase.`;
  const level = `Thoroughness was ${settings.thoroughness ?? DEFAULT_THOROUGHNESS} on a scale from 0 to 1`;
  return `${prior} The steady background, and the sounds that came and went, were estimated from the recording around each call. ${level}, and the call kept its own phase.`;
}

function provenanceText({ analysis: { revisions, models }, leftOut }: Subject): string[] {
  const earlier = [
    ...(revisions.overview === REVISIONS.overview ? [] : ['the spectrograms and scores']),
    ...(models.some(isOutdated) ? ['the denoised calls and the choice of synthetic ones'] : []),
  ];
  return [
    ...(leftOut?.length
      ? [
          `Calls flagged as ${leftOut.join(' or ')} were left out of the tables and tests, but not of the types and axes.`,
        ]
      : []),
    ...(earlier.length > 0 ? [`An earlier release of Pipit computed ${earlier.join(', and ')}.`] : []),
  ];
}

export function methodsFor(subject: Subject): { methods: string[]; references: string[] } {
  const { analysis } = subject;
  const tests = testMethodsFor(subject);
  const measuring =
    'Acoustic measurements were taken within the same band and each call’s marked box, if it had one, from the parts of each call that stood out from its background.';
  return {
    methods: [
      [
        ...originText(analysis),
        spectrogramsText(subject),
        ...provenanceText(subject),
        ...distanceText(analysis),
        typesText(analysis),
        ...(analysis.settings.method === 'paper' ? [manifoldText, denoisingText] : [denoisingText, manifoldText]).map(
          (text) => text(analysis),
        ),
        synthesisText(analysis),
        measuring,
        ...pitchAndSongsText(subject),
      ].join(' '),
      ...tests.methods,
    ],
    references: [
      ...tests.references,
      PAPER,
      ...(analysis.similarity?.distance === 'contour' ? [WARPING_REFERENCE] : []),
    ].sort(),
  };
}
