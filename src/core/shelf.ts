// A season's sound does not fit in a laptop's memory. So it is put in files, and each clip is read when it is needed.
import { randomUUID } from 'node:crypto';
import { appendFileSync, closeSync, mkdirSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, explainFileError, InputError, messageOf } from './errors.js';

/** Where a piece of work may put sound. Whoever gives it removes the folder, which is made when first needed. */
export interface Shelf {
  readonly folder: string;
  /** Fewer samples than this, in all, stay in memory. */
  readonly fromSamples: number;
}

/** 64 MB. Most collections of notes stay under it, and so need no room on a disk. */
export const SHELVED_FROM_SAMPLES = 2 ** 24;

/** A run of 32-bit floats in a file. */
export interface Shelved {
  readonly shelvedIn: string;
  readonly byteOffset: number;
  readonly length: number;
}

export type Samples = Float32Array | Shelved;

/** A sound whose samples may lie on a shelf. */
export type Kept<Sound> = Omit<Sound, 'samples'> & { readonly samples: Samples };

export const isShelved = (value: unknown): value is Shelved =>
  typeof (value as Shelved | undefined)?.shelvedIn === 'string' && typeof (value as Shelved).length === 'number';

/** The folder for so many samples, or undefined where they stay in memory. */
export const folderFor = (samples: number, shelf: Shelf | undefined): string | undefined =>
  shelf && samples >= shelf.fromSamples ? shelf.folder : undefined;

/** The folder for what is made from these samples, which goes where they are. */
export const folderLike = (samples: Samples, shelf: Shelf | undefined): string | undefined =>
  isShelved(samples) ? shelf?.folder : undefined;

/** Keeps a copy of samples where any thread can read it. */
export type Keeper = (samples: Float32Array) => Samples;

/** It fills one new file in the folder. With no folder, it uses shared memory. */
export function keeperIn(folder: string | undefined): Keeper {
  const path = folder && join(folder, `${randomUUID()}.f32`);
  let end = 0;
  return (samples) => {
    if (!path) {
      const shared = new Float32Array(new SharedArrayBuffer(samples.byteLength));
      shared.set(samples);
      return shared;
    }
    try {
      if (end === 0) mkdirSync(folder, { recursive: true, mode: 0o700 });
      appendFileSync(path, new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
    } catch (error) {
      throw new InputError(`The calls' sound could not be kept in ${messageOf(explainFileError(folder, error))}`, {
        cause: error,
      });
    }
    end += samples.byteLength;
    return { shelvedIn: path, byteOffset: end - samples.byteLength, length: samples.length };
  };
}

export function readShelved({ shelvedIn, byteOffset, length }: Shelved, into: Float32Array): Float32Array {
  const gone = (): InputError =>
    new InputError(
      `${shelvedIn}, which held some calls' sound, is gone or cut short. Open the saved project again, or make a fresh map.`,
    );
  let file: number | undefined;
  try {
    file = openSync(shelvedIn, 'r');
    if (readSync(file, into, 0, 4 * length, byteOffset) < 4 * length) throw gone();
    return into;
  } catch (error) {
    throw codeOf(error) === 'ENOENT' ? gone() : explainFileError(shelvedIn, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** In memory, and only for reading. */
export const loaded = (samples: Samples): Float32Array =>
  isShelved(samples) ? readShelved(samples, new Float32Array(samples.length)) : samples;

export const inMemory = <Sound extends { readonly samples: Samples }>(
  sound: Sound,
): Sound & { readonly samples: Float32Array } => ({ ...sound, samples: loaded(sound.samples) });
