import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { joinChecksums } from '../../src/export/checksum.js';
import { Npz, writeRow } from '../../src/export/npz.js';
import { npyHeader } from '../../src/numerics/npy.js';
import { scratch } from '../support/files.js';
import { randomFloats } from '../support/floats.js';

test("checksums of pieces join to zlib's of the whole", () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.integer({ min: 1, max: 5000 }), fc.nat(5), (first, length, count) => {
      const pieces = Array.from({ length: count }, (_, i) => Buffer.from(randomFloats(length, i).buffer, 0, length));
      const checksums = pieces.map((piece) => crc32(piece));
      expect(joinChecksums(crc32(first), checksums, length)).toBe(crc32(Buffer.concat([first, ...pieces])));
    }),
  );
});

test('rows written in any order give a zip with the right contents and checksums', () => {
  const path = join(scratch(), 'arrays.npz');
  const npz = new Npz(path);
  const [values, vector] = [randomFloats(4 * 6, 0), Float64Array.of(1.5, -2, 3)];
  const { rows, checksums } = npz.declare({ name: 'cube', dtype: '<f4', shape: [4, 2, 3] });
  npz.declare({ name: 'empty', dtype: '<f4', shape: [0, 2, 3] });
  npz.add('vector', vector);
  for (const row of [2, 0, 3, 1]) checksums[row] = writeRow(rows, row, values.subarray(6 * row, 6 * row + 6));
  npz.finish();

  const wanted = {
    'cube.npy': Buffer.concat([npyHeader('<f4', [4, 2, 3]), Buffer.from(values.buffer)]),
    'empty.npy': Buffer.from(npyHeader('<f4', [0, 2, 3])),
    'vector.npy': Buffer.concat([npyHeader('<f8', [3]), Buffer.from(vector.buffer)]),
  };
  const bytes = readFileSync(path);
  const found = unzipSync(bytes);
  expect(Object.keys(found)).toEqual(Object.keys(wanted));
  for (const [name, contents] of Object.entries(wanted)) {
    expect(contents.equals(found[name])).toBe(true);
    // The checksum lies 16 bytes before the name in the local header, and 30 before it in the directory.
    const stored = [bytes.indexOf(name) - 16, bytes.lastIndexOf(name) - 30].map((at) => bytes.readUInt32LE(at));
    expect(stored).toEqual([crc32(contents), crc32(contents)]);
  }
});
