import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { closed } from '../../src/detection/curves.js';
import { detectCalls } from '../../src/detection/detect.js';
import { echoGain } from '../../src/detection/notes/echo.js';
import { createRandom } from '../../src/numerics/random.js';
import { addSweep, noise } from '../support/recordings.js';
import { context, detect, expectSpans, RATE, record, series, spansOf, sung } from './support.js';

const column = (calls, name) => calls.map(({ covariates }) => covariates[name]);
const TRILL = { seconds: 0.06, from: 6000, to: 3000 };

describe('notes', () => {
  test('are cut apart though echo joins them, whatever their pace and pitch', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 50, max: 200 }),
        fc.integer({ min: 35, max: 90 }),
        fc.integer({ min: 2000, max: 4000 }),
        fc.integer({ min: -20, max: -10 }),
        async (length, pause, from, echoDb) => {
          const notes = series(1, 8, (length + pause) / 1000, { seconds: length / 1000, from, to: from + 2500 });
          expectSpans((await detect(sung(5, notes, echoDb, from))).calls, spansOf(notes), 0.025);
        },
      ),
      { numRuns: 12 },
    ));

  test('a long steady whistle is not taken for its own echo', async () => {
    const notes = series(1, 3, 1, { seconds: 0.7, from: 4000, to: 4000 });
    expectSpans((await detect(sung(6, notes, -14))).calls, spansOf(notes), 0.04);
  });

  test('each knows its song, and the songs are what the other unit gives', async () => {
    const sound = sung(8, [...series(1, 6, 0.1, TRILL), ...series(5, 4, 0.1, TRILL)], -12);
    const { calls } = await detect(sound);
    expect(column(calls, 'song')).toEqual([
      ...Array(6).fill(`song-${calls[0].id}`),
      ...Array(4).fill(`song-${calls[6].id}`),
    ]);
    const songs = (await detect(sound, { unit: 'whole' })).calls;
    expectSpans(
      songs,
      [
        [1, 1.56],
        [5, 5.36],
      ],
      0.02,
    );
    expect([...new Set(column([...calls, ...songs], 'call_level'))]).toEqual(['note', 'song']);
  });

  test('the gap joins them, and the longest length splits what results', async () => {
    const sound = sung(4, series(1, 6, 0.1, TRILL));
    expectSpans((await detect(sound, { unit: 'note', gapSeconds: 0.06 })).calls, [[1, 1.56]], 0.01);
    for (const unit of ['note', 'whole']) {
      const { calls } = await detect(sound, { unit, gapSeconds: 0.06, longestSeconds: 0.3 });
      expect(calls.length).toBeGreaterThan(1);
      expect(Math.max(...calls.map((call) => call.endSeconds - call.startSeconds))).toBeLessThanOrEqual(0.3);
    }
  });

  test('clips of one song each are taken whole', async () => {
    const recordings = await record(...[1, 2, 3, 4, 5].map((seed) => sung(3, series(1, 6, 0.1, TRILL), -12, seed)));
    const { calls, settings } = await detectCalls(recordings, {}, context);
    expect(settings.unit).toBe('whole');
    expectSpans(calls, Array(5).fill([1, 1.56]), 0.02);
  });

  test('a fade at the end does not turn the noise before it into a call', async () => {
    const notes = series(12, 6, 0.1, TRILL);
    const faded = sung(20, notes).map((value, i) => value * Math.min(1, ((20 - i / RATE) / 3) ** 2));
    expectSpans((await detect(faded, { keep: 'all' })).calls, spansOf(notes), 0.01);
  });
});

describe('the near bird', () => {
  const near = [...series(1, 8, 0.1, TRILL), ...series(6, 8, 0.1, TRILL)];
  const far = series(3.5, 4, 0.15, { from: 3000, to: 5000, amplitude: 0.012 });
  const other = series(9, 2, 0.2, { seconds: 0.12, from: 700, to: 800, amplitude: 0.045 });
  const overtones = [2, 3, 4].flatMap((k) =>
    series(9, 2, 0.2, { seconds: 0.12, from: 700 * k, to: 800 * k, amplitude: 0.045 }),
  );
  const sound = sung(11, [...near, ...far, ...other, ...overtones], -15);

  test('is kept, and the rest is set aside with its reason and a lower score', async () => {
    const { calls, setAside, asideCounts, problems } = await detectCalls(await record(sound), {}, context, {
      listAside: true,
    });
    expectSpans(calls, spansOf(near), 0.02);
    expectSpans(setAside, spansOf([...far, ...other]), 0.03);
    expect(column(setAside, 'set_aside')).toEqual([...Array(4).fill('faint'), 'unlike', 'unlike']);
    expect(asideCounts).toEqual({ faint: 4, unlike: 2 });
    expect(problems).toMatchObject([
      { message: expect.stringMatching(/2 sounds nearly as loud as the bird were left out, as at \d/) },
    ]);
    expect(Math.min(...column(calls, 'score'))).toBeGreaterThan(0.5);
    expect(Math.max(...column(setAside, 'score'))).toBeLessThan(0.5);
  });

  test('is joined by the others on request, or when a range is given', async () => {
    for (const options of [{ keep: 'all' }, { rangeDb: 40 }])
      expect((await detect(sound, options)).calls).toHaveLength(22);
    expect((await detect(sound, { rangeDb: 12 })).calls).toHaveLength(18);
  });

  test.each([
    ['whistles', series(9, 4, 0.3, { seconds: 0.2, from: 1900, to: 1800 })],
    ['one long note', [[9, { seconds: 0.4, from: 7500, to: 7500, amplitude: 0.15 }]]],
  ])('keeps a second song as strong as its first, of %s', async (_, second) => {
    const trills = [...series(1, 25, 0.1, TRILL), ...series(5, 25, 0.1, TRILL)];
    const { calls, problems } = await detect(sung(11, [...trills, ...second], -20));
    expectSpans(calls, spansOf([...trills, ...second]), 0.03);
    expect(problems).toEqual([]);
  });

  test('keeps a song that fades away', async () => {
    const notes = series(1, 9, 0.15).map(([start], i) => [start, { amplitude: 0.5 * 10 ** ((-4.5 * i) / 20) }]);
    expect((await detect(sung(4, notes))).calls).toHaveLength(9);
  });
});

