// Whole runs of `pipit run`: with more threads, and with more calls.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeDemo } from '../src/calls/demo/write.js';
import { reference } from './manifold/yardsticks.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const REPORT_PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

interface Run {
  readonly seconds: number;
  readonly peakMegabytes: number;
  /** Every file written, with its hash. */
  readonly files: string;
}

function timeRun(out: string, ...args: readonly (string | number)[]): Run {
  const start = performance.now();
  const command = ['--import', REPORT_PEAK, CLI, 'run', ...args.map(String), '--out', out];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`pipit run failed:\n${stderr}`);
  const files = readFileSync(join(out, '.pipit-export.json'), 'utf8');
  rmSync(out, { recursive: true });
  return { seconds, peakMegabytes: Number(stdout) / 1024, files };
}

export function benchThreads(folder: string): void {
  const corpus = reference('recordings', 'zebra-finch');
  if (!existsSync(corpus)) return console.warn('../shared is absent: skipping the benchmark of threads.');
  for (const labels of [['--label', 'a'], []]) {
    const [one, two] = [1, 2].map((threads) => timeRun(join(folder, 'out'), corpus, ...labels, '--threads', threads));
    console.log(
      `zebra finch, ${labels[1] ?? 'all'}: ${one.seconds.toFixed(1)} s on one thread, ${two.seconds.toFixed(1)} s on two, ` +
        `${(one.seconds / two.seconds).toFixed(2)}× as fast; output ${one.files === two.files ? 'identical' : 'DIFFERENT'}`,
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
