import { encodeWav } from '../audio/encode-wav.js';
import type { Sound } from '../audio/types.js';

/** Marked in the two places that audio editors and bioacoustics tools read, so that renaming the file hides nothing. */
export function syntheticWav(sound: Sound, id: string, bits?: 16): Uint8Array<ArrayBuffer> {
  const note = `SYNTHETIC call ${id}, made by Pipit. Not a recording: no animal made this sound.`;
  return encodeWav(sound, { comment: note, guano: { Note: note, 'Pipit|Synthetic': 'true' } }, bits);
}
