// vegan-adjusted.R says how to make the expected values again.
import { expect, test } from 'vitest';
import { readCoordinates } from '../../src/statistics/geography/coordinates.js';
import { describeGeography } from '../../src/statistics/geography/geography.js';
import { describeIndividuality } from '../../src/statistics/individuality.js';
import { holm } from '../../src/statistics/inference/pairs.js';
import { compareBy, expectedRows, sampleFrom } from './support.js';

const expected = (wanted) =>
  expectedRows('vegan-adjusted.csv')
    .filter(([name]) => name === wanted)
    .map(([, name, ...values]) => [name, ...values.map(Number)]);

const sample = sampleFrom(
  Array.from({ length: 61 }, (_, index) => {
    const [i, bird, site] = [index + 1, (index + 1) % 7, Math.floor(Math.sqrt(index)) % 4];
    const mass = Math.cos(i) + i / 30;
    const planted = [(site + 1) / 5, mass / 5, 0, 0, 0, 0];
    const scores = planted.map(
      (shift, axis) => Math.sin((i * i + 1) * (axis + 1)) + Math.cos(bird * (axis + 1)) / 2 + shift,
    );
    const place = { east: Math.sin(3 * bird) + bird / 2, north: Math.cos(5 * bird) };
    return {
      scores,
      measured: scores.slice(0, 3),
      covariates: { site, kind: String((i * i) % 5 > 1), mass, who: bird, ...place },
    };
  }),
);
const exactly = (...values) => values.map((value) => expect.closeTo(value, 8));

/** Two random sets of permutations agree to within three standard errors. */
function expectSameP(p, theirs) {
  expect(Math.abs(p - theirs)).toBeLessThanOrEqual(3 * Math.sqrt((theirs * (1 - theirs)) / 950) + 0.001);
}

test.each(expected('margin'))(
  '%s, adjusted for the other columns, agrees with adonis2 by margin',
  (column, ...values) => {
    const { f, r2, df, p, tested } = compareBy(sample, column, {
      bird: '',
      adjust: ['site', 'kind', 'mass'],
    }).permanova;
    expect([f, r2, ...df]).toEqual(exactly(...values.slice(0, 4)));
    // Where single calls are permuted, that is also the F that is tested.
    expect(tested).toEqual({ f: expect.closeTo(f, 8), df });
    expectSameP(p, values[4]);
  },
);

test('a trend within birds agrees with adonis2 in blocks', () => {
  const [[, ...values]] = expected('within');
  const { f, r2, p, within, tested } = compareBy(sample, 'mass', { bird: 'who', adjust: ['who'] }).permanova;
  expect([within, f, tested.f, r2]).toEqual(['bird', ...exactly(values[0], values[0], values[1])]);
  expectSameP(p, values[2]);
});

test.each([
  ['site', []],
  ['site + mass', ['mass']],
])('the pairs of %s agree with adonis2 on each pair', (model, adjust) => {
  const [{ pairs }, rows] = [compareBy(sample, 'site', { bird: '', adjust }), expected(model)];
  expect(pairs.map(({ first, second, f, r2 }) => [`${first} ${second}`, f, r2])).toEqual(
    rows.map(([name, f, r2]) => [name, ...exactly(f, r2)]),
  );
  pairs.forEach(({ p }, i) => expectSameP(p, rows[i][3]));
  expect(holm(rows.map((row) => row[3]))).toEqual(exactly(...rows.map((row) => row[4])));
  expect(pairs.map(({ adjustedP }) => adjustedP)).toEqual(holm(pairs.map(({ p }) => p)));
});

test('Mantel’s r, and its p over every order, agree with vegan', () => {
  const [coordinates, study] = [readCoordinates(sample.calls, ['east', 'north']), { bird: 'who', adjust: [] }];
  const { mantel, unit } = describeGeography({ sample, coordinates, study });
  expect([unit, mantel.r, mantel.plainP]).toEqual(['bird', ...exactly(...expected('mantel')[0].slice(1))]);
});

test('repeatability and Beecher’s statistic agree with R’s analysis of variance', () => {
  const { measurements, beecher } = describeIndividuality(sample, { bird: 'who', adjust: [] });
  for (const [name, value] of expected('repeatability'))
    expect(measurements.find((each) => each.name === name).repeatability).toBeCloseTo(value, 8);
  expect(beecher.bits).toBeCloseTo(expected('beecher')[0][1], 8);
});

test('a difference agrees with t.test, and an adjusted slope with lm', () => {
  const effectOn = (name, ...question) => compareBy(sample, ...question).effects.find((effect) => effect.name === name);
  const { difference, low, high } = effectOn('m1', 'kind', { bird: '' });
  expect([difference, low, high]).toEqual(
    expected('difference')[0]
      .slice(1)
      .map((value) => expect.closeTo(value, 4)),
  );
  expect(effectOn('m2', 'mass', { bird: '', adjust: ['site'] }).slope).toBeCloseTo(expected('slope')[0][1], 8);
});
