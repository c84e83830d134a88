import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.js';
import { readContainer, writeContainer } from '../../src/project/container.js';
import { scratch } from '../support/files.js';

const file = () => join(scratch(), 'p.pipit');

/** Lays a file out by hand, from docs/projects.md. */
function byHand(json, arrays = Buffer.alloc(0), version = 3) {
  const sizes = Buffer.from(new Uint32Array([version, Buffer.byteLength(json)]).buffer);
  const body = Buffer.concat([Buffer.from('PIPIT\r\n\x1a'), sizes, Buffer.from(json), arrays]);
  return Buffer.concat([body, createHash('sha256').update(body).digest()]);
}

test('the bytes are those that the docs lay out', async () => {
  const path = file();
  await writeContainer(path, { a: Int16Array.of(1, -2), b: Infinity });
  const json = '{"a":{"$array":["Int16Array",2,0]},"b":{"$number":["Infinity"]}}';
  expect(readFileSync(path)).toEqual(byHand(json, Buffer.from([1, 0, 0xfe, 0xff])));
});

test('any mix of text, numbers and typed arrays comes back as it was', async () => {
  const path = file();
  const number = fc.double().filter((value) => !Object.is(value, -0));
  const leaf = fc.oneof(
    fc.string({ unit: 'binary' }),
    number,
    fc.float64Array(),
    fc.float32Array(),
    fc.uint8Array(),
    fc.int16Array(),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.record({ x: leaf, y: fc.array(leaf) }, { noNullPrototype: true })),
      async (content) => {
        await writeContainer(path, content);
        expect(readContainer(path).content).toEqual(content);
      },
    ),
    { numRuns: 25 },
  );
});

test('a view on shared memory is stored alone, and read back into shared memory', async () => {
  const path = file();
  const view = new Float32Array(new SharedArrayBuffer(4_000_000), 400, 3).fill(0.5);
  await writeContainer(path, [view, view, { $array: 'a covariate', $number: '7' }]);
  const [first, second, text] = readContainer(path).content;
  expect(readFileSync(path).length).toBeLessThan(300);
  expect([...first]).toEqual([0.5, 0.5, 0.5]);
  expect(first.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(second).toBe(first);
  expect(text).toEqual({ $array: 'a covariate', $number: '7' });
});

test('an array longer than one write survives', async () => {
  const path = file();
  const long = Float64Array.from({ length: 1_200_001 }, (_, index) => index);
  await writeContainer(path, [Uint8Array.of(7), long]);
  expect(Buffer.from(readContainer(path).content[1].slice().buffer).equals(Buffer.from(long.buffer))).toBe(true);
});

test('no changed byte and no truncation goes unnoticed', async () => {
  const path = file();
  await writeContainer(path, { samples: new Float32Array(50).fill(1), name: 'dawn' });
  const good = readFileSync(path);
  fc.assert(
    fc.property(fc.nat(good.length - 1), fc.integer({ min: 0, max: 255 }), (place, flip) => {
      writeFileSync(
        path,
        flip === 0 ? good.subarray(0, place) : good.map((byte, at) => (at === place ? byte ^ flip : byte)),
      );
      expect(() => readContainer(path)).toThrow(InputError);
    }),
    {
      numRuns: 150,
      examples: [
        [0, 0],
        [20, 0],
        [good.length - 1, 0],
        [8, 1],
      ],
    },
  );
});

test.each([
  ['a newer version', byHand('{}', undefined, 4), /newer Pipit \(format 4.*Update/],
  ['another kind of file', Buffer.from('file,start_s,end_s\n'), /is not a Pipit project/],
  ['an array larger than the file', byHand('{"$array":["Float64Array",1e12,0]}'), /is damaged/],
  ['an unknown kind of array', byHand('{"$array":["constructor",1,0]}', Buffer.alloc(8)), /is damaged/],
])('%s is refused by name', (_, bytes, message) => {
  const path = file();
  writeFileSync(path, bytes);
  expect(() => readContainer(path)).toThrow(message);
});

test('a project cannot name another file as its sound', () => {
  const path = file();
  writeFileSync(path, byHand(JSON.stringify({ original: { shelvedIn: path, byteOffset: 0, length: 1 } })));
  expect(() => readContainer(path)).toThrow(/damaged/);
});
