// How large a repertoire is, and whether more calls would bring more types.
import { plural } from '../../core/words.js';

/** The number of types heard after each call, in the order given. Unsorted calls, which have the name '', add none. */
export function accumulation(names: readonly string[]): number[] {
  const heard = new Set<string>();
  return names.map((name) => (name === '' ? heard : heard.add(name)).size);
}

/** One call, in the order sung. */
export interface Heard {
  readonly name: string;
  /** Its song, if it is a note of one. */
  readonly song?: string;
  /** Who made it, if that is known. */
  readonly bird?: string;
  /** Whether its type holds calls that are unlike each other. */
  readonly lumped?: boolean;
}

export interface Repertoire {
  readonly calls: number;
  readonly types: number;
  readonly unsorted: number;
  readonly lumped: number;
  /** The share of the calls that are of a type. */
  readonly covered: number;
  /** How many birds are named. With two or more, the estimate is of the kinds that such birds have between them. */
  readonly birds: number;
  /** The types that were heard from only one of several birds, or else in only one bout. */
  readonly heardOnce: number;
  /** All the kinds that there are, heard or not, with a 95% interval. Each unsorted call counts as a kind of its own. */
  readonly estimate: { readonly kinds: number; readonly low: number; readonly high: number };
  /** How many calls it took to hear every type. */
  readonly callsNeeded: number;
  /** True if the second half brought no new type, there are enough calls for that to mean something, nearly all are soundly sorted, and more birds would add none. */
  readonly levelled: boolean;
}

/** With fewer calls for each type, a second half with nothing new is too likely by chance. */
const CALLS_PER_TYPE = 10;
/** Well-known repertoires leave up to this share of their calls unsorted, as misfits and overlaps. */
const MOST_UNSORTED = 0.02;
/** A lump may hide any number of types, so more than this share of the calls in lumps leaves the count open. */
const MOST_LUMPED = 0.05;

/**
 * On how many occasions each kind was heard. Among several birds each bird is one occasion, since it keeps to its own
 * types however long it is recorded. Otherwise each bout is one: a song, or repeats in a row.
 */
function occasionsOf(heard: readonly Heard[], byBird: boolean): number[] {
  const occasions = new Map<string | number, Set<string | number>>();
  let run = 0;
  heard.forEach(({ name, song, bird }, call) => {
    if (name !== heard[call - 1]?.name) run++;
    const kind = name === '' ? call : name;
    const own = occasions.get(kind) ?? new Set();
    if (!byBird) own.add(song ?? run);
    else if (bird) own.add(bird);
    occasions.set(kind, own);
  });
  // A kind that only unknown birds made was still heard.
  return Array.from(occasions.values(), ({ size }) => Math.max(size, 1));
}

/**
 * Chao's lower bound (Chao, 1987), in its form that is corrected for bias, with the log-normal interval. Given the
 * number of `samples` that each kind could have been heard in, it is the form for incidence, Chao2.
 */
export function chaoEstimate(occasions: readonly number[], samples: number = Infinity): Repertoire['estimate'] {
  const [once, twice] = [1, 2].map((times) => occasions.filter((count) => count === times).length);
  const shrink = 1 - 1 / samples;
  const unheard = (shrink * once * (once - 1)) / (2 * (twice + 1));
  const variance =
    unheard +
    (shrink ** 2 * once * (2 * once - 1) ** 2) / (4 * (twice + 1) ** 2) +
    (shrink ** 2 * once ** 2 * twice * (once - 1) ** 2) / (4 * (twice + 1) ** 4);
  const factor = unheard > 0 ? Math.exp(1.96 * Math.sqrt(Math.log(1 + variance / unheard ** 2))) : 1;
  const [kinds, low, high] = [1, 1 / factor, factor].map((times) => occasions.length + times * unheard);
  return { kinds, low, high };
}