describe('the band', () => {
  test('goes down to an owl, past a softer bird above it', async () => {
    const hoots = series(1, 4, 1.2, { seconds: 0.4, from: 330, to: 300 });
    const { calls, settings } = await detect(
      sung(8, [...hoots, ...series(6.5, 6, 0.1, { ...TRILL, amplitude: 0.05 })]),
    );
    expect(settings.highHz).toBeLessThan(1000);
    expectSpans(calls, spansOf(hoots), 0.04);
  });

  test('is raised above gusts of wind that are far louder than the bird', async () => {
    const notes = series(1, 12, 0.6, { amplitude: 0.05 });
    const random = createRandom(3);
    let [slow, slower] = [0, 0];
    const windy = sung(9, notes).map((value, i) => {
      slow += 0.04 * (random.normal() - slow);
      slower += 0.04 * (slow - slower);
      return value + 2 * slower * Math.sin((1.3 * i) / RATE) ** 8;
    });
    const { calls, settings } = await detect(windy);
    expect(settings.lowHz).toBeGreaterThan(1000);
    expect(settings.lowHz).toBeLessThan(2000);
    // A note sung into a gust takes the gust into its box, but a gust alone is no call.
    const holds = (call, [start]) => call.startSeconds < start + 0.05 && call.endSeconds > start + 0.05;
    expect(calls.filter((call) => !notes.some((note) => holds(call, note)))).toEqual([]);
    expect(notes.filter((note) => !calls.some((call) => holds(call, note)))).toEqual([]);
    expect(calls.filter((call) => call.endSeconds - call.startSeconds < 0.14).length).toBeGreaterThanOrEqual(8);
  });

  test('goes up to a bat in a recording that could hold either', async () => {
    const rate = 192_000;
    const starts = Array.from({ length: 10 }, (_, i) => 0.1 + 0.09 * i);
    const samples = starts.reduce(
      (sofar, start) => addSweep(sofar, rate, start, { seconds: 0.005, from: 70_000, to: 40_000 }),
      noise(2 * rate, 0.003),
    );
    expectSpans(
      (await detect({ samples, rate })).calls,
      starts.map((start) => [start, start + 0.005]),
      0.002,
    );
  });

  test('a recording whose voice lies outside it is named', async () => {
    const [high, low] = [sung(4, series(1, 8, 0.2)), sung(4, series(1, 2, 1, { seconds: 0.4, from: 330, to: 300 }))];
    const { problems } = await detectCalls(await record(high, high, low), {}, context);
    expect(problems.map(({ message }) => message)).toEqual([
      expect.stringMatching(/2\.wav: its loudest voice .* from 1\d0 to 5\d0 Hz/),
    ]);
  });
});

test('the echo is measured as stronger where it is, and as nothing where there is none', () => {
  const level = (share) =>
    Float32Array.from(
      { length: 1000 },
      (_, i) => 1 + 1e4 * (i % 200 < 60 ? 1 : share * Math.exp((60 - (i % 200)) / 21)),
    );
  expect(echoGain(level(0))).toBe(0);
  for (const share of [0.01, 0.05]) expect(echoGain(level(share)) / share).toBeCloseTo(1, 0);
});

test('closing never lowers a curve, and changes nothing the second time', () =>
  fc.assert(
    fc.property(fc.float32Array({ noNaN: true, min: -50, max: 50, minLength: 1 }), (curve) => {
      const once = closed(curve, 2);
      expect(once.every((value, i) => value >= curve[i])).toBe(true);
      expect(closed(once, 2).every((value, i) => value === once[i])).toBe(true);
    }),
  ));
