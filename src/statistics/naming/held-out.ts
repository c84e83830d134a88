// Which examples a call that has a value may not draw on, when it is tested.
import { groupBy } from '../../core/group.js';
import type { HeldOut, Lesson } from './types.js';

export type Bar = (call: number, example: number) => boolean;

/** `unitOf` numbers the calls that are named together. A visit is one bird's, so others' calls of that day stay in. */
export function barsOf({ values, recordings, visits }: Lesson, unitOf: readonly number[]): Record<HeldOut, Bar> {
  const inRecording: Bar = (call, example) => recordings[call] === recordings[example];
  return {
    visits: (call, example) =>
      inRecording(call, example) ||
      (values[call] === values[example] && (visits[call] === visits[example] || !visits[call] || !visits[example])),
    recordings: inRecording,
    calls: (call, example) => unitOf[call] === unitOf[example],
  };
}

export function heldOutOf({ values, recordings, visits }: Lesson): HeldOut {
  const named = groupBy(values.keys(), (call) => values[call]);
  named.delete('');
  const mostHaveTwo = (units: readonly string[]): boolean =>
    2 * [...named.values()].filter((own) => new Set(own.flatMap((call) => units[call] || [])).size > 1).length >
    named.size;
  return !mostHaveTwo(recordings) ? 'calls' : mostHaveTwo(visits) ? 'visits' : 'recordings';
}
