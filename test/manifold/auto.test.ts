import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { distancesTo, errorTo, sampleShape, SHAPES } from '../../bench/manifold/shapes.js';
import { InputError } from '../../src/core/errors.js';
import { fitManifold } from '../../src/manifold/fit.js';
import { geometricRmse } from '../../src/manifold/geometry.js';
import { interpolate } from '../../src/manifold/interpolate.js';
import { getRows } from '../../src/numerics/blocks.js';
import { fromRows, row } from '../../src/numerics/matrix.js';
import { mean } from '../../src/numerics/summary.js';
import { createPool } from '../../workers/pool.js';
import { largestDifference, randomMatrix } from '../support/matrices.js';
import { context, fit, rowsOf } from './support.js';

const coverage = (shape, points, radii) =>
  mean(distancesTo(shape, points).map((distance, i) => +(distance <= radii[i])));

describe('the default method', () => {
  it.each([
    ['cassini', 1, 0.3, 0.6, 8],
    ['torus', 2, 0.8, 1, 2],
    ['linked-circles', 1, 0.6, 0.6, 4],
  ])(
    'beats the paper on the %s with nothing given, and states honest radii',
    async (name, dim, epsilon, delta, seeds) => {
      const shape = SHAPES[name];
      const exact = sampleShape({ ...shape, sigma: 0 }, 99, 1000);
      const runs = [];
      for (let seed = 0; seed < seeds; seed++) {
        const points = sampleShape(shape, seed);
        const [ours, theirs] = [
          await fit(points),
          await fit(points, { method: 'paper', dim, epsilon, delta, rounds: 2 }),
        ];
        const [made, theirsMade] = [await interpolate(ours, 4, context), await interpolate(theirs, 4, context)];
        expect(ours.parts.map((part) => part.dim)).toEqual(name === 'linked-circles' ? [1, 1] : [dim]);
        runs.push({
          error: errorTo(shape, ours.denoised) / errorTo(shape, theirs.denoised),
          gap: geometricRmse(exact, ours.denoised) / geometricRmse(exact, theirs.denoised),
          madeError: errorTo(shape, made.points) / errorTo(shape, theirsMade.points),
          madeGap: geometricRmse(exact, made.points) / geometricRmse(exact, theirsMade.points),
          covered: coverage(shape, ours.denoised, ours.radius90),
          madeCovered: coverage(shape, made.points, made.radius90),
        });
      }
      const average = (key) => mean(runs.map((run) => run[key]));
      expect(average('error')).toBeLessThan(0.92);
      expect(average('gap')).toBeLessThan(1.1);
      expect(Math.max(average('madeError'), average('madeGap'))).toBeLessThan(1);
      for (const key of ['covered', 'madeCovered']) expect(Math.abs(average(key) - 0.885)).toBeLessThan(0.085);
    },
  );

  it.each([250, 0.004])('only scales its result when the points are multiplied by %d and moved', async (factor) => {
    const points = sampleShape(SHAPES.cassini, 3);
    const [plain, scaled] = [
      await fit(points),
      await fit({ ...points, data: points.data.map((x) => (x + 7) * factor) }),
    ];
    expect(
      largestDifference(
        scaled.denoised.data.map((x) => x / factor - 7),
        plain.denoised.data,
      ),
    ).toBeLessThan(1e-9);
    expect(
      largestDifference(
        scaled.radius90.map((x) => x / factor),
        plain.radius90,
      ),
    ).toBeLessThan(1e-9);
  });

  it('flags outliers far and near, leaves them in place, and is not steered by them', async () => {
    const points = sampleShape(SHAPES.circle, 2);
    const strays = [
      [9, 9],
      [-30, 2],
      [0.3, 0.3],
    ];
    const fitted = await fit(fromRows([...rowsOf(points), ...strays]));
    expect([...fitted.outliers.keys()].filter((i) => fitted.outliers[i])).toEqual([100, 101, 102]);
    expect(rowsOf(fitted.denoised).slice(100)).toEqual(strays);
    expect(fitted.radius90[101]).toBeGreaterThan(28);
    expect(fitted.warnings.join()).toMatch(/3 of the points are outliers/);
    const clean = errorTo(SHAPES.circle, (await fit(points)).denoised);
    expect(errorTo(SHAPES.circle, getRows(fitted.denoised, 0, 100))).toBeLessThan(1.1 * clean);
    expect(errorTo(SHAPES.circle, (await interpolate(fitted, 3, context)).points)).toBeLessThan(1.2 * clean);
  });

  it('takes out most of the noise when there are as many dimensions as points', async () => {
    const clean = Array.from({ length: 80 }, (_, i) =>
      Array.from({ length: 80 }, (_, axis) => Math.exp(-(((axis - 30 - i / 4) / 8) ** 2))),
    );
    const noise = randomMatrix(80, 80);
    const { denoised } = await fit({
      ...noise,
      data: noise.data.map((value, at) => clean[Math.floor(at / 80)][at % 80] + 0.08 * value),
    });
    expect(Math.sqrt(mean(clean.flat().map((value, at) => (value - denoised.data[at]) ** 2)))).toBeLessThan(0.4 * 0.08);
  });

  it('shrinks its charts when the points are sparse for their noise', async () => {
    for (const [name, count, sigma] of [
      ['cassini', 102, 0.003],
      ['torus', 150, 0.05],
    ]) {
      const points = sampleShape({ ...SHAPES[name], sigma }, 1, count);
      expect(errorTo(SHAPES[name], (await fit(points)).denoised)).toBeLessThan(0.9 * errorTo(SHAPES[name], points));
    }
  });

  it('gives copies of a point the same result as the point alone', async () => {
    const points = sampleShape(SHAPES.circle, 4);
    const once = rowsOf((await fit(points)).denoised);
    expect(rowsOf((await fit(fromRows([...rowsOf(points), ...rowsOf(points)]))).denoised)).toEqual([...once, ...once]);
  });

  it('warns of no manifold and of too few, in the words asked for, and otherwise keeps quiet', async () => {
    expect((await fit(randomMatrix(200, 8))).warnings.join()).toMatch(/no clear manifold/);
    expect((await fitManifold(randomMatrix(6, 5), {}, context)).warnings.join()).toMatch(/6 points are too few/);
    expect((await fit(sampleShape(SHAPES.circle, 1))).warnings).toEqual([]);
  });

  it('keeps to what is given', async () => {
    const { parts } = await fit(sampleShape(SHAPES.cassini, 1), { dim: 2, epsilon: 0.4, delta: 0.5, rounds: 2 });
    expect(parts[0]).toMatchObject({ dim: 2, epsilon: 0.4, delta: 0.5, rounds: { length: 2 } });
  });
});

