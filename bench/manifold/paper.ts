// Reruns the simulations of Dunson and Wu, and prints their tables in docs/figures.md.
import type { Context } from '../../src/core/tasks.js';
import { estimateDimension } from '../../src/manifold/dimension.js';
import { fitManifold } from '../../src/manifold/fit.js';
import { interpolate } from '../../src/manifold/interpolate.js';
import type { ManifoldOptions } from '../../src/manifold/types.js';
import { selectRows, type Matrix } from '../../src/numerics/matrix.js';
import { createRandom, permutation } from '../../src/numerics/random.js';
import { mean, median } from '../../src/numerics/summary.js';
import { createPool } from '../../workers/pool.js';
import { errorTo, sampleBoundedNoise, sampleEllipsoid, sampleShape, SHAPES, type Shape } from './shapes.js';

const SEEDS = [1, 2, 3, 4, 5];
const ORDERS = 100;

interface Simulation {
  readonly name: string;
  readonly shape: Shape;
  readonly sample?: (seed: number) => Matrix;
  /** The paper's own settings, and its number of new points around each. */
  readonly given: ManifoldOptions;
  readonly count: number;
  /** The paper's errors: noisy, denoised and interpolated. */
  readonly printed: readonly (number | undefined)[];
}

const scales = (dim: number | undefined, epsilon: number, delta: number, rounds = 2): ManifoldOptions => ({
  method: 'paper',
  dim,
  epsilon,
  delta,
  rounds,
});

// prettier-ignore
const SIMULATIONS: readonly Simulation[] = [
  { name: 'Cassini oval', shape: SHAPES.cassini, given: scales(1, 0.3, 0.6), count: 20, printed: [0.059, 0.0224, 0.0216] },
  { name: 'Torus', shape: SHAPES.torus, given: scales(2, 0.8, 1), count: 20, printed: [0.1238, 0.0544, 0.0605] },
  { name: 'Circle', shape: SHAPES.circle, given: scales(1, 1.4, 1.4, 1), count: 10, printed: [0.0588, 0.0251] },
  { name: 'Circle, grid search', shape: SHAPES.circle, given: { method: 'paper', rounds: 1 }, count: 10, printed: [0.0588, 0.0251] },
  { name: 'Linked circles', shape: SHAPES['linked-circles'], given: scales(1, 0.6, 0.6), count: 10, printed: [0.098, 0.0321, 0.0304] },
  { name: 'Circle and sphere', shape: SHAPES['circle-and-sphere'], given: scales(undefined, 0.85, 0.85), count: 10, printed: [0.0994, 0.0337, 0.0347] },
  { name: 'RP3', shape: SHAPES.rp3, given: scales(3, 0.5, 0.5), count: 10, printed: [0.1074, 0.0532, 0.0593] },
  { name: 'Half torus', shape: SHAPES['half-torus'], given: scales(2, 1, 1), count: 20, printed: [0.1159, 0.0646, 0.0634] },
  { name: 'Bounded noise', shape: SHAPES['half-torus'], sample: sampleBoundedNoise, given: scales(2, 1, 1), count: 20, printed: [0.1201, 0.0698, 0.0524] },
  { name: 'Small reach, 102 points', shape: SHAPES.pinched, given: scales(1, 0.6, 0.6), count: 6, printed: [] },
  { name: 'Small reach, 30 points', shape: { ...SHAPES.pinched, count: 30 }, given: scales(1, 0.6, 0.6), count: 20, printed: [] },
];

const figure = (value: number | undefined): string => value?.toFixed(4) ?? 'none';
const printRow = (...cells: readonly string[]): void => console.log(`| ${cells.join(' | ')} |`);

function printHeading(...cells: readonly string[]): void {
  console.log();
  printRow(...cells);
  printRow(...cells.map(() => '---'));
}

