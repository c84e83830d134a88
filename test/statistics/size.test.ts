import { expect, test } from 'vitest';
import { DESIGNS, simulate } from '../../bench/statistics/simulate.js';
import { rejectionRate, TESTS } from '../../bench/statistics/size.js';
import { compareBy } from './support.js';

const [balanced, ragged] = Object.values(DESIGNS);
const fewAndSparse = [[2, 2, 2], new Array(7).fill(12)];
const small = [
  [2, 9, 4],
  [6, 1, 3, 8],
];

test.each([
  ['site', balanced],
  ['site', ragged],
  ['site', fewAndSparse],
  ['dispersion', balanced],
  ['dispersion', [new Array(5).fill(2), new Array(5).fill(30)]],
  ['site, given mass', ragged],
  ['site, given type', ragged],
  ['hour, given type', small],
  ['Mantel', [small[0], small[1].slice(1)]],
  ['Mantel within sites', balanced],
  ['trend between birds', [small[0], small[1].slice(1)]],
  [
    'trend within birds',
    [
      [2, 4],
      [1, 3, 2],
    ],
  ],
])('where only birds differ, the %s test rejects in 2 to 8 runs of 100 on %j', (name, design) => {
  const rate = rejectionRate(name, design, 400);
  expect(rate).toBeGreaterThanOrEqual(0.02);
  expect(rate).toBeLessThanOrEqual(0.08);
});

// Six birds in two sites have 36 orders, and unequal calls make two tests agree, so here the rate may be under 2 in 100.
test.each([[small], [[small[0], small[1].slice(1)]]])(
  'the Mantel test errs on the safe side within sites of %j',
  (design) => {
    const rate = rejectionRate('Mantel within sites', design, 400);
    expect(rate).toBeGreaterThan(0);
    expect(rate).toBeLessThanOrEqual(0.05);
  },
);

test('remote birds with few calls do not pass for an effect of distance', () => {
  for (const name of ['Mantel', 'Mantel within sites'])
    expect(rejectionRate(name, [[2, 2], new Array(5).fill(25)], 200, 0.3)).toBeLessThanOrEqual(0.08);
});

test('the same calls fool a test that is not told of the birds', () => {
  const rejected = Array.from({ length: 20 }, (_, seed) => {
    const sample = simulate(balanced, seed);
    const calls = sample.calls.map((call) => ({ ...call, covariates: { site: call.covariates.site } }));
    return TESTS.site({ ...sample, calls }) <= 0.05;
  });
  expect(rejected.filter(Boolean).length).toBeGreaterThan(10);
});

test('the simulated tests are those that a comparison reports', () => {
  const sample = simulate(ragged, 1);
  const { permanova, dispersion } = compareBy(sample, 'site');
  expect([permanova.p, dispersion.p]).toEqual([TESTS.site(sample), TESTS.dispersion(sample)]);
});
