import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { joinChecksums } from '../../src/export/checksum.js';
import { Npz, pieceOf } from '../../src/export/npz.js';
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

test('pieces compressed apart give a zip with the right contents and checksums', () => {
  const path = join(scratch(), 'arrays.npz');
  const npz = new Npz(path);
  const [values, vector] = [randomFloats(4 * 6, 0), Float64Array.of(1.5, -2, 3)];
  npz.begin({ name: 'cube', dtype: '<f4', shape: [4, 2, 3] });
  for (const part of [values.subarray(0, 18), values.subarray(18)]) npz.append(pieceOf(part));
  npz.begin({ name: 'empty', dtype: '<f4', shape: [0, 2, 3] });
  npz.add('vector', vector);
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

test('padding costs next to nothing', () => {
  const [lines, values] = [200, 50];
  const [bare, padded] = [values, 20 * values].map((length) => {
    const cells = new Float32Array(lines * length);
    for (let line = 0; line < lines; line++) cells.set(randomFloats(values, line), line * length);
    return pieceOf(cells).deflated.length;
  });
  expect(padded).toBeLessThan(1.2 * bare);
});
