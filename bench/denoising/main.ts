// Prints the denoising tables of docs/figures.md, as scored by the independent yardstick in ../shared. It needs Python
// and ffmpeg. Name parts to run only those: `npm run bench:denoising -- recorded steady`.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from '../../src/numerics/summary.js';
import { reference } from '../manifold/yardsticks.js';

const CLI = `'${join(import.meta.dirname, '../../dist/cli.js')}'`;
const LABELS = {
  'zebra-finch': 'a',
  'bengalese-finch': 'e',
  'monk-parakeet': 'contact_call',
  'scale-throated-hermit': 'a',
};
type Corpus = keyof typeof LABELS;
const ALL = Object.keys(LABELS) as Corpus[];

interface Trial {
  /** White, pink, or the name of a recorded background. */
  readonly noise: string;
  readonly snrDb?: number;
  readonly flags?: string;
}

function measure(corpus: Corpus, { noise, snrDb = 0, flags = '' }: Trial): Record<string, number> {
  const source = noise === 'white' || noise === 'pink' ? noise : reference('backgrounds', `${noise}.flac`);
  const script = [reference('yardsticks', 'calls.py'), 'denoising', reference('recordings', corpus)];
  const args = [...script, '--label', LABELS[corpus], '--noise', source, '--snr', String(snrDb)];
  const PIPIT = `sh -c '"$0" "$@" --write tables,denoised --threads 1 ${flags} 2>/dev/null' ${CLI}`;
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', PIPIT };
  return JSON.parse(execFileSync('python3', args, { env, encoding: 'utf8' })) as Record<string, number>;
}

/** A row for each trial: every collection's error as a share of the Wiener filter's, their mean and the least identity. */
function printTable(corpora: readonly Corpus[], trials: readonly Trial[], figure: string = 'ratio'): void {
  console.log(`| noise | ${corpora.join(' | ')} | mean | least identity |`);
  for (const trial of trials) {
    const results = corpora.map((corpus) => measure(corpus, trial));
    const values = results.map((result) => result[figure]);
    const cells = [...values, mean(values), Math.min(...results.map(({ identity }) => identity))];
    const name = `${trial.noise} ${trial.snrDb ?? 0} dB ${trial.flags ?? ''}`;
    console.log(`| ${name} | ${cells.map((cell) => cell.toFixed(3)).join(' | ')} |`);
  }
}

const noises = (...names: readonly string[]): Trial[] => names.map((noise) => ({ noise }));
const STEADY = ALL.slice(0, 3);

const PARTS: Record<string, () => void> = {
  recorded: () => printTable(ALL, noises('rain', 'crickets', 'birds', 'tropical-chorus')),
  unseen: () => printTable(['zebra-finch', 'scale-throated-hermit'], noises('city', 'songmeter')),
  steady: () => printTable(STEADY, [{ noise: 'white' }, { noise: 'pink', snrDb: -6 }]),
  clean: () => printTable(STEADY, [{ noise: 'white', snrDb: 40 }], 'pipit'),
  alone: () =>
    printTable(
      STEADY,
      ['--no-prior', '--method paper'].map((flags) => ({ noise: 'white', flags })),
    ),
};

const chosen = process.argv.slice(2);
if (!existsSync(reference('recordings'))) console.warn('../shared is absent: skipping the denoising benchmark.');
else
  for (const [name, part] of Object.entries(PARTS))
    if (chosen.length === 0 || chosen.includes(name)) {
      console.log(`\n${name}`);
      part();
    }
