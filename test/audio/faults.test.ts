import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hasDropout, isClipped } from '../../src/audio/faults.js';
import { inspectAudio } from '../../src/audio/inspect.js';
import { withAudio } from '../../src/audio/open.js';
import { scratch } from '../support/files.js';
import { addSweep, ffmpeg, hasFfmpeg, noise, wav, writeFiles } from '../support/recordings.js';

const RATE = 48_000;
const SECONDS = [0, 1, 2, 3, 4];
const callAt = (second) => ({ start: second * RATE + 4800, end: second * RATE + 43_200 });
const limited = (samples, limit) => samples.map((value) => Math.max(-limit, Math.min(limit, value)));

/** Five calls, one in each second. The third is `gain` times as loud, up to `limit`. */
function encode(name, { gain = 1, limit = 0.99996, options = '' } = {}) {
  const samples = noise(5 * RATE, 0.003);
  for (const second of SECONDS)
    addSweep(samples, RATE, second + 0.1, { seconds: 0.8, amplitude: 0.3 * (second === 2 ? gain : 1) });
  const folder = writeFiles(scratch(), { 'source.wav': wav([limited(samples, limit)], { rate: RATE }) });
  ffmpeg('-i', join(folder, 'source.wav'), ...options.split(' ').filter(Boolean), join(folder, name));
  return join(folder, name);
}

const secondsWhere = (path, check) =>
  withAudio(path, async (reader) => {
    const found = [];
    for (const second of SECONDS) if (await check(reader, callAt(second))) found.push(second);
    return found;
  });
const clipped = async ({ read, isLossy }, { start, end }) => isClipped(await read(start, end - start, 0), isLossy);
const damaged = (reader, span) => reader.isDamaged(span);

describe.skipIf(!hasFfmpeg)('in any format', () => {
  test.each([
    ['a.wav', ''],
    ['u8.wav', '-c:a pcm_u8'],
    ['float.wav', '-c:a pcm_f32le'],
    ['a.flac', ''],
    ['a.mp3', ''],
    ['a.ogg', ''],
    ['a.opus', ''],
    ['a.m4a', ''],
  ])('%s: only the clipped call is flagged, also when turned down afterwards', async (name, options) => {
    expect(await secondsWhere(encode(name, { options, gain: 5 }), clipped)).toEqual([2]);
    expect(await secondsWhere(encode(name, { options, gain: 6, limit: 0.5 }), clipped)).toEqual([2]);
  });

  test.each([
    ['a.flac', ''],
    ['a.mp3', '-b:a 128k'],
    ['a.ogg', '-page_duration 100000'],
    ['a.opus', '-page_duration 100000'],
    ['a.m4a', '-movflags faststart'],
  ])('%s: only the call that overlaps damage is flagged, and the time is given', async (name, options) => {
    const path = encode(name, { options });
    expect([await secondsWhere(path, damaged), (await inspectAudio(path)).warnings]).toEqual([[], []]);
    const bytes = readFileSync(path);
    const at = Math.round(0.52 * bytes.length);
    writeFileSync(path, bytes.fill(0, at, at + 500));
    expect(await secondsWhere(path, damaged)).toEqual([2]);
    expect((await inspectAudio(path)).warnings.at(-1)).toMatch(/damaged from 2\.\d+ to 2\.\d+ s/);
  });

  test('damage to a FLAC file is found wherever it is, and nowhere else', async () => {
    const path = encode('a.flac');
    const [bytes, whole] = [readFileSync(path), await withAudio(path, ({ read }) => read(0, 5 * RATE, 0))];
    const property = fc.asyncProperty(fc.integer({ min: 9000, max: bytes.length - 20_000 }), async (at) => {
      writeFileSync(path, Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1));
      const [spans, samples] = await withAudio(path, async (reader) => [
        await reader.surveyDamage(),
        await reader.read(0, 5 * RATE, 0),
      ]);
      expect(spans).toHaveLength(1);
      expect(
        Buffer.from(samples.buffer).equals(Buffer.from(whole.slice().fill(0, spans[0].start, spans[0].end).buffer)),
      ).toBe(true);
    });
    await fc.assert(property, { numRuns: 20 });
  });

  test('samples that are not numbers, and the end of a file that was cut off, are damage', async () => {
    const path = encode('float.wav', { options: '-c:a pcm_f32le' });
    const bytes = readFileSync(path);
    bytes.writeFloatLE(NaN, bytes.length - 4 * 3.5 * RATE);
    writeFileSync(path, bytes.subarray(0, bytes.length - 4 * 0.5 * RATE));
    expect(await secondsWhere(path, damaged)).toEqual([1, 4]);
  });

  test('reading Opus makes no new WASM instance, and does not depend on what was read before', async () => {
    const [mono, stereo] = [encode('a.opus'), encode('b.opus', { options: '-ac 2' })];
    const read = (path, start) => withAudio(path, (reader) => reader.read(start, 2000, 0));
    const first = await read(mono, 50_000);
    const instantiate = vi.spyOn(WebAssembly, 'instantiate');
    onTestFinished(() => instantiate.mockRestore());
    for (let count = 0; count < 150; count++) await read(count % 2 ? mono : stereo, 1000 * count);
    expect(await read(mono, 50_000)).toEqual(first);
    expect(instantiate).not.toHaveBeenCalled();
    const theirs = new Float32Array(new Uint8Array(ffmpeg('-i', mono, '-f', 'f32le', '-')).buffer);
    expect(Math.max(...first.map((value, i) => Math.abs(value - theirs[50_000 + i])))).toBeLessThan(2e-3);
  });

  test.each(['a.flac', 'a.mp3', 'a.ogg', 'a.m4a'])("%s keeps an AudioMoth's time and zone", async (name) => {
    const folder = writeFiles(scratch(), { 'a.wav': wav([noise(8000, 0.1)]) });
    ffmpeg(
      '-i',
      join(folder, 'a.wav'),
      '-metadata',
      'comment=Recorded at 05:06:07 02/05/2021 (UTC+2) by AudioMoth',
      join(folder, name),
    );
    expect((await inspectAudio(join(folder, name))).metadata.timestamp).toBe('2021-05-02T05:06:07+02:00');
  });
});

test('no call is taken for clipped unless it is, however loud or faint', () => {
  const call = fc.record({
    from: fc.integer({ min: 300, max: 7000 }),
    to: fc.integer({ min: 300, max: 7000 }),
    peak: fc.constantFrom(0.0005, 0.003, 0.1, 32_767 / 32_768, 3),
  });
  const property = fc.property(call, ({ peak, ...sweep }) => {
    const samples = addSweep(noise(3200, 0.001), 16_000, 0, { ...sweep, seconds: 0.2 });
    const scale = peak / Math.max(...samples.map(Math.abs));
    const stored = samples.map((value) => Math.round(32_768 * scale * value) / 32_768);
    expect(isClipped(stored, false)).toBe(false);
    if (peak >= 0.1) expect(isClipped(limited(stored, 0.85 * peak), false)).toBe(true);
  });
  fc.assert(property, { numRuns: 200 });
});

test('a block of zeros inside a call is a dropout, but silence between notes is not', () => {
  const call = { start: 4000, end: 8000 };
  expect(hasDropout(noise(12_000, 0.01).fill(0, 5000, 5256), call)).toBe(true);
  expect(hasDropout(noise(12_000, 0.01).fill(0, 1000, 1256), call)).toBe(false);
  const notes = [0.25, 0.4].reduce((samples, start) => addSweep(samples, 16_000, start), new Float32Array(12_000));
  expect(hasDropout(notes, call)).toBe(false);
});
