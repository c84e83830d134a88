import { expect, test } from 'vitest';
import { fromRows, zeros } from '../../src/numerics/matrix.js';
import { createRandom } from '../../src/numerics/random.js';
import { spearman } from '../../src/statistics/axes.js';
import { estimateOf } from '../../src/statistics/inference/effects.js';
import { eachAlone, groupingOf } from '../../src/statistics/inference/grouping.js';
import { unitModel } from '../../src/statistics/inference/linear.js';
import { regress } from '../../src/statistics/inference/regression.js';
import { compareBy, sampleFrom, sampleOfCalls, signature } from './support.js';

test('sites that differ are found, through the differences between their birds', () => {
  const place = ({ site, bird }) => signature(bird).map((value) => value + 3 * site);
  const { permanova, classification } = compareBy(
    sampleOfCalls(120, (i) => ({ site: i % 2, bird: i % 12 }), place),
    'site',
  );
  expect(permanova.p).toBe(2 / 924);
  expect(classification.heldOut).toBe('bird');
  expect(classification.accuracy).toBeGreaterThan(0.85);
});

test('a group that varies more is found', () => {
  const random = createRandom(3);
  const rows = Array.from({ length: 120 }, (_, i) => ({
    covariates: { site: i % 2, bird: i % 12 },
    scores: [0, 0, 0].map(() => (1 + (i % 2)) * random.normal()),
  }));
  const { dispersion, groups } = compareBy(sampleFrom(rows), 'site');
  expect(dispersion.p).toBeLessThan(0.01);
  expect(groups[1].dispersion / groups[0].dispersion).toBeCloseTo(2, 0);
});

test('cross-validation does not mistake recordings for birds', () => {
  const byRecording = ({ take }) => signature(take, 3, 60);
  const accuracy = (recorded) => {
    const sample = sampleOfCalls(
      240,
      (i) => ({ bird: i % 4, take: i % 40, ...(recorded && { file: i % 40 }) }),
      byRecording,
    );
    return compareBy(sample, 'bird').classification.accuracy;
  };
  expect(accuracy(false)).toBeGreaterThan(0.9);
  expect(accuracy(true)).toBeLessThan(0.4);
});

test('a rise and fall escapes the straight line, but not the curved test', () => {
  const sample = sampleOfCalls(
    80,
    (i) => ({ x: i / 40 - 1 }),
    ({ x }) => [4 * x * x, 0],
  );
  const { permanova, curvedP } = compareBy(sample, 'x');
  expect(permanova.p).toBeGreaterThan(0.05);
  expect(curvedP).toBe(0.001);
});

test('the 95% band holds the true curve about that often, with birds that differ', () => {
  const [runs, at, truth] = [150, [0, 0.25, 0.5, 0.75, 1], (x) => Math.sin(4 * x)];
  const random = createRandom(5);
  const x = Array.from({ length: 100 }, (_, i) => i / 99);
  const offsets = Array.from({ length: 10 }, () => Array.from({ length: runs }, () => 0.5 * random.normal()));
  const responses = fromRows(
    x.map((value, i) => offsets[i % 10].map((own) => truth(value) + own + 0.3 * random.normal())),
  );
  const curves = regress(x, responses, groupingOf(x.map((_, i) => i % 10)), at);
  const held = curves.flatMap(({ low, high }) =>
    at.filter((place, i) => low[i] < truth(place) && truth(place) < high[i]),
  );
  expect(held.length / runs / at.length).toBeGreaterThan(0.9);
  expect(held.length / runs / at.length).toBeLessThan(0.99);
});

test('a slope and its interval follow the HC3 formula', () => {
  // By hand: Sxx = 10, residuals (-0.4, 0.8, -1, 1.2, -0.6), leverages (0.6, 0.3, 0.2, 0.3, 0.6), t = 3.182446305 on 3 df.
  const error = Math.hypot((2 * 0.4) / 0.4, 0.8 / 0.7, 1.2 / 0.7, (2 * 0.6) / 0.4) / 10;
  const hypothesis = { term: [1, 2, 3, 4, 5], nuisance: zeros(5, 0), scheme: { units: eachAlone(5) } };
  const { estimate, margin } = estimateOf(unitModel(fromRows([[1], [3], [2], [5], [4]]), hypothesis), hypothesis);
  expect([estimate, margin]).toEqual([expect.closeTo(0.8, 9), expect.closeTo(3.182446305 * error, 8)]);
});

test('rank correlation shares tied ranks and skips what is missing', () => {
  // The ranks are (1, 2, 3, 4, 5) and (1, 2.5, 2.5, 5, 4).
  expect(spearman([1, 2, 3, 9, 4, 50], [1, 7, 7, NaN, 90, 8])).toBeCloseTo(8.5 / Math.sqrt(10 * 9.5), 12);
});
