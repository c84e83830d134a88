// The default method with nothing given, against the NumPy version of the paper's with the paper's own settings.
// `npm run bench:auto -- 20` starts at seed 20.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getRows } from '../../src/numerics/blocks.js';
import { fromRows, row, type Matrix } from '../../src/numerics/matrix.js';
import { decodeNpy, encodeNpy } from '../../src/numerics/npy.js';
import { createRandom } from '../../src/numerics/random.js';
import { mean } from '../../src/numerics/summary.js';
import { distancesTo, errorTo, SHAPES } from './shapes.js';
import { denoise, score, withYardsticks, yardstick } from './yardsticks.js';

const FIRST_SEED = Number(process.argv[2] ?? 0);
const SEEDS = [0, 1, 2, 3, 4].map((step) => FIRST_SEED + step);
/** The paper's d, ε and δ. */
const SETTINGS = {
  cassini: [1, 0.3, 0.6],
  torus: [2, 0.8, 1],
  'half-torus': [2, 1, 1],
  'linked-circles': [1, 0.6, 0.6],
  rp3: [3, 0.5, 0.5],
};
type Name = keyof typeof SETTINGS;

const readNumbers = (path: string, skip: number): number[][] =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(skip)
    .map((line) => line.split(',').map(Number));
const readArray = (...path: readonly string[]): Matrix => decodeNpy(readFileSync(join(...path)));

function denoiseRows(rows: readonly ArrayLike<number>[], folder: string): Matrix {
  writeFileSync(join(folder, 'changed.npy'), encodeNpy(fromRows(rows)));
  denoise(join(folder, 'changed.npy'), '--out', join(folder, 'changed'));
  return readArray(folder, 'changed', 'denoised.npy');
}

/** Adds 3% more points, from a box three times the size of the shape, but none within ten σ of it. */
function withOutliers(name: Name, rows: readonly number[][], seed: number): number[][] {
  const random = createRandom(seed);
  const reach = 3 * Math.max(...rows.flat().map(Math.abs));
  const all = [...rows];
  while (all.length < Math.round(1.03 * rows.length)) {
    const point = rows[0].map(() => reach * (2 * random.uniform() - 1));
    if (SHAPES[name].distance(point) > 10 * SHAPES[name].sigma) all.push(point);
  }
  return all;
}

function coverage(name: Name, folder: string, kind: 'denoised' | 'interpolated'): number {
  const radii = readNumbers(join(folder, `${kind}.csv`), 1).map((cells) => cells[3]);
  return mean(
    distancesTo(SHAPES[name], readArray(folder, `${kind}.npy`)).map((distance, i) => Number(distance <= radii[i])),
  );
}

function measure(name: Name, seed: number, folder: string): Record<string, number> {
  const [dim, epsilon, delta] = SETTINGS[name];
  const [input, ours, theirs] = ['points.csv', 'ours', 'theirs'].map((file) => join(folder, file));
  yardstick('shapes.py', 'sample', name, input, '--seed', seed);
  yardstick(
    'mrgap_numpy.py',
    input,
    '--dim',
    dim,
    '--epsilon',
    epsilon,
    '--delta',
    delta,
    '--interpolate',
    10,
    '--out',
    theirs,
  );
  denoise(input, '--interpolate', 10, '--out', ours);
  const [denoised, made] = ['denoised.npy', 'interpolated.npy'].map((file) => {
    const [own, other] = [score(name, ours, file), score(name, theirs, file)];
    return { error: own.error / other.error, gap: own.gap / other.gap };
  });
  const rows = readNumbers(input, 0);
  const result = readArray(ours, 'denoised.npy');
  const changes = [250, 0.004].flatMap((factor) => {
    const scaled = denoiseRows(
      rows.map((point) => point.map((value) => factor * value)),
      folder,
    );
    return rows.map((_, i) =>
      Math.hypot(...row(scaled, i).map((value, axis) => value / factor - row(result, i)[axis])),
    );
  });
  const amongOutliers = getRows(denoiseRows(withOutliers(name, rows, seed), folder), 0, rows.length);
  const { parts } = JSON.parse(readFileSync(join(ours, 'fit.json'), 'utf8')) as { parts: { dim: number }[] };
  return {
    'dimension right': Number(parts.every((part) => part.dim === dim)),
    'change with units': Math.max(...changes),
    error: denoised.error,
    gap: denoised.gap,
    'interpolated error': made.error,
    'interpolated gap': made.gap,
    'with outliers': errorTo(SHAPES[name], amongOutliers) / errorTo(SHAPES[name], result),
    coverage: coverage(name, ours, 'denoised'),
    'interpolated coverage': coverage(name, ours, 'interpolated'),
  };
}

function printRow(name: string, runs: readonly Record<string, number>[]): void {
  const cells = Object.keys(runs[0]).map((key) => {
    const values = runs.map((run) => run[key]);
    if (key === 'dimension right') return `${values.filter(Boolean).length} of ${values.length}`;
    if (key === 'change with units') return Math.max(...values).toExponential(0);
    return `${mean(values).toFixed(2)} (${Math.min(...values).toFixed(2)}–${Math.max(...values).toFixed(2)})`;
  });
  console.log(`| ${name} | ${cells.join(' | ')} |`);
}

withYardsticks((folder) => {
  const all: Record<string, number>[] = [];
  for (const name of Object.keys(SETTINGS) as Name[]) {
    const runs = SEEDS.map((seed) => measure(name, seed, folder));
    const headings = ['shape', ...Object.keys(runs[0])];
    if (all.length === 0) console.log(`| ${headings.join(' | ')} |\n|${' --- |'.repeat(headings.length)}`);
    printRow(name, runs);
    all.push(...runs);
  }
  printRow('all', all);
});