export function repertoireOf(heard: readonly Heard[]): Repertoire {
  const curve = accumulation(heard.map(({ name }) => name));
  const [calls, types] = [heard.length, curve.at(-1) ?? 0];
  const callsNeeded = types > 0 ? curve.indexOf(types) + 1 : 0;
  const unsorted = heard.filter(({ name }) => name === '').length;
  const lumped = heard.filter((call) => call.lumped).length;
  const birds = new Set(heard.flatMap(({ bird }) => bird || [])).size;
  const occasions = occasionsOf(heard, birds > 1);
  const heardOnce = occasions.filter((count) => count === 1).length - unsorted;
  const levelled =
    // Birds that were recorded in turns level the curve early, even if each has types of its own.
    (birds < 2 || heardOnce < 2) &&
    types > 0 &&
    callsNeeded <= calls / 2 &&
    calls >= CALLS_PER_TYPE * Math.max(types, 2) &&
    unsorted <= MOST_UNSORTED * calls &&
    lumped <= MOST_LUMPED * calls;
  const estimate = chaoEstimate(occasions, birds > 1 ? birds : Infinity);
  return {
    calls,
    types,
    unsorted,
    lumped,
    covered: 1 - unsorted / calls,
    birds,
    heardOnce,
    estimate,
    callsNeeded,
    levelled,
  };
}

/** Says what the estimate rests on, and whose types it counts. */
function estimateText({ types, unsorted, birds, heardOnce, estimate }: Repertoire): string[] {
  const [kinds, low, high] = [estimate.kinds, estimate.low, estimate.high].map((value) =>
    Math.round(value).toLocaleString('en'),
  );
  // Where nothing recurs, no number of kinds is too large to fit.
  const isOpen = heardOnce === types && types + unsorted > 1;
  const range = isOpen ? ', with no upper limit' : low === high ? '' : ` (95% interval ${low} to ${high})`;
  const outcome = `${Math.round(estimate.kinds) > types ? 'bring the count to' : 'leave the count at'} about ${kinds} ${kinds === '1' ? 'type' : 'types'}`;
  const once = `${heardOnce === 0 ? 'No type' : plural(heardOnce, 'type')} ${heardOnce > 1 ? 'were each' : 'was'} heard`;
  const bound = `That is a lower bound${unsorted > 0 ? ', unless the lone calls are other sounds or spoilt ones: each counts as a type' : ''}.`;
  const [basis, total, whose] =
    birds > 1
      ? [
          `${once} from only one of the ${plural(birds, 'bird')}.`,
          `Recording many more birds would ${outcome} among them all${range}.`,
          'It is not the repertoire of one bird.',
        ]
      : [
          `${once} in only one bout (one song, or one run of repeats, however long).`,
          `Recording many more bouts would ${outcome}${range}.`,
          birds === 0 && 'If several birds were recorded, it counts all their types, and is not the repertoire of one.',
        ];
  return [types > 0 && basis, total, bound, whose].filter((sentence) => sentence !== false);
}

/** What the report and the app say of it. */
export function repertoireText(repertoire: Repertoire): string {
  const { calls, types, unsorted, lumped, covered, callsNeeded, levelled } = repertoire;
  const share = unsorted === 0 ? 'all' : `${Math.min(Math.round(100 * covered), 99)}%`;
  return [
    types === 0
      ? `None of the ${plural(calls, 'call')} is like another, so there are no types.`
      : `${plural(types, 'type')} ${types === 1 ? 'covers' : 'cover'} ${share} of the ${plural(calls, 'call')}.`,
    types > 0 && unsorted > 0 && `${plural(unsorted, 'call')} ${unsorted === 1 ? 'is' : 'are'} like no other.`,
    levelled
      ? `Every type had been heard after ${plural(callsNeeded, 'call')}, so the curve has levelled off, and few common types can be missing.`
      : 'The repertoire cannot be taken as complete.',
    lumped > 0 && `${plural(lumped, 'call')} lie in types whose calls differ widely, and which may each be several.`,
    ...estimateText(repertoire),
  ]
    .filter((sentence) => sentence !== false)
    .join(' ');
}
