// Where to listen for a call that is marked already.
import type { Call, Recording } from '../collection/collection.js';
import { InputError } from '../core/errors.js';
import type { DetectionSettings, Stretch } from './types.js';

export function windowOf(call: Call, recordings: ReadonlyMap<string, Recording>): Stretch {
  const recording = recordings.get(call.recording);
  if (!recording)
    throw new InputError(`The call ${call.id} is in ${call.recording}, which is not among the recordings.`);
  return {
    recording: { ...recording, channel: call.channel ?? recording.channel },
    startSeconds: call.startSeconds,
    endSeconds: call.endSeconds,
  };
}

/** A band that the user drew is kept to. One that spans nearly everything, as BirdNET's does, says nothing. */
export function withinBand(settings: DetectionSettings, { lowHz = 0, highHz = Infinity }: Call): DetectionSettings {
  const band = { lowHz: Math.max(settings.lowHz, lowHz), highHz: Math.min(settings.highHz, highHz) };
  return band.lowHz < band.highHz
    ? { ...settings, ...band }
    : { ...settings, lowHz, highHz: Math.min(highHz, 2 * lowHz + settings.highHz) };
}
