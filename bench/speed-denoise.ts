// `pipit denoise --method paper` beside the same algorithm in NumPy, as whole processes.
import { join } from 'node:path';
import { denoise, reference, score, withYardsticks, yardstick } from './manifold/yardsticks.js';

/** The quickest of several runs, which is the least disturbed by whatever else the machine is doing. */
function bestSeconds(runs: number, work: () => void): number {
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    work();
    return (performance.now() - start) / 1000;
  });
  return Math.min(...times);
}

/** Prints one line for each data set. It needs a build. */
export function benchDenoiseSpeed(): void {
  withYardsticks((folder) => {
    const [torus, ours, theirs] = ['torus.csv', 'ours', 'theirs'].map((name) => join(folder, name));
    yardstick('shapes.py', 'sample', 'torus', torus, '--count', 3000);
    const cases = [
      { shape: 'rp3', input: reference('paper', 'rp3.csv'), dim: 3, epsilon: 0.5, delta: 0.5 },
      { shape: 'torus', input: torus, dim: 2, epsilon: 0.6, delta: 0.7 },
    ];
    for (const { shape, input, dim, epsilon, delta } of cases) {
      const flags = [input, '--dim', dim, '--epsilon', epsilon, '--delta', delta, '--rounds', 2, '--interpolate', 10];
      const own = bestSeconds(3, () => denoise(...flags, '--method', 'paper', '--out', ours));
      const other = bestSeconds(2, () => yardstick('mrgap_numpy.py', ...flags, '--out', theirs));
      const [denoised, made] = ['denoised.npy', 'interpolated.npy'].map((file) =>
        (score(shape, ours, file).error / score(shape, theirs, file).error).toFixed(3),
      );
      console.log(
        `${shape}: ${own.toFixed(2)} s against NumPy's ${other.toFixed(2)} s, ${(other / own).toFixed(1)}× as fast; error over NumPy's ${denoised} denoised, ${made} interpolated`,
      );
    }
  });
}

if (process.argv[1] === import.meta.filename) benchDenoiseSpeed();
