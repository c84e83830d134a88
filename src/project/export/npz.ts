// NumPy's .npz is a zip of .npy files. This writes one with 64-bit sizes and in pieces, since a season's spectrograms
// pass both 4 GB and the memory; the zip libraries that stream write only 32-bit sizes.
import { open, type FileHandle } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import { npyHeader } from '../../numerics/npy.js';

export interface NpzArray {
  readonly name: string;
  readonly dtype: '<f4' | '<f8';
  readonly shape: readonly number[];
  /** The values in C order. */
  readonly pieces: Iterable<ArrayBufferView> | AsyncIterable<ArrayBufferView>;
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

async function writeAt(file: FileHandle, bytes: Uint8Array, position: number): Promise<number> {
  for (let done = 0; done < bytes.length;)
    done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
  return position + bytes.length;
}

async function writeEntry(file: FileHandle, { name, dtype, shape, pieces }: NpzArray, offset: number): Promise<Entry> {
  const entry = { name: Buffer.from(`${name}.npy`), offset, size: 0, checksum: 0 };
  const start = offset + localHeader(entry).length;
  const append = async ({ buffer, byteOffset, byteLength }: ArrayBufferView): Promise<void> => {
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    await writeAt(file, bytes, start + entry.size);
    if (byteLength > 0) entry.checksum = crc32(bytes, entry.checksum);
    entry.size += byteLength;
  };
  await append(npyHeader(dtype, shape));
  for await (const piece of pieces) await append(piece);
  await writeAt(file, localHeader(entry), offset);
  return entry;
}

export async function writeNpz(path: string, arrays: readonly NpzArray[]): Promise<void> {
  const file = await open(path, 'wx');
  try {
    const entries: Entry[] = [];
    let offset = 0;
    for (const array of arrays) {
      const entry = await writeEntry(file, array, offset);
      offset += localHeader(entry).length + entry.size;
      entries.push(entry);
    }
    const directory = Buffer.concat(entries.map(centralHeader));
    await writeAt(file, Buffer.concat([directory, ending(entries.length, offset, directory.length)]), offset);
  } finally {
    await file.close();
  }
}
