import { describe, expect, it } from 'vitest';
import { distancesTo, sampleEllipsoid, sampleShape, SHAPES } from '../../bench/manifold/shapes.js';
import { diffusionMap } from '../../src/manifold/diffusion.js';
import { estimateDimension } from '../../src/manifold/dimension.js';
import { gaussianRadius90, geometricRmse } from '../../src/manifold/geometry.js';
import { neighbourGraph } from '../../src/manifold/graph.js';
import { interpolate } from '../../src/manifold/interpolate.js';
import { walkModes } from '../../src/manifold/spectrum.js';
import { survey } from '../../src/manifold/survey.js';
import { fromRows } from '../../src/numerics/matrix.js';
import { nearestNeighbours } from '../../src/numerics/neighbours.js';
import { largestDifference, randomMatrix } from '../support/matrices.js';
import { context, fit, rowsOf } from './support.js';

const ring = (count) =>
  fromRows(
    Array.from({ length: count }, (_, i) => [Math.cos((2 * Math.PI * i) / count), Math.sin((2 * Math.PI * i) / count)]),
  );

describe.each(['direct', 'diffusion'])('the dimension, read %s', (dimFrom) => {
  it.each([
    ['cassini', 1],
    ['torus', 2],
    ['rp3', 3],
    ['ellipsoid', 2],
  ])('of the %s is %i', async (name, dim) => {
    const points = name === 'ellipsoid' ? sampleEllipsoid(7) : sampleShape(SHAPES[name], 7);
    expect(await estimateDimension(points, { dimFrom }, context)).toMatchObject({ dim, clear: true });
  });
});

describe('parts', () => {
  it('separates the circle from the sphere, and makes nothing between them', async () => {
    const shape = SHAPES['circle-and-sphere'];
    const fitted = await fit(sampleShape(shape, 1));
    expect(fitted.parts).toMatchObject([
      { size: 230, dim: 1 },
      { size: 200, dim: 2 },
    ]);
    expect([...fitted.part]).toEqual([...Array(230).fill(0), ...Array(200).fill(1)]);
    expect(Math.max(...distancesTo(shape, (await interpolate(fitted, 5, context)).points))).toBeLessThan(0.12);
  });

  it('finds clouds of unequal size and spread in many dimensions', async () => {
    const sizes = [150, 80, 60, 45, 40, 30, 20, 15];
    const middles = rowsOf(randomMatrix(sizes.length, 60, 50));
    const rows = sizes.flatMap((size, type) =>
      rowsOf(randomMatrix(size, 60, type)).map((point) =>
        point.map((value, axis) => 0.5 * middles[type][axis] + ((1 + type / 8) * value) / Math.sqrt(axis + 1)),
      ),
    );
    const { parts, outliers } = await survey(fromRows(rows), context);
    const types = sizes.flatMap((size, type) => Array(size).fill(type));
    expect(parts).toHaveLength(sizes.length);
    // The clouds' fringes touch, so a point or two may be nearer to another.
    expect(parts.flatMap((members, part) => members.filter((member) => types[member] !== part)).length).toBeLessThan(3);
    expect(outliers).not.toContain(1);
  });

  it('keeps a long thin line, an uneven curve and a cloud whole', async () => {
    const line = { count: 1000, sigma: 1e-5, draw: (random) => [random.uniform(), 0] };
    for (let seed = 0; seed < 5; seed++)
      for (const points of [
        sampleShape(line, seed),
        sampleShape(SHAPES.cassini, seed),
        randomMatrix(80, 2 + 10 * seed, seed),
      ])
        expect((await survey(points, context)).parts).toHaveLength(1);
  });
});

describe('diffusion', () => {
  it('finds the known, doubled eigenvalues of a walk round a ring', async () => {
    const graph = neighbourGraph(await nearestNeighbours(ring(60), 2, context), 2, () => 1);
    const expected = [1, 1, 2, 2].map((wave) => Math.cos((2 * Math.PI * wave) / 60));
    expect(largestDifference(walkModes(graph, 4, 8).values, expected)).toBeLessThan(1e-6);
  });

  it('maps a circle to a circle', async () => {
    const radii = rowsOf(await diffusionMap(ring(100), 2, context)).map((point) => Math.hypot(...point));
    expect(largestDifference(radii, Array(100).fill(Math.SQRT2))).toBeLessThan(0.01);
  });

  it('pads with zeros when there are fewer points than coordinates', async () => {
    expect(rowsOf(await diffusionMap(ring(3), 4, context)).map((point) => point.slice(2))).toEqual(
      Array(3).fill([0, 0]),
    );
  });
});

it('measures the geometric RMSE to a dense sample', () => {
  expect(
    geometricRmse(
      fromRows([
        [0, 0.7],
        [1.4, 0],
      ]),
      ring(2000),
    ),
  ).toBeCloseTo(Math.sqrt((0.09 + 0.16) / 2), 6);
});

it("gives 90% radii that match R's qchisq", () => {
  for (const [directions, quantile] of [
    [1, 2.7055],
    [2, 4.6052],
    [7, 12.017],
    [99, 117.407],
  ])
    expect(Math.abs(gaussianRadius90(4, directions) / (2 * Math.sqrt(quantile)) - 1)).toBeLessThan(0.013);
});
