// Two birds may share a song, and then lie as near each other as one bird's far songs lie to its near ones. But one
// bird's songs run into each other, and the other's are an island: they are nearest only among themselves.
import { groupBy } from '../../core/group.js';
import { cholesky, choleskySolve } from '../../numerics/cholesky.js';
import { zeros } from '../../numerics/matrix.js';
import { nearestAmong } from '../../numerics/nearest.js';
import { mean } from '../../numerics/summary.js';
import type { Lesson } from './types.js';

/** With three links a bird's own songs fell apart, and with five two birds ran together. They are sought among `tried`. */
const LINKS = { each: 4, tried: 40 };
/** A walk along the links lasts about as many steps as its type has calls, over this. So it crosses a type of any size. */
const HASTE = 1.5;
/** In a smaller type, one bout of a known bird's songs often made an island. A larger takes too long. */
const TYPE_CALLS = { fewest: 30, most: 600 };

/** How well a call is tied to some examples, as a share of how well to its own neighbours. Undefined where unknown. */
export type Tie = (call: number, examples: readonly number[]) => number | undefined;

/** By the regularised Laplacian kernel (Smola and Kondor, 2003). */
function tieWithin(members: readonly number[], { features, recordings }: Lesson): Tie {
  const [count, places] = [members.length, new Map(members.map((call, place) => [call, place]))];
  // Any one recording would be an island, so links to others come first.
  const links = nearestAmong(features, members, members, LINKS.tried).map(({ rows: calls }, place) => {
    const isAlongside = (call: number): number => Number(recordings[call] === recordings[members[place]]);
    const nearest = calls.toSorted((a, b) => isAlongside(a) - isAlongside(b)).slice(0, LINKS.each);
    return nearest.map((call) => places.get(call) as number);
  });
  const [laplacian, identity] = [zeros(count, count), zeros(count, count)];
  links.forEach((others, a) => {
    identity.data[a * (count + 1)] = 1;
    for (const b of others) {
      for (const end of [a, b]) laplacian.data[end * (count + 1)] += 1 + HASTE / count;
      laplacian.data[a * count + b] = --laplacian.data[b * count + a];
    }
  });
  const { data } = choleskySolve(cholesky(laplacian), identity);
  const tie = (a: number, b: number): number => data[a * count + b] / Math.sqrt(data[b * (count + 1)]);
  return (call, examples) => {
    const [from, to] = [places.get(call) as number, examples.flatMap((example) => places.get(example) ?? [])];
    if (to.length === 0) return undefined;
    return Math.max(...to.map((example) => tie(from, example))) / mean(links[from].map((other) => tie(from, other)));
  };
}

export function tiesOf(lesson: Lesson): Tie {
  const { types } = lesson;
  const [members, found] = [groupBy(types.keys(), (call) => types[call]), new Map<string, Tie>()];
  return (call, examples) => {
    const own = members.get(types[call]) ?? [];
    // One bird's note comes in variants that are islands too.
    if (!lesson.areSongs || !types[call] || own.length < TYPE_CALLS.fewest || own.length > TYPE_CALLS.most)
      return undefined;
    if (!found.has(types[call])) found.set(types[call], tieWithin(own, lesson));
    return found.get(types[call])?.(call, examples);
  };
}
