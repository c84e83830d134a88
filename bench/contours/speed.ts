// A matrix of 1,000 short calls on one thread, beside vectorised NumPy. Times are those of the processor.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { trace } from '../../src/analysis/contours/trace.js';
import { warpedLines } from '../../src/analysis/similarity/matrix.js';
import { REACH, semitonesOf } from '../../src/analysis/similarity/warping.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { fromRows } from '../../src/numerics/matrix.js';
import { encodeNpy } from '../../src/numerics/npy.js';
import { createRandom } from '../../src/numerics/random.js';
import { inWhiteNoise, SHAPES, simulate } from './simulate.js';

const CALLS = 1000;
const SECONDS = 0.1;

async function timed<Result>(work: () => Result | Promise<Result>): Promise<[Result, number]> {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return [result, (user + system) / 1e6];
}

export async function benchSpeed(folder: string): Promise<void> {
  const random = createRandom(0);
  const shapes = Object.values(SHAPES);
  const calls = Array.from({ length: CALLS }, (_, i) => {
    const pitch = 2500 + 4000 * random.uniform();
    const call = simulate([0, -15], (time) => pitch * shapes[i % shapes.length](time / SECONDS, time), SECONDS, random);
    return inWhiteNoise(call.samples, 0.005, random);
  });
  const [lines, tracing] = await timed(() => calls.map((call) => semitonesOf(trace(call), 4000)));
  const [matrix, own] = await timed(() => warpedLines(lines, { runner: inlineRunner }));
  const paths = Object.entries({ lines: fromRows(lines), matrix }).map(([name, values]) => {
    writeFileSync(join(folder, `${name}.npy`), encodeNpy(values));
    return join(folder, `${name}.npy`);
  });
  const script = join(import.meta.dirname, 'warping.py');
  const printed = execFileSync('python3', [script, ...paths, String(REACH)], { encoding: 'utf8' });
  const { seconds, numpy, dijkstra } = JSON.parse(printed) as Record<string, number>;
  console.log(`Tracing ${CALLS} calls of ${1000 * SECONDS} ms: ${tracing.toFixed(2)} s`);
  console.log(
    `Their matrix: ${own.toFixed(2)} s against NumPy's ${seconds.toFixed(2)} s, ${(seconds / own).toFixed(1)}× as fast`,
  );
  console.log(
    `Largest difference, in semitones: ${numpy.toExponential(0)} from NumPy, ${dijkstra.toExponential(0)} from SciPy's shortest path`,
  );
}
