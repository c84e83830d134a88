// Whole runs of `pipit run`: with more threads, and with more calls.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CLI } from '../scripts/browser.js';
import { writeDemo } from '../src/collection/demo/write.js';
import { EXPORT_MANIFEST } from '../src/core/hash.js';
import { median } from '../src/numerics/summary.js';
import { reference } from './manifold/yardsticks.js';

const REPORT_PEAK =
  'data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))';

export interface Run {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakMegabytes: number;
  /** Every file written, with its hash. */
  readonly files: string;
}

export const timeRun = (out: string, ...args: readonly (string | number)[]): Run => timeRunOf(CLI, out, ...args);

export function timeRunOf(cli: string, out: string, ...args: readonly (string | number)[]): Run {
  const start = performance.now();
  const command = ['--import', REPORT_PEAK, cli, 'run', ...args.map(String), '--out', out];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`pipit run failed:\n${stderr}`);
  const files = readFileSync(join(out, EXPORT_MANIFEST), 'utf8');
  rmSync(out, { recursive: true });
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stdout) as NodeJS.ResourceUsage;
  return { seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMegabytes: maxRSS / 1024, files };
}

/** Short runs are repeated more, since a moment's disturbance weighs more in them. */
const THREAD_CASES = [
  { corpus: 'zebra-finch', flags: ['--label', 'a'], repeats: 7 },
  { corpus: 'zebra-finch', flags: [], repeats: 3 },
  { corpus: 'bengalese-finch', flags: [], repeats: 3 },
];

export function benchThreads(folder: string): void {
  for (const { corpus, flags, repeats } of THREAD_CASES) {
    const input = reference('recordings', corpus);
    if (!existsSync(input)) return console.warn('../shared is absent: skipping the benchmark of threads.');
    const pairs = Array.from({ length: repeats }, () =>
      [1, 2].map((threads) => timeRun(join(folder, 'out'), input, ...flags, '--threads', threads)),
    );
    const [one, two] = [0, 1].map((which) => median(pairs.map((pair) => pair[which].seconds)));
    const ratios = pairs.map(([slow, quick]) => slow.seconds / quick.seconds);
    const identical = pairs.flat().every(({ files }) => files === pairs[0][0].files);
    console.log(
      `${[corpus, ...flags].join(' ')}: ${one.toFixed(1)} s on one thread, ${two.toFixed(1)} s on two, ` +
        `${median(ratios).toFixed(2)}× as fast (${ratios.map((ratio) => ratio.toFixed(2)).join(', ')}); output ${identical ? 'identical' : 'DIFFERENT'}`,
    );
  }
}

export async function benchScaling(folder: string): Promise<void> {
  const runWith = async (calls: number): Promise<Run> => {
    const input = join(folder, 'simulated');
    await writeDemo(input, { calls });
    const run = timeRun(join(folder, 'out'), input, '--synthetic', 0);
    rmSync(input, { recursive: true });
    return run;
  };
  for (const calls of [350, 1000]) {
    const [few, many] = [await runWith(calls), await runWith(10 * calls)];
    console.log(
      `${calls} to ${10 * calls} simulated calls: ${few.seconds.toFixed(1)} s to ${many.seconds.toFixed(1)} s, ` +
        `${(many.seconds / few.seconds).toFixed(1)}× the time, peak ${many.peakMegabytes.toFixed(0)} MB`,
    );
  }
}
