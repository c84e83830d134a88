// Prints the synthetic calls' figures of docs/figures.md. Name parts to run only those: `npm run bench:synthesis -- curve`.
// Those on real birds need ../shared, Python and ffmpeg.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { analyse } from '../../src/analysis/analyse.js';
import { madeCalls } from '../../src/analysis/made-calls.js';
import { syntheticSound } from '../../src/analysis/on-demand.js';
import { importCollection } from '../../src/collection/collect.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { mean } from '../../src/numerics/summary.js';
import { reference } from '../manifold/yardsticks.js';
import { againstJitter } from './held-back.js';
import { curveErrors, ownPointShare } from './measures.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
/** The constants were set on the first four. */
const COLLECTIONS = [
  ['zebra-finch', 'a'],
  ['bengalese-finch', 'e'],
  ['monk-parakeet', 'contact_call'],
  ['scale-throated-hermit', 'a'],
  ['zebra-finch', 'b'],
  ['bengalese-finch', 'c'],
  ['scale-throated-hermit', 'b'],
] as const;
const FAMILIES = [
  { count: 12, jitter: 0.05 },
  { count: 24, jitter: 0.08 },
  { count: 40, jitter: 0.15 },
];
const SEEDS = [1, 2, 3];
const context = { runner: inlineRunner };

const printRow = (...cells: readonly (string | number)[]): void =>
  console.log(`| ${cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(3) : cell)).join(' | ')} |`);

function benchYardsticks(): void {
  const env = { ...process.env, PIPIT: `sh -c 'node "$0" "$@" --write synthetic 2>/dev/null' '${CLI}'` };
  const names = ['auc', 'control', 'duration_spread', 'spread', 'blur', 'novelty', 'coverage'];
  printRow('calls', ...names);
  for (const [corpus, label] of COLLECTIONS) {
    const score = (script: string, what: string): Record<string, number> => {
      const args = [
        '-W',
        'ignore',
        reference('yardsticks', script),
        what,
        reference('recordings', corpus),
        '--label',
        label,
      ];
      return JSON.parse(execFileSync('python3', args, { env, encoding: 'utf8' })) as Record<string, number>;
    };
    const figures = { ...score('field.py', 'realism'), ...score('calls.py', 'synthesis') };
    printRow(`${corpus} ${label}`, ...names.map((name) => figures[name]));
  }
}

/** The time is that of a sound whose correction is not yet known, which is the slower case. */
async function benchPoints(): Promise<void> {
  printRow('calls', 'nearest their own point', 'CPU ms for a sound');
  for (const [corpus, label] of COLLECTIONS) {
    const collection = await importCollection({ inputs: [reference('recordings', corpus)], label }, context);
    const analysis = await analyse(collection, {}, context);
    const share = await ownPointShare(analysis, context);
    const some = madeCalls(analysis).slice(0, 100);
    const before = process.cpuUsage();
    for (const { model, blend } of some)
      await syntheticSound({ model, blend: { ...blend, correction: undefined } }, inlineRunner);
    printRow(`${corpus} ${label}`, share, process.cpuUsage(before).user / 1000 / some.length);
  }
}

async function benchCurve(): Promise<void> {
  printRow('calls', 'jitter', 'real', 'straight blends', 'synthetic', 'nearest their own point');
  for (const family of FAMILIES) {
    const runs: number[][] = [];
    for (const seed of SEEDS) {
      const folder = mkdtempSync(join(tmpdir(), 'pipit-bench-'));
      const { real, blends, synthetic, analysis } = await curveErrors(
        { ...family, seed, synthetic: 10 },
        folder,
        context,
      );
      runs.push([real, blends, synthetic, await ownPointShare(analysis, context)]);
      rmSync(folder, { recursive: true });
    }
    printRow(String(family.count), family.jitter, ...runs[0].map((_, column) => mean(runs.map((run) => run[column]))));
  }
}

/** Bats' calls change steadily as they near something. The finch's syllable is a cloud. */
const SERIES = [
  ['neotropical-bats', 'Noctilio leporinus'],
  ['neotropical-bats', 'Rhynchonycteris naso'],
  ['neotropical-bats', 'Desmodus rotundus'],
  ['zebra-finch', 'a'],
] as const;

async function benchJitter(): Promise<void> {
  printRow('calls', 'MrGap to withheld', 'withheld to MrGap', 'jitter to withheld', 'withheld to jitter');
  for (const [corpus, label] of SERIES) {
    const collection = await importCollection({ inputs: [reference('recordings', corpus)], label }, context);
    printRow(label, ...(await againstJitter(collection, context)));
  }
}

const PARTS = { curve: benchCurve, jitter: benchJitter, points: benchPoints, yardsticks: benchYardsticks };
const chosen = process.argv.slice(2);
for (const [name, part] of Object.entries(PARTS))
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  else if (name === 'curve' || existsSync(reference('recordings'))) await part();
  else console.warn(`../shared is absent: skipping ${name}.`);
