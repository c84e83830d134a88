// Turns a table's rows into calls of the recordings they name.
import { Fault, problem } from '../annotations/problems.js';
import { tidy } from '../annotations/sheet/numbers.js';
import type { Annotation, AnnotationTable } from '../annotations/types.js';
import type { Problem } from '../core/errors.js';
import type { NewCall } from './call-ids.js';
import type { Recording } from './collection.js';
import { IMPORT_LIMITS } from './limits.js';
import { secondsOf, settingFor, type ChannelOptions } from './recordings.js';

export type Clock = 'real' | 'slowed';

export interface PlacingOptions extends ChannelOptions {
  /** Whether tables of time-expanded recordings describe the slowed file. Default: as their marks fit the sound. */
  readonly tableTime?: Clock;
  /** Added to every time in the tables. Default: 0. */
  readonly offsetSeconds?: number;
  /** Exceptions to `offsetSeconds`, by a recording's name or path. */
  readonly offsets?: Readonly<Record<string, number>>;
}

/** Rounding, or another MP3 decoder, can put the edge of a call this far outside its recording. */
export const OVERHANG_SECONDS = 0.06;

export function expansionOf({ info }: Recording): number {
  return Number(info.metadata.time_expansion ?? 1);
}

function showSeconds(value: number, other: number): string {
  return value.toFixed(value.toFixed(1) === other.toFixed(1) || Math.abs(value - other) < 1 ? 3 : 1);
}

function findFault(start: number, end: number, recording: Recording, isWindow: boolean): Fault | undefined {
  const length = secondsOf(recording);
  if (end === start) return new Fault(`it marks a point, at ${start} s. A call needs a start and a later end.`);
  if (start < -OVERHANG_SECONDS || end <= 0)
    return new Fault(`the call starts at ${start} s, before ${recording.name} does.`);
  // BirdNET pads its last window.
  if (start >= length || (end > length + OVERHANG_SECONDS && !isWindow))
    return new Fault(
      `the call ends at ${showSeconds(end, length)} s, but ${recording.name} is ${showSeconds(length, end)} s long.`,
    );
  if (end - start > IMPORT_LIMITS.callSeconds)
    return new Fault(
      `the call lasts ${(end - start).toFixed(1)} s, and the longest that Pipit takes is ${IMPORT_LIMITS.callSeconds} s.`,
    );
  return undefined;
}

/** `rows` all belong to `recording`. Each call keeps its row, for later messages. */
export function placeCalls(
  { file, format }: { readonly file: string; readonly format: AnnotationTable['format'] },
  rows: readonly Annotation[],
  recording: Recording,
  options: PlacingOptions,
  problems: Problem[],
): { row?: number; call: NewCall }[] {
  const { name, info } = recording;
  const slowdown = options.tableTime === 'slowed' ? expansionOf(recording) : 1;
  const offset = settingFor(options.offsets, recording) ?? options.offsetSeconds ?? 0;
  const toReal = (seconds: number): number =>
    slowdown === 1 && offset === 0 ? seconds : tidy(seconds / slowdown + offset);
  // Raven names a channel whether or not anyone chose it, so the user's choice comes first.
  const followsTable = info.channels > 1 && (settingFor(options.channels, recording) ?? options.channel) === undefined;

  return rows.flatMap(({ row, id, selection, lowHz, highHz, label, covariates, ...annotation }) => {
    const [start, end] = [toReal(annotation.startSeconds), toReal(annotation.endSeconds)];
    const channel = followsTable ? (annotation.channel ?? recording.channel) : recording.channel;
    let fault = findFault(start, end, recording, format === 'birdnet');
    if (channel >= info.channels)
      fault ??= new Fault(`the call is on channel ${channel + 1}, but ${name} has ${info.channels}.`);
    if ((lowHz ?? 0) * slowdown >= info.sampleRate / 2)
      fault ??= new Fault(
        `the call is above ${(lowHz ?? 0) * slowdown} Hz, but ${name} only reaches ${info.sampleRate / 2} Hz.`,
      );
    if (fault) return (problems.push(problem('skipped', file, row, fault.cause)), []);
    const call: NewCall = {
      id,
      recording: name,
      startSeconds: Math.max(0, start),
      endSeconds: Math.min(end, secondsOf(recording)),
      ...(lowHz !== undefined && { lowHz: lowHz * slowdown }),
      ...(highHz !== undefined && { highHz: Math.min(highHz * slowdown, info.sampleRate / 2) }),
      ...(channel !== recording.channel && { channel }),
      label,
      covariates: { ...(selection && { selection }), ...covariates },
    };
    return { row, call };
  });
}