describe.each(['auto', 'paper'])('the %s method', (method) => {
  it('gives finite results, or a clear refusal, for any small table', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 5, max: 16 }),
        fc.integer({ min: 2, max: 20 }),
        fc.constantFrom('plain', 'rounded', 'line', 'skewed'),
        fc.nat(),
        async (rows, columns, kind, seed) => {
          const { data } = randomMatrix(rows, columns, seed);
          const change = {
            plain: (x) => x,
            rounded: Math.round,
            line: (_, at) => data[at - (at % columns)],
            skewed: (x) => Math.exp(9 * x),
          }[kind];
          const fitted = await fit({ rows, columns, data: data.map(change) }, { method }).catch((error) => error);
          if (fitted instanceof InputError) return void expect(fitted.message).toMatch(/identical/);
          const made = await interpolate(fitted, 2, context);
          for (const values of [
            fitted.denoised.data,
            fitted.variance,
            fitted.radius90,
            made.points.data,
            made.variance,
            made.radius90,
          ])
            expect(values.every(Number.isFinite)).toBe(true);
        },
      ),
      { numRuns: 25 },
    ));

  it('gives the same bits on three threads as on none, and other new points for another seed', async () => {
    const runner = createPool(3);
    const options = { method, ...(method === 'paper' && { epsilon: 0.6, delta: 0.6 }) };
    const run = async (own, seed) => {
      const fitted = await fitManifold(sampleShape(SHAPES['linked-circles'], 1), { ...options, seed }, own);
      return [rowsOf(fitted.denoised), rowsOf((await interpolate(fitted, 3, own)).points)];
    };
    const [threaded, inline, other] = [
      await run({ runner }, 0).finally(runner.close),
      await run(context, 0),
      await run(context, 1),
    ];
    expect(threaded).toEqual(inline);
    expect(other[0]).toEqual(inline[0]);
    expect(other[1]).not.toEqual(inline[1]);
  });

  it('reports progress, and stops when cancelled', async () => {
    const controller = new AbortController();
    const onProgress = ({ stage, fraction }) => stage === 'Denoising, round 1' && fraction > 0 && controller.abort();
    const running = fitManifold(
      sampleShape(SHAPES.cassini, 1),
      { method },
      { ...context, signal: controller.signal, onProgress },
    );
    await expect(running).rejects.toMatchObject({ name: 'AbortError' });
  });
});

it('refuses what cannot be fitted', async () => {
  const points = randomMatrix(10, 3);
  await expect(fit(randomMatrix(4, 3))).rejects.toThrow(/too few points/);
  await expect(fit(fromRows(Array(9).fill([1, 2])))).rejects.toThrow(/all 9 points are identical/);
  await expect(fit(fromRows(Array.from({ length: 9 }, (_, i) => [i % 2, 2])))).rejects.toThrow(
    /Only 2 of the 9 differ/,
  );
  await expect(fit(points, { dim: 3 })).rejects.toThrow(/less than the points' 3 coordinates/);
  await expect(fit(points, { delta: -1 })).rejects.toThrow(/delta is -1/);
  await expect(interpolate(await fit(points), 1e9, context)).rejects.toThrow(/from 0 to/);
  row(points, 6)[1] = NaN;
  await expect(fit(points)).rejects.toThrow(/row 7, column 2: the value is NaN/);
});
