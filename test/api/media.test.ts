import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { peak } from '../../src/audio/level.js';
import { prepareSound } from '../../src/api/media/playback.js';
import { computeTile } from '../../src/api/media/tiles.js';
import { scratch } from '../support/files.js';
import { pitchOf, tone, writeSound } from './sounds.js';

describe('tiles', () => {
  const tile = async (recording, samplesPerColumn, firstColumn, columns) => {
    const { values, details } = await computeTile({
      recording,
      windowSamples: 512,
      samplesPerColumn,
      firstColumn,
      columns,
    });
    const levels = (column) => [...values.subarray(2 * columns + column * details.bins).subarray(0, details.bins)];
    return { peaks: [...values.subarray(0, 2 * columns)], levels };
  };

  test.each([1, 64, 4096])('a tone is at its true frequency and level, at %i samples to a column', async (step) => {
    const recording = writeSound(join(scratch(), 't.wav'), 48_000, tone(6000, 48_000, 48_000, 0.1));
    const levels = (await tile(recording, step, 8192 / step, 4)).levels(2);
    expect((levels.indexOf(Math.max(...levels)) * 48_000) / 512).toBe(6000);
    expect(Math.max(...levels)).toBeCloseTo(-20, 1);
  });

  test('a column is the same whichever tile it is in', async () => {
    const samples = tone(3000, 48_000, 20_000).map((value, i) => value * (i / 20_000) ** 3);
    const recording = writeSound(join(scratch(), 't.wav'), 48_000, samples);
    expect((await tile(recording, 128, 0, 65)).levels(64)).toEqual((await tile(recording, 128, 64, 64)).levels(0));
  });

  test.each([1, 2 ** 18])('the very last sample shows, at %i samples to a column', async (step) => {
    const samples = new Float32Array(1_100_001);
    samples[1_100_000] = 0.75;
    const last = Math.floor(1_100_000 / step);
    const { peaks, levels } = await tile(writeSound(join(scratch(), 't.wav'), 48_000, samples), step, last - 4, 6);
    expect(peaks.filter((_, index) => index % 2 === 1)).toEqual([0, 0, 0, 0, 0.75, 0]);
    expect(Math.max(...levels(4))).toBeGreaterThan(-60);
  });
});

describe('sound for the speakers', () => {
  const prepare = (hertz, sampleRate, slowdown, amplitude) =>
    prepareSound({ sound: { sampleRate, samples: tone(hertz, sampleRate, sampleRate / 10, amplitude) }, slowdown });

  test.each([1, 2, 4, 8])('slowed %i times, it is that much longer and lower', (slowdown) => {
    const { values, details } = prepare(8000, 44_100, slowdown);
    expect(values.length / details.sampleRate).toBeCloseTo(0.1 * slowdown, 4);
    expect(pitchOf(values, details.sampleRate) * slowdown).toBeCloseTo(8000, -2);
  });

  test.each([
    [22_000, 48_000, 4],
    [45_000, 250_000, 8],
    [110_000, 384_000, 16],
    [5000, 250_000, 1],
  ])('a call at %i Hz, recorded at %i, is slowed %i times', (hertz, sampleRate, slowdown) => {
    const { values, details } = prepare(hertz, sampleRate, 1);
    expect(details.slowdown).toBe(slowdown);
    expect(pitchOf(values, details.sampleRate)).toBeCloseTo(hertz / slowdown, -2);
  });

  test('faint and loud calls come out equally loud, and a click does not clip', () => {
    for (const amplitude of [0.002, 0.9])
      expect(amplitude * prepare(4000, 48_000, 1, amplitude).details.gain).toBeCloseTo(0.1 * Math.SQRT2, 3);
    const click = prepareSound({
      sound: { sampleRate: 48_000, samples: new Float32Array(9000).fill(0.01, 4000, 4001) },
      slowdown: 1,
    });
    expect(peak(click.values) * click.details.gain).toBeLessThan(1);
    expect(prepare(0, 48_000, 1).details.gain).toBeLessThanOrEqual(1);
  });
});
