import { expect, test } from 'vitest';
import { standardise } from '../../src/detection/curves.js';
import { correlate } from '../../src/detection/examples/correlate.js';
import { findCandidates, judgeCandidates } from '../../src/detection/examples/search.js';
import { answersFrom, findSimilar } from '../../src/detection/examples/similar.js';
import { createRandom } from '../../src/numerics/random.js';
import { context, expectSpans, mark, record, series, spansOf, sung } from './support.js';

const marks = (notes, label) => spansOf(notes).map(([start, end]) => mark(start, end, label));
const RISE = { seconds: 0.12, from: 2500, to: 5000 };

test('the sliding correlation is that of Pearson', () => {
  const random = createRandom(1);
  const values = new Float32Array(40 * 6).map(() => 30 * random.normal());
  const pattern = standardise(new Float32Array(5 * 6).map(() => random.normal()));
  const [curve] = correlate(values, 6, [pattern]).curves;
  for (let frame = 2; frame < 38; frame++) {
    const patch = standardise(values.slice(6 * (frame - 2), 6 * (frame + 3)));
    expect(curve[frame]).toBeCloseTo(
      patch.reduce((total, value, i) => total + value * pattern[i], 0),
      4,
    );
  }
});

test('a call is found when it is slower, quicker, higher or lower, and its box follows it', async () => {
  const varied = [
    [0.84, 1],
    [1.2, 1],
    [1, 0.94],
    [1.18, 1.06],
  ].map(([tempo, pitch], i) => [
    4 + 0.6 * i,
    { seconds: tempo * RISE.seconds, from: pitch * RISE.from, to: pitch * RISE.to },
  ]);
  const [given, falling] = [series(0.5, 5, 0.6, RISE), series(7, 3, 0.6, { ...RISE, from: 5000, to: 2500 })];
  const examples = marks(given, 'rise');
  const { calls } = await findSimilar(
    await record(sung(9, [...given, ...varied, ...falling], -15)),
    { examples, existing: examples },
    context,
  );
  expectSpans(calls, spansOf(varied), 0.015);
  expect(Math.min(...calls.map(({ covariates }) => covariates.score))).toBeGreaterThan(0.5);
});

test('a louder trill of like notes is no match for single notes', async () => {
  const [wanted, intruder] = [
    series(0.5, 8, 0.5, { ...RISE, amplitude: 0.1 }),
    series(6, 10, RISE.seconds, { ...RISE, amplitude: 0.4 }),
  ];
  const { calls } = await findSimilar(
    await record(sung(9, [...wanted, ...intruder], -12)),
    { examples: marks(wanted.slice(0, 5)) },
    context,
  );
  expect(calls.map(({ startSeconds }) => startSeconds)).toEqual(wanted.map(([start]) => expect.closeTo(start, 2)));
});

/** Loose examples, which take in a near relative of the call. */
async function withLookalike() {
  const wanted = series(0.5, 12, 0.5).map(([start], i) => [start, { ...RISE, to: 4400 + 400 * (i % 4) }]);
  const lookalike = series(7, 8, 0.5, { ...RISE, from: 3100, to: 4500 });
  return {
    wanted,
    lookalike,
    recordings: await record(sung(12, [...wanted, ...lookalike])),
    examples: marks(wanted.slice(0, 4)),
  };
}

test('rejecting two of a kind takes out the rest of that kind, and no others', async () => {
  const { wanted, lookalike, recordings, examples } = await withLookalike();
  expect((await findSimilar(recordings, { examples }, context)).calls).toHaveLength(20);
  const { calls } = await findSimilar(recordings, { examples, rejected: marks(lookalike.slice(0, 2)) }, context);
  expectSpans(calls, spansOf(wanted), 0.015);
});

test('an answer is final, and a similarity takes all that reach it', async () => {
  const { lookalike, recordings, examples } = await withLookalike();
  const { candidates } = await findCandidates(recordings, examples, {}, context);
  const [no, yes] = [marks(lookalike.slice(0, 5)), marks(lookalike.slice(5, 6))];
  const finds = judgeCandidates(candidates, [...answersFrom(no, false), ...answersFrom(yes, true)]);
  expect(finds.filter(({ startSeconds }) => startSeconds > 6.9 && startSeconds < 9.6)).toMatchObject([
    { score: 1, doubtful: false },
  ]);
  const all = judgeCandidates(candidates, [], { similarity: 0.3 });
  const close = judgeCandidates(candidates, [], { similarity: 0.95 });
  expect(close.length).toBeLessThan(all.length);
  expect(close).toEqual(all.filter(({ similarity }) => similarity >= 0.95));
});
