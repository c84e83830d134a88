// A message is copied in one go, and the thread can do nothing else meanwhile. The results of a large collection would
// hold up the app for seconds, so their long lists travel apart, a slice at a time.
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { pacer } from '../src/core/pace.js';

/** Plain data whose long lists are empty. Their items wait at `port`, which has to be transferred with it. */
export interface Parcel {
  readonly value: unknown;
  readonly lists: readonly unknown[][];
  readonly items: number;
  readonly port: MessagePort;
}

/** A list is long from the first number of objects. A slice of the second takes a few milliseconds. */
const ITEMS = { long: 32, slice: 128 };

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const isListOfObjects = (value: unknown): value is unknown[] => Array.isArray(value) && isObject(value[0]);

/** A list of things that have such lists themselves, as models have, is looked into instead. */
const isLong = (list: readonly unknown[]): boolean =>
  list.length >= ITEMS.long && (ArrayBuffer.isView(list[0]) || !Object.values(list[0] as object).some(isListOfObjects));

/** Objects in different slices, or in a slice and outside, arrive as two copies where they were one. */
export async function wrap(whole: unknown): Promise<Parcel> {
  const [long, lists]: unknown[][][] = [[], []];
  const seen = new Map<object, unknown>();
  const emptied = (value: object): unknown => {
    if (isListOfObjects(value)) {
      if (!isLong(value)) return value.map(visit);
      long.push(value);
      return lists[lists.push([]) - 1];
    }
    if (Object.getPrototypeOf(value) !== Object.prototype) return value;
    return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, visit(inner)]));
  };
  const visit = (value: unknown): unknown => {
    if (!isObject(value)) return value;
    if (!seen.has(value)) seen.set(value, emptied(value));
    return seen.get(value);
  };
  const [value, { port1, port2 }, pause] = [visit(whole), new MessageChannel(), pacer()];
  for (const [number, list] of long.entries())
    for (let start = 0; start < list.length; start += ITEMS.slice) {
      port1.postMessage([number, list.slice(start, start + ITEMS.slice)]);
      await pause();
    }
  port1.close();
  return { value, lists, items: long.reduce((total, { length }) => total + length, 0), port: port2 };
}

export async function unwrap({ value, lists, items, port }: Parcel): Promise<unknown> {
  const pause = pacer();
  for (let left = items; left > 0; await pause()) {
    const [number, slice] = receiveMessageOnPort(port)?.message as [number, unknown[]];
    lists[number].push(...slice);
    left -= slice.length;
  }
  port.close();
  return value;
}
