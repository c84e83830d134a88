// Moves a recording's calls in time, to correct a table made with another decoder.
import { secondsOf } from '../collection/recordings.js';
import { InputError } from '../core/errors.js';
import type { Project, ProjectCall, ProjectRecording } from './project.js';

/** To the nanosecond, so that an offset and its reverse give back 0.1, and not 0.10000000000000003. */
const tidy = (seconds: number): number => Number(seconds.toFixed(9));

/** Gives nothing where the call would leave its recording. What sticks out is cut off, and remembered. */
export function shiftCall(call: ProjectCall, seconds: number, recording: ProjectRecording): ProjectCall | undefined {
  const total = secondsOf(recording);
  const { before = 0, after = 0 } = call.cutOffSeconds ?? {};
  // An edge that has since been moved off the recording's end has nothing beyond it.
  const start = tidy(call.startSeconds - (call.startSeconds === 0 ? before : 0) + seconds);
  const end = tidy(call.endSeconds + (call.endSeconds === total ? after : 0) + seconds);
  if (end <= 0 || start >= total) return undefined;
  const cutOff = { before: Math.max(0, -start), after: Math.max(0, tidy(end - total)) };
  return {
    ...call,
    startSeconds: Math.max(0, start),
    endSeconds: Math.min(total, end),
    cutOffSeconds: cutOff.before + cutOff.after > 0 ? cutOff : undefined,
    contour: call.contour && { ...call.contour, startSeconds: tidy(call.contour.startSeconds + seconds) },
  };
}

export function setOffset(project: Project, recording: ProjectRecording, offsetSeconds: number): Project {
  const shift = offsetSeconds - (recording.offsetSeconds ?? 0);
  const calls = project.calls.map((call) => {
    const moved = call.recording === recording.name && shift !== 0 ? shiftCall(call, shift, recording) : call;
    if (moved) return moved;
    throw new InputError(`An offset of ${offsetSeconds} s would move call ${call.id} out of ${recording.name}.`);
  });
  const recordings = project.recordings.map((old) => (old === recording ? { ...old, offsetSeconds } : old));
  return { ...project, recordings, calls };
}
