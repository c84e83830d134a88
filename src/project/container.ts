// The bytes of a .pipit file, as docs/projects.md lays them out. It stores any plain data with typed arrays in it.
import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { explainFileError, InputError } from '../core/errors.js';
import { writeAtomically } from './atomic-write.js';
import { ARRAY_TYPES, sharedAllocator, typeOf, type ArrayName } from './shared-arrays.js';

const FORMAT_VERSION = 2;
const MAGIC = Buffer.from('PIPIT\r\n\x1a', 'latin1');
const HEAD_BYTES = 16;
const CHECKSUM_BYTES = 32;
const CHUNK_BYTES = 4 * 2 ** 20;

type ArrayMark = readonly [type: ArrayName, length: number, byteOffset: number];

const bytesOf = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

function encode(content: unknown): { json: Buffer; arrays: ArrayBufferView[] } {
  const marks = new Map<ArrayBufferView, ArrayMark>();
  let offset = 0;
  const json = JSON.stringify(content, (_, value: unknown) => {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: [String(value)] };
    if (!ArrayBuffer.isView(value)) return value;
    if (!marks.has(value)) {
      marks.set(value, [typeOf(value), (value as Uint8Array).length, offset]);
      offset += value.byteLength;
    }
    return { $array: marks.get(value) };
  });
  return { json: Buffer.from(json), arrays: [...marks.keys()] };
}

/** Gathers many small pieces into few writes, and ends with the checksum of them all. */
function* checksummed(pieces: readonly Uint8Array[]): Generator<Uint8Array> {
  const hash = createHash('sha256');
  let waiting: Uint8Array[] = [];
  let waitingBytes = 0;
  for (const piece of pieces) {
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
  await writeAtomically(path, checksummed([head, json, ...arrays.map(bytesOf)]));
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

/** Reads marked arrays from the `totalBytes` that follow `start`. Together they may be no larger than that. */
function arrayReader(file: number, start: number, totalBytes: number): (mark: ArrayMark) => ArrayBufferView {
  const known = new Map<string, ArrayBufferView>();
  const allocate = sharedAllocator();
  let leftBytes = totalBytes;
  return (mark) => {
    const [type, length, offset] = mark;
    const repeated = known.get(mark.join());
    if (repeated) return repeated;
    const bytes = length * ARRAY_TYPES[type].BYTES_PER_ELEMENT;
    if (!(bytes >= 0 && bytes <= leftBytes && offset >= 0 && offset + bytes <= totalBytes)) throw new RangeError();
    const array = allocate(type, length);
    leftBytes -= bytes;
    readAt(file, start + offset, bytesOf(array));
    known.set(mark.join(), array);
    return array;
  };
}

function decode(file: number, jsonBytes: number, bodyBytes: number): unknown {
  const arraysStart = HEAD_BYTES + jsonBytes;
  if (arraysStart > bodyBytes) throw new RangeError();
  const readArray = arrayReader(file, arraysStart, bodyBytes - arraysStart);
  return JSON.parse(readAt(file, HEAD_BYTES, Buffer.alloc(jsonBytes)).toString(), (_, value) => {
    if (Array.isArray(value?.$array)) return readArray(value.$array);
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

function readOpenFile(file: number, path: string): Contents {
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
    return { version, content: decode(file, head.readUInt32LE(12), bodyBytes) };
  } catch {
    throw damaged(path);
  }
}

/** Blocks while it reads, so it belongs on a worker thread. */
export function readContainer(path: string): Contents {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    return readOpenFile(file, path);
  } catch (error) {
    throw explainFileError(path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
