import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bandPass } from '../../src/api/media/band-pass.js';
import { preparePart } from '../../src/api/media/parts.js';
import { scratch } from '../support/files.js';
import { tone, writeSound } from './sounds.js';

const worstError = (values, wanted) =>
  values.reduce((worst, value, i) => Math.max(worst, Math.abs(value - wanted[i])), 0);
const twoTones = (rate, frames) => {
  const high = tone(7001, rate, frames, 0.4);
  return tone(2003, rate, frames, 0.4).map((value, i) => value + high[i]);
};

test('a band holds its own tone, and nothing of another', () => {
  const { samples } = bandPass(
    { sampleRate: 44_100, samples: twoTones(44_100, 44_100) },
    { lowHz: 1500, highHz: 2500 },
  );
  expect(worstError(samples.slice(2000, -2000), tone(2003, 44_100, 44_100, 0.4).slice(2000))).toBeLessThan(1e-3);
});

test.each([22_050, 44_100, 48_000])('at %i Hz, parts laid end to end are the one tone, at one gain', async (rate) => {
  const recording = writeSound(join(scratch(), 'a.wav'), rate, twoTones(rate, 7 * rate));
  const parts = [];
  for (const startSeconds of [1, 3])
    parts.push(await preparePart({ recording, startSeconds, endSeconds: startSeconds + 2, slowdown: 1, highHz: 4000 }));
  const joined = Float32Array.from(parts.flatMap(({ values }) => [...values]));
  expect(joined).toHaveLength(4 * 48_000);
  expect(worstError(joined, tone(2003, 48_000, 5 * 48_000, 0.4).slice(48_000))).toBeLessThan(1e-3);
  expect(parts[0].details).toEqual(parts[1].details);
});
