// Gives each type its place in the palette. It is the place of its name in the project's list of names, which every
// correction keeps in order, or else its number. So a type has one colour for as long as the project lasts.
import type { Overview } from '../analysis.js';
import { freshNames, type CallType } from './names.js';

type Listed = Pick<Overview, 'origin' | 'settings'>;

/** The types' names, each at its place. The unsorted calls have none. */
export function paletteOf(types: readonly CallType[], { origin, settings }: Listed): (string | undefined)[] {
  const present = new Set(types.map(({ name }) => name));
  const places = (origin?.typeNames ?? []).map((name) => (present.has(name) ? name : undefined));
  const numberOf = (name: string): number =>
    settings.types === 'labels' ? 0 : Number(/^T(\d{1,4})$/.exec(name)?.[1] ?? 0);
  // In the order in which they came, so that one from later recordings displaces none.
  const unlisted = types
    .filter(({ name }) => name && !places.includes(name))
    .sort((a, b) => numberOf(a.name) - numberOf(b.name) || a.members[0] - b.members[0]);
  for (const { name } of unlisted) {
    let place = numberOf(name) - 1;
    if (place < 0 || places[place]) for (place = 0; places[place];) place++;
    places[place] = name;
  }
  return Array.from({ length: places.findLastIndex(Boolean) + 1 }, (_, place) => places[place]);
}

/**
 * The list of names that keeps every type in its place when calls go `to` a type, which may be new, or the new name of
 * the type `renamed`. Names that no type has now fill the gaps, and then follow.
 */
export function namesByPlace(types: readonly CallType[], listed: Listed, to: string, renamed?: string): string[] {
  const before = paletteOf(types, listed);
  const after = before.map((name) => (renamed && name === renamed ? to : name));
  if (to && !after.includes(to)) after[[...after, undefined].indexOf(undefined)] = to;
  const all = [...new Set([...(listed.origin?.typeNames ?? []), ...before, ...after])].flatMap((name) => name ?? []);
  const [former, unused] = [all.filter((name) => !after.includes(name)), freshNames(all)];
  return [...after.map((name) => name ?? former.shift() ?? unused.next().value), ...former];
}
