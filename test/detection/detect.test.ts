import { describe, expect, test } from 'vitest';
import { addPinkNoise, loadCorpus, score } from '../../bench/detection/corpus.js';
import { detectCalls, previewDetection } from '../../src/detection/detect.js';
import { findSimilar } from '../../src/detection/examples/similar.js';
import { tightenCalls } from '../../src/detection/tighten.js';
import { lacks, scratch } from '../support/files.js';
import { addSweep, noise } from '../support/recordings.js';
import { context, detect, expectSpans, mark, RATE, record, scene, spansAt } from './support.js';

describe('energy', () => {
  test('dry notes are taken one by one, with their band', async () => {
    const starts = [0.5, 0.615, 0.73, 2];
    const { calls, settings } = await detect(scene(3, starts));
    expect(settings.unit).toBe('note');
    expectSpans(calls, spansAt(starts));
    expect(Math.abs(calls[0].lowHz - 2000)).toBeLessThan(500);
    expect(Math.abs(calls[0].highHz - 5000)).toBeLessThan(500);
  });

  test('echoing notes can be taken as songs, without the faint bird behind them', async () => {
    const samples = addSweep(scene(6, [1, 1.2, 1.4, 4, 4.2, 4.4], { echo: 0.05, amplitude: 0.4 }), RATE, 2.8, {
      amplitude: 0.02,
    });
    const { calls, asideCounts } = await detect(samples, { unit: 'whole' });
    expectSpans(calls, spansAt([1, 4], 0.5), 0.03);
    expect(asideCounts).toEqual({ faint: 1, unlike: 0 });
  });

  test('the floor follows rising noise and ignores a steady whine', async () => {
    const samples = noise(40 * RATE, 0.002).map((value, i) => value * 10 ** (i / RATE / 40) + 0.1 * Math.sin(0.4 * i));
    addSweep(addSweep(samples, RATE, 2, { amplitude: 0.03 }), RATE, 37, { amplitude: 0.3 });
    expectSpans((await detect(samples, { unit: 'whole' })).calls, spansAt([2, 37]), 0.02);
  });

  test('noise, silence, dropouts and a handful of samples hold no calls', async () => {
    const gated = noise(9 * RATE, 0.01).fill(0, 2 * RATE, 6 * RATE);
    const recordings = await record(noise(5 * RATE, 0.01), new Float32Array(RATE), gated, [0.5, 0.1]);
    for (const unit of ['note', 'whole']) expect((await detectCalls(recordings, { unit }, context)).calls).toEqual([]);
  });

  test('calls in digital silence are found, and the band leaves others out', async () => {
    const samples = addSweep(addSweep(new Float32Array(2 * RATE), RATE, 0.5), RATE, 1.5, { from: 600, to: 900 });
    expectSpans((await detect(samples, { unit: 'note' })).calls, spansAt([0.5, 1.5]));
    const noisy = noise(2 * RATE, 0.003).map((value, i) => value + samples[i]);
    expectSpans((await detect(noisy, { unit: 'note', lowHz: 1800 })).calls, spansAt([0.5]));
  });

  test('ultrasound gets its own band and pace', async () => {
    const samples = scene(1, [0.2, 0.3], { seconds: 0.006, from: 80_000, to: 45_000 }, 384_000);
    expectSpans((await detect({ samples, rate: 384_000 })).calls, spansAt([0.2, 0.3], 0.006), 0.002);
  });

  test('clips cut close around a call are taken whole', async () => {
    const clip = addSweep(noise(0.2 * RATE, 0.001), RATE, 0, { seconds: 0.2 }).map(
      (value, i, all) => value * Math.sin((Math.PI * i) / all.length),
    );
    expectSpans((await detect(clip)).calls, [[0, 0.2]]);
  });

  test('a call on the boundary between pieces is found once, and the preview agrees', async () => {
    const starts = [10, 64.6, 64.95, 65.3, 129];
    const recordings = await record({ samples: scene(130, starts, { from: 1000, to: 3000 }, 8_000), rate: 8_000 });
    const { calls, settings } = await detectCalls(recordings, { unit: 'note' }, context, {
      existing: [mark(10, 10.1)],
    });
    expectSpans(calls, spansAt(starts.slice(1)));
    const { boxes } = await previewDetection({ recording: recordings[0], startSeconds: 60, endSeconds: 70 }, settings);
    expect(boxes).toMatchObject(
      calls
        .slice(0, 3)
        .map(({ startSeconds, endSeconds, lowHz, highHz }) => ({ startSeconds, endSeconds, lowHz, highHz })),
    );
  });

  test('impossible settings are refused, and a recording below the band is listed', async () => {
    await expect(detect(scene(1, []), { lowHz: 5000, highHz: 4000 })).rejects.toThrow('is empty');
    await expect(detect(scene(1, []), { shortestSeconds: 2, longestSeconds: 1 })).rejects.toThrow(
      'must be above the shortest',
    );
    expect((await detect(scene(1, []), { lowHz: 9000, highHz: 11_000 })).problems[0].message).toContain(
      'reaches 8000 Hz',
    );
  });
});