/** Each different answer, with how often it came. */
function tally(answers: readonly string[]): string {
  return [...new Set(answers)]
    .map((answer) => `${answer} (${answers.filter((other) => other === answer).length}×)`)
    .join('; ');
}

async function runOnce(
  { shape, count }: Simulation,
  points: Matrix,
  options: ManifoldOptions,
  context: Context,
): Promise<{ denoised: number; made: number; dims: string; delta: number }> {
  const fit = await fitManifold(points, options, context);
  const made = await interpolate(fit, count, context);
  const dims = fit.parts.map(({ dim }) => dim).join(' and ');
  return { denoised: errorTo(shape, fit.denoised), made: errorTo(shape, made.points), dims, delta: fit.parts[0].delta };
}

async function printErrors(context: Context): Promise<void> {
  printHeading(
    'simulation',
    'noisy: printed',
    'ours',
    'denoised: printed',
    '`paper`',
    '`auto`',
    'interpolated: printed',
    '`paper`',
    '`auto`',
    'dimension by `auto`',
  );
  for (const simulation of SIMULATIONS) {
    const { name, shape, sample, given, printed } = simulation;
    const samples = SEEDS.map((seed) => sample?.(seed) ?? sampleShape(shape, seed));
    const runAll = (options: ManifoldOptions): Promise<Awaited<ReturnType<typeof runOnce>>[]> =>
      Promise.all(samples.map((points) => runOnce(simulation, points, options, context)));
    const both = [await runAll(given), await runAll({})];
    printRow(
      given.delta ? name : `${name} (δ ≈ ${median(both[0].map(({ delta }) => delta)).toFixed(1)})`,
      ...[printed[0], mean(samples.map((points) => errorTo(shape, points)))].map(figure),
      ...[printed[1], ...both.map((runs) => mean(runs.map(({ denoised }) => denoised)))].map(figure),
      ...[printed[2], ...both.map((runs) => mean(runs.map(({ made }) => made)))].map(figure),
      tally(both[1].map(({ dims }) => dims)),
    );
  }
}

async function printOrderStability(context: Context): Promise<void> {
  const [cassini] = SIMULATIONS;
  const points = sampleShape(cassini.shape, SEEDS[0]);
  const cells = [];
  for (const options of [cassini.given, {}]) {
    const errors = [];
    for (let order = 0; order < ORDERS; order++) {
      const shuffled = selectRows(points, permutation(points.rows, createRandom(order)));
      errors.push((await runOnce(cassini, shuffled, options, context)).made);
    }
    const middle = mean(errors);
    cells.push(`${figure(middle)} ± ${Math.sqrt(mean(errors.map((error) => (error - middle) ** 2))).toFixed(5)}`);
  }
  printRow(`Order stability, ${ORDERS} orders`, '', '', '', '', '', '0.0213 ± 0.00022', ...cells, '');
}

async function printDimensions(context: Context): Promise<void> {
  printHeading('shape', 'printed', 'directly', 'after a diffusion map');
  const cases: readonly [string, number, (seed: number) => Matrix][] = [
    ['Ellipsoid in R³⁰', 2, sampleEllipsoid],
    ['Cassini oval', 1, (seed) => sampleShape(SHAPES.cassini, seed)],
    ['Torus', 2, (seed) => sampleShape(SHAPES.torus, seed)],
    ['RP3', 3, (seed) => sampleShape(SHAPES.rp3, seed)],
  ];
  for (const [name, printed, sample] of cases) {
    const cells = [];
    for (const dimFrom of ['direct', 'diffusion'] as const) {
      const found = await Promise.all(SEEDS.map((seed) => estimateDimension(sample(seed), { dimFrom }, context)));
      cells.push(tally(found.map(({ dim }) => String(dim))));
    }
    printRow(name, String(printed), ...cells);
  }
}

const runner = createPool();
await printErrors({ runner });
await printOrderStability({ runner });
await printDimensions({ runner });
await runner.close();
