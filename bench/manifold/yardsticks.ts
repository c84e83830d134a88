// Runs the built command line, and the independent NumPy scorers that lie beside the checkout.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const ROOT = resolve(import.meta.dirname, '../..');

export const reference = (...parts: readonly string[]): string => join(ROOT, '../shared', ...parts);

/** NumPy is quickest on these small matrices with one thread, and with its own choice of kernels. */
const NUMPY_AT_ITS_BEST = {
  ...process.env,
  OPENBLAS_NUM_THREADS: '1',
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
};

type Argument = string | number;

export function yardstick(script: string, ...parameters: readonly Argument[]): string {
  return execFileSync('python3', [reference('yardsticks', script), ...parameters.map(String)], {
    encoding: 'utf8',
    env: { ...NUMPY_AT_ITS_BEST, PIPIT: `sh -c '"$0" "$@" 2>/dev/null' '${join(ROOT, 'dist/cli.js')}'` },
  });
}

export function denoise(...parameters: readonly Argument[]): void {
  execFileSync(process.execPath, [join(ROOT, 'dist/cli.js'), 'denoise', ...parameters.map(String)], { stdio: 'pipe' });
}

export interface Score {
  readonly error: number;
  readonly gap: number;
}

export function score(shape: string, ...path: readonly string[]): Score {
  return JSON.parse(yardstick('shapes.py', 'error', shape, join(...path))) as Score;
}

/** Runs `work` in an empty folder that is removed afterwards, or says why it cannot. */
export function withYardsticks(work: (folder: string) => void): void {
  if (!existsSync(reference('yardsticks')))
    return console.warn('../shared is absent: skipping the comparison with NumPy.');
  const folder = mkdtempSync(join(tmpdir(), 'pipit-bench-'));
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
