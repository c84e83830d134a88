import { Matrix as Reference, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { errorTo, sampleShape, SHAPES } from '../../bench/manifold/shapes.js';
import { readPointFile } from '../../src/cli/point-file.js';
import { interpolate } from '../../src/manifold/interpolate.js';
import { fromRows, row } from '../../src/numerics/matrix.js';
import { lacks, shared } from '../support/files.js';
import { largestDifference } from '../support/matrices.js';
import { context, fit, rowsOf } from './support.js';

const authors = async (name) => (await readPointFile(shared('paper', name))).points;
const paper = (dim, epsilon, delta, more = {}) => ({ method: 'paper', dim, epsilon, delta, ...more });

describe.skipIf(lacks('paper'))("on the authors' data", () => {
  it('reproduces both rounds on RP3', async () => {
    const gp = [
      { amplitude: 0.05, rho: 1, noiseVariance: 0.0015 },
      { amplitude: 0.08, rho: 1.2, noiseVariance: 0.0004 },
    ];
    for (const rounds of [1, 2]) {
      const { denoised } = await fit(await authors('rp3.csv'), paper(3, 0.5, 0.5, { gp: gp.slice(0, rounds) }));
      expect(largestDifference(denoised.data, (await authors(`rp3-round${rounds}.csv`)).data)).toBeLessThan(1e-10);
    }
  });

  it('fits their parameters on the Cassini oval, and stops when σ settles', async () => {
    const [{ rounds }] = (await fit(await authors('cassini.csv'), paper(1, 0.3, 0.6))).parts;
    expect(Object.values(rounds[0]).map((value) => Number(value.toPrecision(3)))).toEqual([0.0139, 0.212, 0.00235]);
    expect(rounds).toHaveLength(3);
  });
});

describe('on points along a line', () => {
  const gp = { amplitude: 0.5, rho: 2, noiseVariance: 0.01 };
  const places = [0, 0.3, -0.4, 0.9, -1.1, 1.3];
  const varianceAt = (place) => {
    const covariance = (a, b) => gp.amplitude * Math.exp(-((a - b) ** 2) / gp.rho);
    const known = new Reference(
      places.map((a) => places.map((b) => covariance(a, b) + (a === b ? gp.noiseVariance : 0))),
    );
    const across = Reference.columnVector(places.map((a) => covariance(a, place)));
    return gp.amplitude - across.dot(solve(known, across));
  };
  const fitLine = () => fit(fromRows(places.map((x) => [x, 0])), paper(1, 9, 9, { gp: [gp] }));

  it('gives the predictive variance of the formula', async () => {
    expect(largestDifference((await fitLine()).variance, places.map(varianceAt))).toBeLessThan(1e-12);
  });

  it('gives it for the first interpolated points too, and less once earlier ones count', async () => {
    const { points, variance } = await interpolate(await fitLine(), 4, context);
    const ratios = rowsOf(points).map(([x], i) => variance[i] / varianceAt(x));
    for (const ratio of ratios.slice(0, 4)) expect(ratio).toBeCloseTo(1, 1);
    expect(Math.max(...ratios.slice(-4))).toBeLessThan(0.5);
  });
});

it('interpolates a torus about as well as it denoises it', async () => {
  const points = sampleShape(SHAPES.torus, 1);
  const fitted = await fit(points, paper(2, 0.8, 1, { rounds: 2 }));
  const made = await interpolate(fitted, 10, context);
  expect(errorTo(SHAPES.torus, fitted.denoised)).toBeLessThan(0.65 * errorTo(SHAPES.torus, points));
  expect(errorTo(SHAPES.torus, made.points)).toBeLessThan(1.05 * errorTo(SHAPES.torus, fitted.denoised));
  expect(Math.hypot(...row(made.points, 75).map((value, axis) => value - row(fitted.denoised, 7)[axis]))).toBeLessThan(
    1,
  );
});

it('searches for ε ≤ δ above the lower bound, and picks wide charts on a circle as the paper does', async () => {
  const points = sampleShape(SHAPES.circle, 1);
  const rows = rowsOf(points);
  const bound = Math.max(...rows.map((a) => Math.min(...rows.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1]) || 9))));
  const { parts, denoised } = await fit(points, { method: 'paper', rounds: 1 });
  expect(parts[0].epsilon).toBeGreaterThan(bound);
  expect(parts[0].delta).toBeGreaterThanOrEqual(Math.max(parts[0].epsilon, 1));
  expect(errorTo(SHAPES.circle, denoised)).toBeLessThan(0.03);
  expect((await fit(points, { method: 'paper', rounds: 1, delta: 0.7 })).parts[0].delta).toBe(0.7);
});

it('says when δ leaves points alone', async () => {
  const points = sampleShape(SHAPES.circle, 1);
  await expect(fit(points, paper(1, 1e-6, 1e-6))).rejects.toThrow(/No point has another within delta/);
  expect((await fit(points, paper(1, 0.08, 0.08))).warnings.join()).toMatch(/too few neighbours/);
});
