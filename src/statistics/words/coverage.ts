// How many of a comparison's calls a measurement rests on.
import { SONG_TITLES } from '../../analysis/measurements/names.js';
import { plural } from '../../core/words.js';
import { count, inWords } from '../format.js';
import type { Effect, Unworded } from '../types.js';

/** A few faint calls go unmeasured in most collections. Below this share, those that are left may be unlike the rest. */
const NEARLY_ALL = 0.9;

const callsIn = ({ values }: Unworded): number => values.filter((value) => value !== null).length;

/** A song's measurement counts once, and not once for each of its notes. */
const isOfSongs = ({ name }: Effect): boolean => Object.hasOwn(SONG_TITLES, name);

export const mostCallsLack = (effect: Effect, comparison: Unworded): boolean =>
  !isOfSongs(effect) && 2 * effect.calls < callsIn(comparison);

/** `measured in only 105 of the 340 calls`. Empty where nearly all have the measurement. */
export function coverageText(effect: Effect, comparison: Unworded): string {
  const all = callsIn(comparison);
  if (effect.calls >= NEARLY_ALL * all) return '';
  return `measured in ${isOfSongs(effect) ? plural(effect.calls, 'song') : `only ${count(effect.calls)} of the ${count(all)} calls`}`;
}

/** A measurement within a sentence, with its coverage in brackets where that is short. */
export function measurementName(effect: Effect, comparison: Unworded): string {
  const coverage = coverageText(effect, comparison);
  return `${inWords(effect.title)}${coverage && ` (${coverage})`}`;
}
