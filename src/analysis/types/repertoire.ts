// Whether more calls would bring more types.

/** The number of types heard after each call, in the order given. Unsorted calls, which have the name '', add none. */
export function accumulation(names: readonly string[]): number[] {
  const heard = new Set<string>();
  return names.map((name) => (name === '' ? heard : heard.add(name)).size);
}

export interface Repertoire {
  readonly calls: number;
  readonly types: number;
  readonly unsorted: number;
  /** How many calls it took to hear every type. */
  readonly callsNeeded: number;
  /** True if the second half of the calls brought no new type, and there are enough for that to mean something. */
  readonly levelled: boolean;
}

/** With fewer calls for each type, a second half with nothing new is too likely by chance. */
const CALLS_PER_TYPE = 10;

export function repertoireOf(names: readonly string[]): Repertoire {
  const curve = accumulation(names);
  const types = curve.at(-1) ?? 0;
  const callsNeeded = types > 0 ? curve.indexOf(types) + 1 : 0;
  const levelled = types > 0 && callsNeeded <= names.length / 2 && names.length >= CALLS_PER_TYPE * Math.max(types, 2);
  return { calls: names.length, types, unsorted: names.filter((name) => name === '').length, callsNeeded, levelled };
}
