// The shapes of Dunson and Wu's simulations, from the formulas in their paper, each with its exact distance.
import { multiplyTransposed } from '../../src/numerics/dense.js';
import { symmetricEigen } from '../../src/numerics/eigen.js';
import { fromRows, row, type Matrix } from '../../src/numerics/matrix.js';
import { createRandom, type Random } from '../../src/numerics/random.js';
import { mean } from '../../src/numerics/summary.js';

type Point = ArrayLike<number>;

export interface Shape {
  /** The paper's sample size and noise. */
  readonly count: number;
  readonly sigma: number;
  draw(random: Random, index: number): number[];
  distance(point: Point): number;
}

const turn = (random: Random): number => 2 * Math.PI * random.uniform();
const between = (a: readonly number[], b: Point): number =>
  Math.sqrt(a.reduce((total, value, i) => total + (value - b[i]) ** 2, 0));
const toRing = (x: number, y: number, z: number, radius: number): number => Math.hypot(Math.hypot(x, y) - radius, z);

function onSphere(dimensions: number, random: Random): number[] {
  const values = Array.from({ length: dimensions }, () => random.normal());
  return values.map((value) => value / Math.hypot(...values));
}

function closedCurve(at: (angle: number) => number[], count: number, sigma: number): Shape {
  const step = (2 * Math.PI) / 500;
  const marks = Array.from({ length: 500 }, (_, i) => at(i * step));
  const distance = (point: Point): number => {
    const distances = marks.map((mark) => between(mark, point));
    let angle = step * distances.indexOf(Math.min(...distances));
    for (let stride = step / 2; stride > 1e-5; stride /= 2)
      angle += between(at(angle + stride), point) < between(at(angle - stride), point) ? stride : -stride;
    return between(at(angle), point);
  };
  return { count, sigma, distance, draw: (random) => at(turn(random)) };
}

function cassini(angle: number): number[] {
  const radius = Math.sqrt(Math.cos(2 * angle) + Math.sqrt(Math.cos(2 * angle) ** 2 + 0.2));
  return [radius * Math.cos(angle), radius * Math.sin(angle), -0.3 * Math.sin(angle)];
}

function pinchedOval(angle: number): number[] {
  const double = Math.cos(2 * angle);
  const [width, height] = [double + Math.sqrt(double ** 2 + 0.7), 1.07 * double + Math.sqrt(double ** 2 + 0.2)];
  return [Math.sqrt(width) * Math.cos(angle), Math.sqrt(height) * Math.sin(angle)];
}

function torus(major: number, half: boolean, count: number): Shape {
  return {
    count,
    sigma: 0.12,
    draw(random) {
      let tube = turn(random);
      while (random.uniform() * (major + 0.8) > major + 0.8 * Math.cos(tube)) tube = turn(random);
      const [radius, around] = [major + 0.8 * Math.cos(tube), half ? turn(random) / 2 - Math.PI / 2 : turn(random)];
      return [radius * Math.cos(around), radius * Math.sin(around), 0.8 * Math.sin(tube)];
    },
    distance: (p) =>
      half && p[0] < 0
        ? toRing(Math.abs(p[1]) - major, p[2], p[0], 0.8)
        : Math.abs(toRing(p[0], p[1], p[2], major) - 0.8),
  };
}

const PAIRS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [3, 3],
  [0, 1],
  [0, 2],
  [0, 3],
  [1, 2],
  [1, 3],
  [2, 3],
];
const veronese = (z: Point): number[] => PAIRS.map(([i, j]) => z[i] * z[j]);

/** Alternates between the nearest rank-one matrix, an eigenproblem, and the weights that the embedding gives its cells. */
function distanceToRp3(point: Point): number {
  let nearest = Array.from(point);
  for (let step = 0; step < 12; step++) {
    const square = fromRows([0, 1, 2, 3].map(() => [0, 0, 0, 0]));
    PAIRS.forEach(
      ([i, j], at) =>
        (square.data[4 * i + j] = square.data[4 * j + i] = i === j ? point[at] : (point[at] + nearest[at]) / 2),
    );
    nearest = veronese(row(symmetricEigen(square).vectors, 0));
  }
  return between(nearest, point);
}

