// NumPy's .npz is a zip of .npy files. This writes one with 64-bit sizes, from pieces that threads have compressed apart,
// since a season's spectrograms pass both 4 GB and the memory. Zip libraries use one thread and 32-bit sizes.
import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { basename } from 'node:path';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { explainFileError } from '../core/errors.js';
import { npyHeader } from '../numerics/npy.js';
import { joinChecksums } from './checksum.js';

export interface NpzArray {
  readonly name: string;
  readonly dtype: '<f4' | '<f8';
  readonly shape: readonly number[];
}

/** Some of an array's values, in C order. */
export interface Piece {
  readonly deflated: Uint8Array;
  /** Of the values themselves. */
  readonly size: number;
  readonly checksum: number;
}

/** In values. Shorter runs of zeros are not worth a block, and longer ones are written in several. */
const ZERO_RUN = { least: 12, most: 2048 };
const MOST_STORED = 16_000;
const zeroBlocks: Uint8Array[] = [];

/** It ends on a byte, so that any block can follow. */
const zerosBlock = (count: number): Uint8Array =>
  (zeroBlocks[count] ??= Uint8Array.from(
    deflateRawSync(new Uint8Array(4 * count), { finishFlush: constants.Z_SYNC_FLUSH }),
  ));

let room = new Uint8Array();

/** One array serves every piece, since fresh memory takes longer to get than to fill. */
const roomFor = (bytes: number): Uint8Array => (room.length < bytes ? (room = new Uint8Array(bytes)) : room);

/** Padding is compressed, and the rest is stored as it is: measured values hardly shrink, and trying takes long. */
export function pieceOf({ buffer, byteOffset, byteLength: size }: ArrayBufferView): Piece {
  // Shared memory is slow to copy from in small pieces.
  const bytes = new Uint8Array(buffer, byteOffset, size).slice();
  const words = new Uint32Array(bytes.buffer, 0, size >> 2);
  const deflated = roomFor(size + 5 * Math.ceil(size / MOST_STORED) + 32);
  let [written, done] = [0, 0];
  const storeUpTo = (end: number): void => {
    while (done < end) {
      const length = Math.min(end - done, 4 * MOST_STORED);
      // A stored block's head: its kind, its length, and that again with every bit turned.
      deflated[written++] = 0;
      deflated[written++] = length;
      deflated[written++] = length >> 8;
      deflated[written++] = ~length;
      deflated[written++] = ~length >> 8;
      deflated.set(bytes.subarray(done, (done += length)), written);
      written += length;
    }
  };
  // A run that is long enough holds one of every so many values.
  for (let probe = ZERO_RUN.least - 1; probe < words.length; probe += ZERO_RUN.least) {
    if (words[probe] !== 0) continue;
    let [at, end] = [probe, probe + 1];
    while (4 * at > done && words[at - 1] === 0) at--;
    while (end < words.length && end - at < ZERO_RUN.most && words[end] === 0) end++;
    if (end - at >= ZERO_RUN.least) {
      storeUpTo(4 * at);
      const block = zerosBlock(end - at);
      deflated.set(block, written);
      written += block.length;
      done = 4 * end;
    }
    probe = end - 1;
  }
  storeUpTo(size);
  return { deflated: deflated.slice(0, written), size, checksum: crc32(bytes) };
}

interface Entry {
  readonly name: Buffer;
  readonly offset: number;
  size: number;
  deflatedSize: number;
  checksum: number;
}

type Field = readonly [bytes: 2 | 4 | 8, value: number];

const ZIP64_VERSION = 45;
const DEFLATED = 8;
const SEE_ZIP64 = 0xffffffff;
/** 1 January 1980, so that the same arrays give the same bytes. */
const DATE = 0x21;
const LAST_BLOCK: Piece = { deflated: Uint8Array.of(3, 0), size: 0, checksum: 0 };

function pack(...fields: readonly Field[]): Buffer {
  return Buffer.concat(
    fields.map(([bytes, value]) => {
      const wide = Buffer.alloc(8);
      wide.writeBigUInt64LE(BigInt(value));
      return wide.subarray(0, bytes);
    }),
  );
}

// prettier-ignore
const sharedFields = ({ name, checksum }: Entry): Field[] =>
  [[2, ZIP64_VERSION], [2, 0], [2, DEFLATED], [2, 0], [2, DATE], [4, checksum], [4, SEE_ZIP64], [4, SEE_ZIP64], [2, name.length]];

// prettier-ignore
const localHeader = (entry: Entry): Buffer => Buffer.concat([
  pack([4, 0x04034b50], ...sharedFields(entry), [2, 20]),
  entry.name,
  pack([2, 1], [2, 16], [8, entry.size], [8, entry.deflatedSize]),
]);

// prettier-ignore
const centralHeader = (entry: Entry): Buffer => Buffer.concat([
  pack([4, 0x02014b50], [2, ZIP64_VERSION], ...sharedFields(entry), [2, 28], [2, 0], [2, 0], [2, 0], [4, 0], [4, SEE_ZIP64]),
  entry.name,
  pack([2, 1], [2, 24], [8, entry.size], [8, entry.deflatedSize], [8, entry.offset]),
]);

// prettier-ignore
const ending = (count: number, offset: number, size: number): Buffer => pack(
  [4, 0x06064b50], [8, 44], [2, ZIP64_VERSION], [2, ZIP64_VERSION], [4, 0], [4, 0], [8, count], [8, count], [8, size], [8, offset],
  [4, 0x07064b50], [4, 0], [8, offset + size], [4, 1],
  [4, 0x06054b50], [2, 0], [2, 0], [2, count], [2, count], [4, size], [4, SEE_ZIP64], [2, 0],
);

function writeAt(path: string, bytes: Uint8Array, position: number): void {
  let file: number | undefined;
  try {
    file = openSync(path, 'r+');
    for (let done = 0; done < bytes.length;) done += writeSync(file, bytes, done, bytes.length - done, position + done);
  } catch (error) {
    throw explainFileError(basename(path), error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** A new file. Each array is begun and then given all its pieces in order, before the next. */
export class Npz {
  private readonly entries: Entry[] = [];
  private end = 0;

  constructor(private readonly path: string) {
    writeFileSync(path, '', { flag: 'wx' });
  }

  begin({ name, dtype, shape }: NpzArray): void {
    this.endArray();
    const entry = { name: Buffer.from(`${name}.npy`), offset: this.end, size: 0, deflatedSize: 0, checksum: 0 };
    this.entries.push(entry);
    this.end += localHeader(entry).length;
    this.append(pieceOf(npyHeader(dtype, shape)));
  }

  append({ deflated, size, checksum }: Piece): void {
    const entry = this.entries[this.entries.length - 1];
    writeAt(this.path, deflated, this.end);
    this.end += deflated.length;
    entry.deflatedSize += deflated.length;
    entry.size += size;
    entry.checksum = joinChecksums(entry.checksum, [checksum], size);
  }

  /** Adds a whole vector. */
  add(name: string, values: Float64Array): void {
    this.begin({ name, dtype: '<f8', shape: [values.length] });
    this.append(pieceOf(values));
  }

  finish(): void {
    this.endArray();
    const directory = Buffer.concat(this.entries.map(centralHeader));
    writeAt(this.path, Buffer.concat([directory, ending(this.entries.length, this.end, directory.length)]), this.end);
  }

  private endArray(): void {
    const entry = this.entries.at(-1);
    if (!entry) return;
    this.append(LAST_BLOCK);
    writeAt(this.path, localHeader(entry), entry.offset);
  }
}