test('template search tells a rising call from a falling one, at any rate and loudness', async () => {
  const withFalling = (samples, rate) => addSweep(samples, rate, 2, { from: 5000, to: 2000 });
  const faint = withFalling(scene(3, [0.3, 1.1], { amplitude: 0.008 }, 44_100), 44_100);
  const recordings = await record(withFalling(scene(3, [0.5, 1.5]), RATE), { samples: faint, rate: 44_100 });
  const examples = [mark(0.5, 0.6, 'rise')];
  const { calls } = await findSimilar(recordings, { examples, existing: examples }, context);
  expectSpans(calls, spansAt([1.5, 0.3, 1.1]));
  expect(calls.map(({ label }) => label)).toEqual(['rise', 'rise', 'rise']);
  await expect(findSimilar(await record(new Float32Array(RATE)), { examples }, context)).rejects.toThrow(
    'no example with any sound',
  );
});

test('tightening finds the call in a window, merges windows on one call, and keeps an empty one', async () => {
  const recordings = await record(addSweep(scene(12, [1.2], { seconds: 0.4 }), RATE, 5.7, { seconds: 0.6 }));
  const windows = [0, 3, 6, 9].map((start) => mark(start, start + 3));
  const followed = await tightenCalls(recordings, windows, { beyondWindow: true }, context);
  expectSpans(
    followed.calls,
    [
      [1.2, 1.6],
      [5.7, 6.3],
      [9, 12],
    ],
    0.015,
  );
  expect(followed.problems.map(({ severity }) => severity)).toEqual(['skipped', 'warning']);
  const inside = await tightenCalls(recordings, windows.slice(1, 2), {}, context);
  expectSpans(inside.calls, [[5.7, 6]], 0.015);
  expect(inside.calls[0]).toMatchObject({ id: 'm3', label: 'x' });
});

describe('on real birds', () => {
  function firstRecordings({ recordings, calls }, count, step = 1) {
    const kept = recordings.filter((_, index) => index % step === 0).slice(0, count);
    return { recordings: kept, calls: calls.filter((call) => kept.some(({ name }) => name === call.recording)) };
  }

  for (const name of ['zebra-finch', 'bengalese-finch', 'long-billed-hermit', 'scale-throated-hermit'])
    test.skipIf(lacks('recordings', name))(`the defaults reach an F1 of 0.97 on ${name}`, async () => {
      const { recordings, calls } = await loadCorpus(name, context);
      expect(score(calls, (await detectCalls(recordings, {}, context)).calls).f1).toBeGreaterThanOrEqual(0.97);
    });

  test.skipIf(lacks('recordings/ovenbird'))('the song is found in nine ovenbird clips of ten', async () => {
    const { recordings, calls } = firstRecordings(await loadCorpus('ovenbird', context), 40, 10);
    expect(score(calls, (await detectCalls(recordings, {}, context)).calls).recall).toBeGreaterThanOrEqual(0.9);
  });

  test.skipIf(lacks('recordings/zebra-finch'))(
    'template search keeps an F1 of 0.85 in pink noise 5 dB below the calls',
    async () => {
      const { recordings, calls } = await addPinkNoise(
        firstRecordings(await loadCorpus('zebra-finch', context), 5),
        5,
        scratch(),
      );
      const marked = calls.filter(({ label }) => label === 'c');
      expect(
        score(marked, (await findSimilar(recordings, { examples: marked.slice(0, 1) }, context)).calls).f1,
      ).toBeGreaterThanOrEqual(0.85);
    },
  );
});
