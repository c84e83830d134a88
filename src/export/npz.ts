// NumPy's .npz is a zip of .npy files. This writes one with 64-bit sizes, row by row, in any order and from any thread,
// since a season's spectrograms pass both 4 GB and the memory. Zip libraries stream only in order, with 32-bit sizes.
import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { basename } from 'node:path';
import { crc32 } from 'node:zlib';
import { explainFileError } from '../core/errors.js';
import { npyHeader } from '../numerics/npy.js';
import { joinChecksums } from './checksum.js';

export interface NpzArray {
  readonly name: string;
  readonly dtype: '<f4' | '<f8';
  readonly shape: readonly number[];
}

/** Where an array's rows go. A row is all the values that share a first index, in C order. */
export interface Rows {
  readonly path: string;
  readonly start: number;
  readonly rowBytes: number;
}

interface Entry {
  readonly name: Buffer;
  readonly offset: number;
  readonly size: number;
  readonly checksum: number;
}

type Field = readonly [bytes: 2 | 4 | 8, value: number];

const ZIP64_VERSION = 45;
const SEE_ZIP64 = 0xffffffff;
/** 1 January 1980, so that the same arrays give the same bytes. */
const DATE = 0x21;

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
  [[2, ZIP64_VERSION], [2, 0], [2, 0], [2, 0], [2, DATE], [4, checksum], [4, SEE_ZIP64], [4, SEE_ZIP64], [2, name.length]];

// prettier-ignore
const localHeader = (entry: Entry): Buffer => Buffer.concat([
  pack([4, 0x04034b50], ...sharedFields(entry), [2, 20]),
  entry.name,
  pack([2, 1], [2, 16], [8, entry.size], [8, entry.size]),
]);

// prettier-ignore
const centralHeader = (entry: Entry): Buffer => Buffer.concat([
  pack([4, 0x02014b50], [2, ZIP64_VERSION], ...sharedFields(entry), [2, 28], [2, 0], [2, 0], [2, 0], [4, 0], [4, SEE_ZIP64]),
  entry.name,
  pack([2, 1], [2, 24], [8, entry.size], [8, entry.size], [8, entry.offset]),
]);

// prettier-ignore
const ending = (count: number, offset: number, size: number): Buffer => pack(
  [4, 0x06064b50], [8, 44], [2, ZIP64_VERSION], [2, ZIP64_VERSION], [4, 0], [4, 0], [8, count], [8, count], [8, size], [8, offset],
  [4, 0x07064b50], [4, 0], [8, offset + size], [4, 1],
  [4, 0x06054b50], [2, 0], [2, 0], [2, count], [2, count], [4, size], [4, SEE_ZIP64], [2, 0],
);

/** Writes at a place in an existing file, and gives the CRC-32 of what it wrote. */
function writeAt(path: string, { buffer, byteOffset, byteLength }: ArrayBufferView, position: number): number {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let file: number | undefined;
  try {
    file = openSync(path, 'r+');
    for (let done = 0; done < byteLength;) done += writeSync(file, bytes, done, byteLength - done, position + done);
  } catch (error) {
    throw explainFileError(basename(path), error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
  return crc32(bytes);
}

/** Gives the row's checksum. */
export function writeRow({ path, start, rowBytes }: Rows, index: number, values: ArrayBufferView): number {
  return writeAt(path, values, start + index * rowBytes);
}

interface Declared {
  readonly entry: Omit<Entry, 'checksum'>;
  readonly header: Uint8Array;
  readonly checksums: Uint32Array;
  readonly rowBytes: number;
}

/** A new file, which is finished once each of its arrays has been declared and filled. */
export class Npz {
  private readonly arrays: Declared[] = [];
  private end = 0;

  constructor(private readonly path: string) {
    writeFileSync(path, '', { flag: 'wx' });
  }

  /** Makes room for an array. The caller writes every row, and puts its checksum in the list. */
  declare({ name, dtype, shape }: NpzArray): { rows: Rows; checksums: Uint32Array } {
    const header = npyHeader(dtype, shape);
    const rowBytes = shape.slice(1).reduce((a, b) => a * b, dtype === '<f4' ? 4 : 8);
    const entry = { name: Buffer.from(`${name}.npy`), offset: this.end, size: header.length + shape[0] * rowBytes };
    this.end += localHeader({ ...entry, checksum: 0 }).length + entry.size;
    const rows = { path: this.path, start: this.end - shape[0] * rowBytes, rowBytes };
    const checksums = new Uint32Array(shape[0]);
    this.arrays.push({ entry, header, checksums, rowBytes });
    return { rows, checksums };
  }

  /** Adds a whole vector. */
  add(name: string, values: Float64Array): void {
    const { rows, checksums } = this.declare({ name, dtype: '<f8', shape: [values.length] });
    writeRow(rows, 0, values);
    values.forEach((_, i) => (checksums[i] = crc32(values.subarray(i, i + 1))));
  }

  finish(): void {
    const entries = this.arrays.map(({ entry, header, checksums, rowBytes }) => {
      const whole = { ...entry, checksum: joinChecksums(crc32(header), checksums, rowBytes) };
      writeAt(this.path, Buffer.concat([localHeader(whole), header]), entry.offset);
      return whole;
    });
    const directory = Buffer.concat(entries.map(centralHeader));
    writeAt(this.path, Buffer.concat([directory, ending(entries.length, this.end, directory.length)]), this.end);
  }
}
