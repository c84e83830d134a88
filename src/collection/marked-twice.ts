// One sound that two people, or two tables, have marked a little differently. It must count once.
import { problem } from '../annotations/problems.js';
import { groupBy } from '../core/group.js';
import { plural } from '../core/words.js';
import type { ImportedCollection } from './collect.js';
import type { Call, Mark } from './collection.js';
import { areDifferent, voicesOf } from './voices.js';

type Boxed = Mark & Pick<Call, 'lowHz' | 'highHz' | 'channel'>;

/** Two people's marks of one note share more of their joint length than this, and neighbouring notes far less. */
const SHARED_LENGTH = 0.5;
/** A column that says whose mark it is. */
const MARKER =
  /^(tier|annotat(or|ed)|observer|analyst|scorer|coder|rater|reviewer|labell?(er|ed)|mark(er|ed)|person|user)/i;

export function shareTime(a: Mark, b: Mark): boolean {
  const common = Math.min(a.endSeconds, b.endSeconds) - Math.max(a.startSeconds, b.startSeconds);
  return common > SHARED_LENGTH * (Math.max(a.endSeconds, b.endSeconds) - Math.min(a.startSeconds, b.startSeconds));
}

/** Whether half of the narrower band lies in the other. A mark with no band has them all. */
export function shareBand(a: Boxed, b: Boxed): boolean {
  const [[lowA, highA], [lowB, highB]] = [a, b].map(({ lowHz = 0, highHz = Infinity }) => [lowHz, highHz]);
  return Math.min(highA, highB) - Math.max(lowA, lowB) >= Math.min(highA - lowA, highB - lowB) / 2;
}

/** Pairs of indices, the lower first, of marks on one sound that are not said to be of different birds. */
export function twinsAmong(calls: readonly Call[]): [first: number, second: number][] {
  const voices = voicesOf(calls);
  const pairs: [number, number][] = [];
  for (const own of groupBy([...calls.keys()], (i) => `${calls[i].channel} ${calls[i].recording}`).values()) {
    own.sort((a, b) => calls[a].startSeconds - calls[b].startSeconds);
    own.forEach((a, at) => {
      const middle = (calls[a].startSeconds + calls[a].endSeconds) / 2;
      for (let next = at + 1; calls[own[next]]?.startSeconds < middle; next++) {
        const b = own[next];
        if (!shareTime(calls[a], calls[b]) || !shareBand(calls[a], calls[b]) || areDifferent(voices[a], voices[b]))
          continue;
        pairs.push(a < b ? [a, b] : [b, a]);
        // Its further twins are found through this one.
        if (calls[a].label === calls[b].label) break;
      }
    });
  }
  return pairs;
}

/**
 * Keeps the first mark of each sound. Marks with different labels may be two birds at once, so they count as one only
 * between two tables or markers that mostly mark the same sounds. `tableOf` gives each call's table by its id.
 */
export function markedOnce(collection: ImportedCollection, tableOf: ReadonlyMap<string, string>): ImportedCollection {
  const loose = new Set(collection.looseCallIds);
  const calls = collection.calls.filter(({ id }) => !loose.has(id));
  const twins = twinsAmong(calls);
  if (twins.length === 0) return collection;
  const sources = calls.map(({ id, recording, covariates }) =>
    JSON.stringify([recording, tableOf.get(id), Object.entries(covariates).filter(([name]) => MARKER.test(name))]),
  );
  const sizes = groupBy(sources, (source) => source);
  const repeats = [...groupBy(twins, ([a, b]) => sources[a] + sources[b]).values()].flatMap((pairs) => {
    const [first, second] = pairs[0].map((call) => sources[call]);
    const fewer = Math.min(...[first, second].map((source) => sizes.get(source)?.length ?? 0));
    const isSecondOpinion = first !== second && pairs.length > Math.max(1, fewer / 2);
    return pairs.filter(([a, b]) => isSecondOpinion || calls[a].label === calls[b].label);
  });
  const firstOf = new Map(repeats.map(([a, b]) => [calls[b], calls[a]]));
  const problems = [...groupBy([...firstOf], ([{ id }]) => tableOf.get(id) ?? '')].map(([table, own]) => {
    const [[again, first]] = own;
    const disputed = own.filter(([a, b]) => a.label !== b.label).length;
    const cause =
      `${plural(own.length, 'sound')} ${own.length === 1 ? 'was' : 'were'} marked twice, such as that at ${again.startSeconds} s in ${again.recording}, ` +
      `which ${tableOf.get(first.id) === table ? 'an earlier row' : tableOf.get(first.id)} has too. Each counts once, as it was first marked.` +
      (disputed > 0 ? ` The labels differ for ${disputed}.` : '');
    return problem('warning', table, undefined, cause);
  });
  const kept = collection.calls.filter((call) => !firstOf.has(call));
  return { ...collection, calls: kept, problems: [...collection.problems, ...problems] };
}
