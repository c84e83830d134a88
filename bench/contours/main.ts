// Prints the figures for contours and distances in docs/figures.md. Name parts to run only those.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inlineRunner } from '../../src/core/tasks.js';
import { reference } from '../manifold/yardsticks.js';
import { benchAccuracy } from './accuracy.js';
import { benchSpeed } from './speed.js';
import { benchTilt } from './tilt.js';

const PARTS = [
  { name: 'accuracy', run: benchAccuracy, needs: 'backgrounds' },
  { name: 'tilt', run: benchTilt, needs: 'recordings/long-billed-hermit' },
  { name: 'speed', run: benchSpeed },
];

const chosen = process.argv.slice(2);
for (const { run, needs } of PARTS.filter(({ name }) => chosen.length === 0 || chosen.includes(name))) {
  if (needs && !existsSync(reference(needs))) {
    console.warn(`../shared/${needs} is absent: skipping what needs it.`);
    continue;
  }
  const folder = mkdtempSync(join(tmpdir(), 'pipit-bench-'));
  await run(folder, { runner: inlineRunner }).finally(() => rmSync(folder, { recursive: true }));
}
