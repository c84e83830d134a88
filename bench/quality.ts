// Prints tables of docs/figures.md, as scored by the independent yardstick in ../shared. It needs Python and ffmpeg.
// Name parts to run only those: `npm run bench:quality -- denoising`.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { mean } from '../src/numerics/summary.js';
import { reference } from './manifold/yardsticks.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const COLLECTIONS = { 'bengalese-finch': 'e', 'zebra-finch': 'a', 'monk-parakeet': 'contact_call' };
const NOISES = [
  ['white', 0],
  ['pink', -6],
] as const;

/** The yardstick runs the command in PIPIT, and `extra` goes after its own flags. */
function measure(
  what: string,
  corpus: string,
  label: string,
  flags: readonly (string | number)[],
  extra: string = '',
): Record<string, number> {
  const args = [reference('yardsticks', 'calls.py'), what, reference('recordings', corpus), '--label', label, ...flags];
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', PIPIT: `sh -c '"$0" "$@" ${extra} 2>/dev/null' '${CLI}'` };
  return JSON.parse(execFileSync('python3', args.map(String), { env, encoding: 'utf8' })) as Record<string, number>;
}

const printRow = (...cells: readonly (string | number)[]): void =>
  console.log(`| ${cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(3) : cell)).join(' | ')} |`);

function benchDenoising(): void {
  printRow('calls', 'noise', 'default', 'identity', '--no-prior', '--method paper');
  const rows = Object.entries(COLLECTIONS).flatMap(([corpus, label]) =>
    NOISES.map(([noise, snr]) => {
      const [own, alone, paper] = ['', '--no-prior', '--method paper'].map((extra) =>
        measure('denoising', corpus, label, ['--noise', noise, '--snr', snr], extra),
      );
      const figures = [own.ratio, own.identity, alone.ratio, paper.ratio];
      printRow(corpus, `${noise} ${snr} dB`, ...figures);
      return figures;
    }),
  );
  printRow('mean', '', ...rows[0].map((_, column) => mean(rows.map((figures) => figures[column]))));
  for (const [corpus, label] of Object.entries(COLLECTIONS))
    console.log(`${corpus}: error at 40 dB ${measure('denoising', corpus, label, ['--snr', 40]).pipit}`);
}

const PARTS = { denoising: benchDenoising };
const chosen = process.argv.slice(2);
if (!existsSync(reference('recordings'))) console.warn('../shared is absent: skipping the quality benchmark.');
else for (const [name, part] of Object.entries(PARTS)) if (chosen.length === 0 || chosen.includes(name)) await part();
