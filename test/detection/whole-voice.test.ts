import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { detectCalls } from '../../src/detection/detect.js';
import { tightenCalls } from '../../src/detection/tighten.js';
import { addSweep, noise } from '../support/recordings.js';
import { context, detect, echoed, expectSpans, mark, RATE, record, series, spansOf, sung } from './support.js';

/** Tones over these spans, whose pitch and level waver by a share of themselves. */
function held(seconds, spans, { hz, waver = 0, rate = 5, echoDb = -10, seed = 1 }) {
  const dry = new Float32Array(seconds * RATE);
  for (const [start, end] of spans)
    for (let i = 0, phase = 0; i < (end - start) * RATE; i++) {
      const time = i / RATE;
      phase += (2 * Math.PI * hz * (1 + waver * Math.sin(2 * Math.PI * rate * time))) / RATE;
      const level =
        Math.min(1, time / 0.008, (end - start - time) / 0.008) * (1 + 8 * waver * Math.sin(9 * rate * time));
      dry[Math.round(start * RATE) + i] = 0.2 * level * Math.sin(phase);
    }
  const hiss = noise(dry.length, 0.003, seed);
  return echoed(dry, echoDb, seed).map((value, i) => value + hiss[i]);
}

describe('in echo', () => {
  const hz = fc.constantFrom(550, 800, 1700, 3100, 4600);

  test('a held note is one note, steady or wavering', () =>
    fc.assert(
      fc.asyncProperty(
        hz,
        fc.constantFrom(0, 0.01, 0.025),
        fc.integer({ min: 3, max: 14 }),
        async (hz, waver, rate) => {
          const spans = [
            [1, 1.3],
            [2.5, 3.4],
            [5, 7],
          ];
          const { calls } = await detect(held(9, spans, { hz, waver, rate, seed: rate }));
          expectSpans(calls, spans, 0.1);
        },
      ),
      { numRuns: 15 },
    ));

  test('two like notes 40 ms apart are two', () =>
    fc.assert(
      fc.asyncProperty(hz, fc.constantFrom(0.15, 0.3, 0.6), fc.nat(99), async (hz, seconds, seed) => {
        const spans = [1, 4].flatMap((start) =>
          [0, seconds + 0.04].map((later) => [start + later, start + later + seconds]),
        );
        expectSpans((await detect(held(7, spans, { hz, echoDb: -12, seed }))).calls, spans, 0.1);
      }),
      { numRuns: 15 },
    ));
});

describe('an edited recording', () => {
  const withNotes = (background, notes) =>
    notes.reduce((all, [start, sweep]) => addSweep(all, RATE, start, sweep), background);

  test('that is short and fades at both ends gives its notes alone', async () => {
    const notes = series(2.4, 2, 0.9, { seconds: 0.3 });
    const faded = noise(6 * RATE, 0.01).map(
      (value, i) => value * Math.min(1, i / RATE / 1.8, (6 - i / RATE) / 1.8) ** 2,
    );
    expectSpans((await detect(withNotes(faded, notes), { keep: 'all' })).calls, spansOf(notes), 0.02);
  });

  test('that is spliced from pieces with other backgrounds does too', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.integer({ min: 0, max: 22 }), { minLength: 5, maxLength: 5 }), async (gains) => {
        const notes = series(1.5, 5, 3.7);
        const spliced = noise(18.5 * RATE, 0.001).map(
          (value, i) => value * 10 ** (gains[Math.floor(i / RATE / 3.7)] / 20),
        );
        expectSpans((await detect(withNotes(spliced, notes))).calls, spansOf(notes), 0.02);
      }),
      { numRuns: 8 },
    ));

  test('is not one with a tone or a trill that goes on for seconds', async () => {
    const sound = sung(
      20,
      [[2, { seconds: 3.5, from: 3000, to: 3000 }], ...series(10, 100, 0.04, { seconds: 0.03, from: 5000, to: 4000 })],
      -5,
    );
    const { calls } = await detect(sound, { unit: 'whole', keep: 'all' });
    expectSpans(
      calls,
      [
        [2, 5.5],
        [10, 14],
      ],
      0.2,
    );
  });
});

describe('a folder of long calls', () => {
  const clip = (notes, seconds = notes * 0.8 + 1) =>
    sung(Math.ceil(seconds), series(0.5, notes, 0.8, { seconds: 0.5, from: 600, to: 900 }));
  const counts = [13, 14, 15, 16, 18, 20, 21, 22];

  test('is taken clip by clip, with a note that says so', async () => {
    const recordings = await record(...counts.map((count) => clip(count)));
    const { calls, problems } = await detectCalls(recordings, {}, context);
    expect(calls.map(({ endSeconds }) => endSeconds)).toEqual(counts.map((count) => Math.ceil(count * 0.8 + 1)));
    expect(problems).toMatchObject([{ severity: 'note', message: expect.stringContaining('--unit note') }]);
    const whole = await detectCalls(recordings, { unit: 'whole' }, context);
    expectSpans(
      whole.calls,
      counts.map((count) => [0.5, 0.8 * count + 0.2]),
      0.05,
    );
  });

  test('is asked about where a recorder may have cut them', async () => {
    const { settings, problems } = await detectCalls(
      await record(...counts.slice(0, 5).map((count) => clip(count, 15))),
      {},
      context,
    );
    expect([settings.unit, problems]).toMatchObject([
      'note',
      [{ severity: 'warning', message: expect.stringContaining('--unit file') }],
    ]);
  });

  test('has calls that tightening leaves whole', async () => {
    const { calls } = await tightenCalls(await record(clip(20)), [mark(0.1, 16.9)], {}, context);
    expectSpans(calls, [[0.5, 16.2]], 0.05);
  });
});
