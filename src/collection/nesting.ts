// Tables that mark a song and also the notes in it, or bouts, songs, phrases and notes.
import { groupBy } from '../core/group.js';
import type { Call, Mark } from './collection.js';
import { shareBand, shareTime } from './marked-twice.js';
import { areDifferent, voicesOf } from './voices.js';

/** A mark that is not analysed is known only by its place. */
type Marked = Mark & Partial<Call>;

export interface Nesting {
  /** The indices of the marks above the lowest level. */
  readonly wholes: ReadonlySet<number>;
  /** Those of them that are songs, and not bouts or phrases. */
  readonly songs: ReadonlySet<number>;
  /** For each mark that lies in a song, that song's index. */
  readonly songOf: ReadonlyMap<number, number>;
}

/** A song's mark is mostly filled from its first note to its last. Two chance calls under a long one seldom do that. */
const FILLED = 0.5;
/** A mark that is this many times as long as any note in a song is a song whose notes were not marked. */
const LONGER = 1.5;
const SONG_NAME = /song|motif|strophe/i;

const lengthOf = ({ startSeconds, endSeconds }: Mark): number => endSeconds - startSeconds;
const middleOf = ({ startSeconds, endSeconds }: Mark): number => (startSeconds + endSeconds) / 2;
const kindOf = ({ label = '', covariates }: Marked): string => covariates?.tier ?? label;

/** For each mark that is made of two or more others in a row, those others. */
function partsOf(marks: readonly Marked[], bird?: string): Map<number, number[]> {
  const voices = voicesOf(
    marks.map(({ covariates = {} }) => ({ covariates })),
    bird,
  );
  const parts = new Map<number, number[]>();
  for (const own of groupBy([...marks.keys()], (i) => marks[i].recording).values()) {
    own.sort((a, b) => middleOf(marks[a]) - middleOf(marks[b]));
    own.forEach((whole, at) => {
      const outer = marks[whole];
      let [first, end] = [at, at + 1];
      while (first > 0 && middleOf(marks[own[first - 1]]) > outer.startSeconds) first--;
      while (end < own.length && middleOf(marks[own[end]]) < outer.endSeconds) end++;
      const isPart = (part: number, inner: Marked = marks[part]): boolean =>
        lengthOf(inner) < 0.8 * lengthOf(outer) &&
        Math.max(outer.startSeconds - inner.startSeconds, inner.endSeconds - outer.endSeconds) < lengthOf(inner) / 3 &&
        inner.channel === outer.channel &&
        shareBand(inner, outer) &&
        !areDifferent(voices[part], voices[whole]);
      const inside = own.slice(first, end).filter((part) => isPart(part));
      if (inside.length < 2) return;
      const [head, tail] = [marks[inside[0]], marks[inside[inside.length - 1]]];
      if (!shareTime(head, tail) && tail.endSeconds - head.startSeconds >= FILLED * lengthOf(outer))
        parts.set(whole, inside);
    });
  }
  return parts;
}

/** Undefined where the marks are of one level. */
export function nestingOf(marks: readonly Marked[], bird?: string): Nesting | undefined {
  const parts = partsOf(marks, bird);
  const notes = new Set([...parts.values()].flat().filter((part) => !parts.has(part)));
  const noteKinds = new Set([...notes].map((note) => kindOf(marks[note])));
  const isNamed = (mark: number): boolean => SONG_NAME.test(kindOf(marks[mark])) && !noteKinds.has(kindOf(marks[mark]));
  // In a chorus, a long call lies over short ones now and then. People who mark two levels do so for most notes.
  const used = new Set([...parts.keys()].map((whole) => marks[whole].recording));
  const others = marks.filter(({ recording }, mark) => used.has(recording) && !parts.has(mark)).length;
  if (parts.size === 0 || (2 * notes.size < others && ![...parts.keys()].every(isNamed))) return undefined;
  const wholeKinds = new Set(
    [...parts.keys()].map((whole) => kindOf(marks[whole])).filter((kind) => !noteKinds.has(kind)),
  );
  const longest = [...notes].reduce((most, note) => Math.max(most, lengthOf(marks[note])), 0);
  const wholes = [...marks.keys()].filter(
    (mark) =>
      parts.has(mark) ||
      (wholeKinds.has(kindOf(marks[mark])) && marks[mark].label !== undefined) ||
      (!notes.has(mark) && lengthOf(marks[mark]) > LONGER * longest && !noteKinds.has(kindOf(marks[mark]) || '\0')),
  );
  const inner = new Set([...parts.values()].flat());
  const songs = wholes.some(isNamed) ? wholes.filter(isNamed) : wholes.filter((whole) => !inner.has(whole));
  const songOf = new Map(songs.flatMap((song) => (parts.get(song) ?? []).map((part) => [part, song] as const)));
  return { wholes: new Set(wholes), songs: new Set(songs), songOf };
}
