import { appendFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withAudio } from '../../../src/audio/open.js';
import { lacks, scratch, shared } from '../../support/files.js';
import { chunk, comment, noise, wav, writeFiles } from '../../support/recordings.js';

const sound = noise(1000, 0.1);
const guano = chunk('guan', Buffer.from('GUANO|Version: 1.0\nModel: Song Meter'));
const save = (bytes, name = 'a.wav') => join(writeFiles(scratch(), { [name]: bytes }), name);
const infoOf = (bytes, name?) => withAudio(save(bytes, name), async ({ info }) => info);

test('chunks after the audio are not sound', async () => {
  const info = await infoOf(wav([sound], { after: [chunk('odd ', Buffer.from('abc')), guano] }));
  expect(info).toMatchObject({ frames: 1000, warnings: [], metadata: { device: 'Song Meter' } });
});

test.each([0, 600, 0xffffffff, 9_000])(
  'a data size of %i is overruled by the file, with a warning',
  async (dataSize) => {
    for (const after of [[], [guano]]) {
      const info = await infoOf(wav([sound], { dataSize, after }));
      expect(info.frames).toBe(1000);
      expect(info.warnings).toHaveLength(1);
      expect(info.metadata.device).toBe(after.length ? 'Song Meter' : undefined);
    }
  },
);

test('a recording cut off in the middle of a frame keeps its whole frames', async () => {
  const info = await infoOf(wav([sound, sound]).subarray(0, 44 + 403));
  expect(info).toMatchObject({ frames: 100, warnings: [expect.stringContaining('cut off')] });
});

test.skipIf(process.platform !== 'linux')(
  'a plain WAV past 4 GB, whose size has wrapped round, is read to its end',
  async () => {
    const path = save(wav([sound]));
    truncateSync(path, 44 + 2 ** 32 + 1998);
    appendFileSync(path, Buffer.of(0, 64));
    await withAudio(path, async ({ info, read }) => {
      expect(info.frames).toBe(2 ** 31 + 1000);
      expect([...(await read(info.frames - 2, 2, 0))]).toEqual([0, 0.5]);
    });
  },
);

test('an absurd header is refused with the value it claims', async () => {
  await expect(infoOf(wav([sound], { rate: 4e9 }))).rejects.toThrow('a sample rate of 4000000000 Hz');
  await expect(infoOf(wav(Array(300).fill([0])))).rejects.toThrow('300 channels');
  await expect(infoOf(wav([sound], { before: [chunk('JUNK', Buffer.alloc(2), 4e9)] }))).rejects.toThrow(
    'claims 4000000000 bytes',
  );
});

test('a triggered AudioMoth file gets its silences back', async () => {
  const marker = Array.from({ length: 256 }, (_, i) => (i >= 32 ? 0 : (5 >> i) & 1 ? 1 : -1) / 32_768);
  const samples = [...Array(234).fill(0.25), ...marker, ...Array(100).fill(0.5)];
  await withAudio(save(wav([samples]), '20240903_202615T.WAV'), async ({ info, read }) => {
    expect([...(await read(0, info.frames, 0))]).toEqual([
      ...Array(234).fill(0.25),
      ...Array(5 * 256).fill(0),
      ...Array(100).fill(0.5),
    ]);
    expect(info.warnings[0]).toContain('triggered');
  });
  expect((await infoOf(wav([samples], { before: [comment('Not from that recorder')] }))).frames).toBe(590);
});

test.skipIf(lacks('formats/audio'))(
  'a real triggered file expands to the ten seconds that the recorder ran',
  async () => {
    const info = await withAudio(shared('formats/audio/audiomoth_guano_250k.WAV'), async (reader) => reader.info);
    expect(info.frames / info.sampleRate).toBe(10);
  },
);
