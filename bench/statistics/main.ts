// The statistics of docs/figures.md. Name parts to run only those: `npm run bench:statistics -- size scale`.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compareBy, DESIGNS, simulate } from './simulate.js';
import { rejectionRate, TESTS } from './size.js';

const OVENBIRD = '../shared/recordings/ovenbird';
const RUNS = 1000;

function ovenbird(): void {
  if (!existsSync(OVENBIRD)) return console.log(`${OVENBIRD} is absent: skipping the ovenbirds.`);
  const out = mkdtempSync(join(tmpdir(), 'pipit-bench-'));
  try {
    const columns = ['individual', 'site', 'distance_to_mic_m'].flatMap((column) => ['--compare', column]);
    const run = ['run', `${OVENBIRD}/audio`, '--calls', `${OVENBIRD}/calls.csv`, '--out', out];
    // Denoising and synthesis change no statistic, so they are kept short.
    const quick = ['--synthetic', '0', '--no-prior'];
    execFileSync(process.execPath, ['dist/cli.js', ...run, ...quick, ...columns], { stdio: 'inherit' });
    const { accuracy, balancedAccuracy } = JSON.parse(readFileSync(join(out, 'statistics.json'), 'utf8')).classification
      .individual;
    console.log({ accuracy, balancedAccuracy });
  } finally {
    rmSync(out, { recursive: true });
  }
}

function size(): void {
  const tests = Object.keys(TESTS) as (keyof typeof TESTS)[];
  console.log(`Percent of ${RUNS} runs rejected, where birds differ as much as calls / 0.3 times as much`);
  console.log(['design', ...tests].join(' | '));
  for (const [name, design] of Object.entries(DESIGNS)) {
    const rates = tests.map((test) =>
      [1, 0.3].map((spread) => (100 * rejectionRate(test, design, RUNS, spread)).toFixed(1)),
    );
    console.log([name, ...rates.map((pair) => pair.join(' / '))].join(' | '));
  }
}

function scale(): void {
  for (const column of ['individual', 'site', 'hour']) {
    const [few, many] = [25, 100].map((calls) => {
      const sample = simulate(
        [0, 1].map(() => new Array<number>(50).fill(calls)),
        0,
        1,
        100,
      );
      const start = process.cpuUsage();
      compareBy(sample, column);
      return process.cpuUsage(start).user / 1e6;
    });
    console.log(
      `${column}: 10,000 calls take ${many.toFixed(1)} s of CPU, ${(many / few).toFixed(1)} times as long as 2,500`,
    );
  }
}

const chosen = process.argv.slice(2);
for (const [name, part] of Object.entries({ ovenbird, size, scale }))
  if (chosen.length === 0 || chosen.includes(name)) part();
