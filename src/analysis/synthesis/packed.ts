// A model's synthetic calls, as three arrays. A large collection has hundreds of thousands, and as objects they would
// take three times the memory, and be copied whenever their model went to another thread.
import type { Range } from '../../core/tasks.js';
import { sum } from '../../numerics/summary.js';
import type { PackedCalls, SyntheticCall } from './types.js';

/** A project holds the packed values, so these orders are part of its format. */
const NUMBERS = ['around', 'nearest', 'nearestDistance', 'uncertainty'] as const;
const OWN_LISTS = ['scores', 'diffusion'] as const;
const BLEND_LISTS = ['calls', 'weights', 'point', 'correction', 'scores', 'warpWeights'] as const;
/** In place of a length. */
const ABSENT = -1;

const decoder = new TextDecoder();

export const countOf = ({ starts }: PackedCalls): number => starts.length / 2 - 1;

/** The calls must be in the order of `around`. */
export function pack(calls: readonly SyntheticCall[]): PackedCalls {
  const [values, starts]: number[][] = [[], [0, 0]];
  for (const call of calls) {
    for (const name of NUMBERS) values.push(call[name]);
    for (const list of [...OWN_LISTS.map((name) => call[name]), ...BLEND_LISTS.map((name) => call.blend[name])])
      values.push(list?.length ?? ABSENT, ...(list ?? []));
    starts.push(values.length, starts[starts.length - 1] + Buffer.byteLength(call.id));
  }
  const ids = new TextEncoder().encode(calls.map(({ id }) => id).join(''));
  return { values: Float64Array.from(values), ids, starts: Uint32Array.from(starts) };
}

/** One after another, in shared memory. */
export function joinPacks(packs: readonly PackedCalls[]): PackedCalls {
  const room = (bytesOf: (one: PackedCalls) => number, more = 0): SharedArrayBuffer =>
    new SharedArrayBuffer(sum(packs.map(bytesOf)) + more);
  const values = new Float64Array(room((one) => one.values.byteLength));
  const ids = new Uint8Array(room((one) => one.ids.length));
  const starts = new Uint32Array(room((one) => 8 * countOf(one), 8));
  let at = 0;
  for (const one of packs) {
    const before = [starts[at], starts[at + 1]];
    values.set(one.values, before[0]);
    ids.set(one.ids, before[1]);
    for (let i = 2; i < one.starts.length; i++) starts[at + i] = before[i % 2] + one.starts[i];
    at += 2 * countOf(one);
  }
  return { values, ids, starts };
}

export const aroundAt = ({ values, starts }: PackedCalls, index: number): number => values[starts[2 * index]];

/** All but the id, which takes as long to read as the rest. */
export function unnamedAt({ values, starts }: PackedCalls, index: number): Omit<SyntheticCall, 'id'> {
  let at = starts[2 * index];
  const end = starts[2 * index + 2];
  const next = (): number => values[at++];
  const list = (): number[] | undefined => {
    const length = Math.min(next(), end - at);
    if (!(length >= 0)) return undefined;
    const items: number[] = [];
    while (items.length < length) items.push(next());
    return items;
  };
  const [around, nearest, nearestDistance, uncertainty] = NUMBERS.map(next);
  const [scores = [], diffusion = []] = OWN_LISTS.map(list);
  const blend: Partial<Record<(typeof BLEND_LISTS)[number], number[]>> = {};
  for (const name of BLEND_LISTS) {
    const items = list();
    if (items) blend[name] = items;
  }
  return { blend: blend as SyntheticCall['blend'], around, nearest, nearestDistance, uncertainty, scores, diffusion };
}

export const idAt = ({ ids, starts }: PackedCalls, index: number): string =>
  decoder.decode(ids.slice(starts[2 * index + 1], starts[2 * index + 3]));

export const callAt = (packed: PackedCalls, index: number): SyntheticCall =>
  Object.assign(unnamedAt(packed, index), { id: idAt(packed, index) });

export const unpack = (
  packed: PackedCalls,
  { start, end }: Range = { start: 0, end: countOf(packed) },
): SyntheticCall[] => Array.from({ length: end - start }, (_, i) => callAt(packed, start + i));

/** Those that were made around one of the model's calls. */
export function rangeAround(packed: PackedCalls, call: number): Range {
  const [start, end] = [call, call + 1].map((wanted) => {
    let [low, high] = [0, countOf(packed)];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (aroundAt(packed, middle) < wanted) low = middle + 1;
      else high = middle;
    }
    return low;
  });
  return { start, end };
}
