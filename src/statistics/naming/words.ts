// What is said of a naming.
import { plural } from '../../core/words.js';
import { percent } from '../format.js';
import type { Lesson, Naming, Recognition, Trust } from './types.js';

/** The background is a danger once it does this share of what there is to do beyond chance. */
const TELLING_BACKGROUND = 0.4;
/** Calls that beat chance by less than this share of what there is to do hardly tell the names apart. */
const WEAK = 0.5;
/** With a smaller share of strangers refused, a count of them is plainly too low. */
const FEW_REFUSED = 0.7;

const beyondChance = (accuracy: number, { chance }: Trust): number => (accuracy - chance) / (1 - chance || 1);

function aboutTrust(trust: Trust, { names, bySong }: Recognition): string[] {
  const unit = trust.heldOut === 'calls' ? `one ${bySong ? 'song' : 'call'} at a time` : `whole ${trust.heldOut}`;
  const wrong = Math.max(1 - trust.accuracy - trust.refused, 0);
  const rest = trust.accuracy < 1 ? `, ${percent(wrong)} another and ${percent(trust.refused)} none` : '';
  const tested = `With ${unit} held out, ${percent(trust.accuracy)} of ${plural(trust.tested, 'known call')} got their own name${rest}.`;
  if (names.length < 2) return [tested];
  return [
    `${tested} Always giving the commonest name would get ${percent(trust.chance)} right.`,
    `Had their own name been unknown, ${percent(trust.strangersRefused)} would have been taken for strangers.`,
  ];
}

function cautions(column: string, { names, trust }: Recognition): string[] {
  if (!trust)
    return [
      `The predictions of ${column} are untested, and their probabilities are rough. A test needs two calls of one name that were named without Pipit's help.`,
    ];
  const untested = names.filter((_, name) => trust.confusion[name].every((count) => count === 0));
  const several = trust.chance < 1;
  return [
    trust.heldOut === 'calls' &&
      `Most values of ${column} are known from one recording each, so the accuracy and the probabilities may be too high for other recordings. Name a few calls from a second.`,
    untested.length > 0 &&
      `The accuracy leaves out ${plural(untested.length, 'name')} (${untested.slice(0, 3).join(', ')}${untested.length > 3 ? ', …' : ''}), known from too few ${trust.heldOut} to test.`,
    several &&
      beyondChance(trust.background, trust) >= TELLING_BACKGROUND &&
      `The background alone gives the right ${column} for ${percent(trust.background)} of the known calls. So the accuracy may owe something to the place or the recorder, and may not hold for a bird that has moved.`,
    several &&
      beyondChance(trust.accuracy, trust) < WEAK &&
      `These calls say little about ${column}. Do not rely on the predictions.`,
    several &&
      trust.strangersRefused < FEW_REFUSED &&
      `Different values of ${column} have much the same calls, so a stranger will often be given a known name.`,
  ].filter((text) => text !== false);
}

/** `values` are those of the calls to speak of, which come first. */
export function wordsFor(
  column: string,
  recognition: Recognition,
  values: Lesson['values'],
): Pick<Naming, 'summary' | 'warnings'> {
  const { names, predictions, bySong, trust } = recognition;
  const asked = predictions.filter((_, call) => values[call] === '');
  const strangers = asked.filter(({ name }) => !name);
  const groups = new Set(strangers.flatMap(({ stranger }) => stranger ?? [])).size;
  const alone = strangers.filter(({ stranger }) => !stranger).length;
  const summary = [
    asked.length === 0
      ? `Every call has a value of ${column}, so there is none to name.`
      : `Of ${plural(asked.length, 'call')} with no ${column}, ${asked.length - strangers.length} got ${names.length > 1 ? `one of the ${names.length} known names` : 'the one known name'}.`,
    strangers.length > 0 &&
      `The strangers (${strangers.length}) fall into ${plural(groups, 'group')}${alone > 0 ? `, with ${alone} left over` : ''}. A group is a kind of sound: one bird may have several, and two may share one.`,
    bySong && 'The notes of each song were named together.',
    ...(trust ? aboutTrust(trust, recognition) : []),
  ].filter((text) => text !== false);
  return { summary, warnings: cautions(column, recognition) };
}