function circle(radius: number, random: Random): number[] {
  return onSphere(2, random).map((value) => radius * value);
}

export const SHAPES = {
  cassini: closedCurve(cassini, 102, 0.04),
  torus: torus(2, false, 558),
  'half-torus': torus(3, true, 400),
  rp3: { count: 1200, sigma: 0.04, draw: (random) => veronese(onSphere(4, random)), distance: distanceToRp3 },
  circle: { count: 100, sigma: 0.06, draw: (random) => circle(1, random), distance: (p) => toRing(p[0], p[1], 0, 1) },
  'linked-circles': {
    count: 200,
    sigma: 0.07,
    draw(random, index) {
      const [a, b] = circle(1, random);
      return index % 2 ? [a, b, 0] : [0, 1 + a, b];
    },
    distance: (p) => Math.min(toRing(p[0], p[1], p[2], 1), toRing(p[1] - 1, p[2], p[0], 1)),
  },
  'circle-and-sphere': {
    count: 430,
    sigma: 0.08,
    draw: (random, index) =>
      index < 230 ? [...circle(1.6, random), 0] : onSphere(3, random).map((value) => 0.8 * value),
    distance: (p) => Math.min(toRing(p[0], p[1], p[2], 1.6), Math.abs(Math.hypot(p[0], p[1], p[2]) - 0.8)),
  },
  pinched: closedCurve(pinchedOval, 102, 0.04),
} satisfies Record<string, Shape>;

export function sampleShape(
  { draw, ...shape }: Pick<Shape, 'draw' | 'count' | 'sigma'>,
  seed: number,
  count: number = shape.count,
): Matrix {
  const random = createRandom(seed);
  return fromRows(
    Array.from({ length: count }, (_, i) => draw(random, i).map((value) => value + shape.sigma * random.normal())),
  );
}

/** The ellipsoid with half-axes 2, 1.5 and 1, evenly sampled and turned, in three of thirty noisy coordinates. */
export function sampleEllipsoid(seed: number): Matrix {
  const axes = [2, 1.5, 1];
  const spin = createRandom(seed, 1);
  const mixed = fromRows(axes.map(() => onSphere(3, spin)));
  const { vectors } = symmetricEigen(multiplyTransposed(mixed, mixed));
  const draw = (random: Random): number[] => {
    let unit = onSphere(3, random);
    while (random.uniform() > Math.hypot(...unit.map((value, i) => value / axes[i]))) unit = onSphere(3, random);
    const turned = multiplyTransposed(fromRows([unit.map((value, i) => value * axes[i])]), vectors).data;
    return Array.from({ length: 30 }, (_, i) => turned[i - 13] ?? 0);
  };
  return sampleShape({ count: 800, sigma: 0.05, draw }, seed);
}

/** Points spread evenly through the space within 0.25 of the half torus. */
export function sampleBoundedNoise(seed: number): Matrix {
  const draw = (random: Random): number[] => {
    for (;;) {
      const point = [4.3, 4.3, 1.2].map((reach) => reach * (2 * random.uniform() - 1));
      if (SHAPES['half-torus'].distance(point) < 0.25) return point;
    }
  };
  return sampleShape({ count: 319, sigma: 0, draw }, seed);
}

export function distancesTo(shape: Shape, points: Matrix): number[] {
  return Array.from({ length: points.rows }, (_, i) => shape.distance(row(points, i)));
}

/** The geometric RMSE against the exact shape. */
export function errorTo(shape: Shape, points: Matrix): number {
  return Math.sqrt(mean(distancesTo(shape, points).map((distance) => distance ** 2)));
}
