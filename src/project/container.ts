// The bytes of a .pipit file, as docs/projects.md lays them out. It stores any plain data with typed arrays in it.
import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { explainFileError, InputError } from '../core/errors.js';
import { folderFor, isShelved, keeperIn, loaded, type Shelf, type Shelved } from '../core/shelf.js';
import { writeAtomically } from './atomic-write.js';
import { ARRAY_TYPES, sharedAllocator, typeOf, type ArrayName } from './shared-arrays.js';

const FORMAT_VERSION = 3;
const MAGIC = Buffer.from('PIPIT\r\n\x1a', 'latin1');
const HEAD_BYTES = 16;
const CHECKSUM_BYTES = 32;
const CHUNK_BYTES = 4 * 2 ** 20;

type ArrayMark = readonly [type: ArrayName, length: number, byteOffset: number];

const bytesOf = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

type Values = ArrayBufferView | Shelved;

function encode(content: unknown): { json: Buffer; arrays: Values[] } {
  const marks = new Map<Values, ArrayMark>();
  let offset = 0;
  const json = JSON.stringify(content, (_, value: unknown) => {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: [String(value)] };
    if (!ArrayBuffer.isView(value) && !isShelved(value)) return value;
    if (!marks.has(value)) {
      const [type, { length }] = [isShelved(value) ? 'Float32Array' : typeOf(value), value as Uint8Array] as const;
      marks.set(value, [type, length, offset]);
      offset += length * ARRAY_TYPES[type].BYTES_PER_ELEMENT;
    }
    return { $array: marks.get(value) };
  });
  return { json: Buffer.from(json), arrays: [...marks.keys()] };
}

/** Gathers many small pieces into few writes, and ends with the checksum of them all. */
function* checksummed(pieces: readonly Values[]): Generator<Uint8Array> {
  const hash = createHash('sha256');
  let waiting: Uint8Array[] = [];
  let waitingBytes = 0;
  for (const values of pieces) {
    const piece = bytesOf(isShelved(values) ? loaded(values) : values);
    for (let start = 0; start < piece.length; start += CHUNK_BYTES) {
      const part = piece.subarray(start, start + CHUNK_BYTES);
      hash.update(part);
      waiting.push(part);
      waitingBytes += part.length;
      if (waitingBytes < CHUNK_BYTES) continue;
      yield Buffer.concat(waiting);
      [waiting, waitingBytes] = [[], 0];
    }
  }
  yield Buffer.concat([...waiting, hash.digest()]);
}

export async function writeContainer(path: string, content: unknown): Promise<void> {
  const { json, arrays } = encode(content);
  const head = Buffer.concat([MAGIC], HEAD_BYTES);
  head.writeUInt32LE(FORMAT_VERSION, 8);
  head.writeUInt32LE(json.length, 12);
  await writeAtomically(path, checksummed([head, json, ...arrays]));
}

function readAt<Bytes extends Uint8Array>(file: number, position: number, into: Bytes): Bytes {
  for (let done = 0, count = 1; done < into.length && count > 0; done += count)
    count = readSync(file, into, done, Math.min(CHUNK_BYTES, into.length - done), position + done);
  return into;
}

function checksumHolds(file: number, bodyBytes: number): boolean {
  const hash = createHash('sha256');
  const chunk = Buffer.alloc(CHUNK_BYTES);
  for (let start = 0; start < bodyBytes; start += CHUNK_BYTES)
    hash.update(readAt(file, start, chunk.subarray(0, Math.min(CHUNK_BYTES, bodyBytes - start))));
  return hash.digest().equals(readAt(file, bodyBytes, Buffer.alloc(CHECKSUM_BYTES)));
}

/** The arrays of floats under these names go to the shelf, if the file is large enough to need one. */
export interface Shelving {
  readonly shelf: Shelf;
  readonly fields: readonly string[];
}

/** Reads marked arrays from the `totalBytes` that follow `start`. Together they may be no larger than that. */
function arrayReader(
  file: number,
  start: number,
  totalBytes: number,
  shelving?: Shelving,
): (mark: ArrayMark, field: string) => Values {
  const known = new Map<string, Values>();
  const allocate = sharedAllocator();
  // Each sample is there twice, in four bytes.
  const folder = folderFor(totalBytes / 8, shelving?.shelf);
  const keep = keeperIn(folder);
  let leftBytes = totalBytes;
  return (mark, field) => {
    const [type, length, offset] = mark;
    const repeated = known.get(mark.join());
    if (repeated) return repeated;
    const bytes = length * ARRAY_TYPES[type].BYTES_PER_ELEMENT;
    if (!(bytes >= 0 && bytes <= leftBytes && offset >= 0 && offset + bytes <= totalBytes)) throw new RangeError();
    const isSound = folder && type === 'Float32Array' && shelving?.fields.includes(field);
    const array = isSound ? new Float32Array(length) : allocate(type, length);
    leftBytes -= bytes;
    readAt(file, start + offset, bytesOf(array));
    const values = isSound ? keep(array as Float32Array) : array;
    known.set(mark.join(), values);
    return values;
  };
}

function decode(file: number, jsonBytes: number, bodyBytes: number, shelving?: Shelving): unknown {
  const arraysStart = HEAD_BYTES + jsonBytes;
  if (arraysStart > bodyBytes) throw new RangeError();
  const readArray = arrayReader(file, arraysStart, bodyBytes - arraysStart, shelving);
  return JSON.parse(readAt(file, HEAD_BYTES, Buffer.alloc(jsonBytes)).toString(), (field, value) => {
    if (Array.isArray(value?.$array)) return readArray(value.$array, field);
    // A project holds its own sound. It must not be able to name another file to read from.
    if (isShelved(value)) throw new RangeError();
    return Array.isArray(value?.$number) ? Number(value.$number[0]) : value;
  });
}

export function damaged(path: string, detail?: string): InputError {
  return new InputError(
    `${basename(path)} is damaged${detail ? ` (${detail})` : ''}, perhaps by a copy that did not finish. Open a backup, or copy it again.`,
  );
}

export interface Contents {
  readonly version: number;
  readonly content: unknown;
}

function readOpenFile(file: number, path: string, shelving?: Shelving): Contents {
  const head = readAt(file, 0, Buffer.alloc(HEAD_BYTES));
  if (!head.subarray(0, MAGIC.length).equals(MAGIC)) throw new InputError(`${basename(path)} is not a Pipit project.`);
  const version = head.readUInt32LE(8);
  if (version > FORMAT_VERSION)
    throw new InputError(
      `${basename(path)} was saved by a newer Pipit (format ${version}; this one reads ${FORMAT_VERSION}). ` +
        'Update Pipit to open it.',
    );
  const bodyBytes = fstatSync(file).size - CHECKSUM_BYTES;
  if (bodyBytes < HEAD_BYTES || !checksumHolds(file, bodyBytes)) throw damaged(path);
  try {
    return { version, content: decode(file, head.readUInt32LE(12), bodyBytes, shelving) };
  } catch (error) {
    throw error instanceof InputError ? error : damaged(path);
  }
}

/** Blocks while it reads, so it belongs on a worker thread. */
export function readContainer(path: string, shelving?: Shelving): Contents {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    return readOpenFile(file, path, shelving);
  } catch (error) {
    throw explainFileError(path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
