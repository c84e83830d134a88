// Prints the speeds of docs/figures.md. Name parts to run only those: `npm run bench -- threads scaling`.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createPool } from '../workers/pool.js';
import { benchScale } from './detection/scale.js';
import { benchScaling, benchThreads } from './run.js';
import { benchDenoiseSpeed } from './speed-denoise.js';

async function benchDetection(folder: string): Promise<void> {
  const runner = createPool();
  await benchScale({ runner }, folder).finally(() => runner.close());
}

const PARTS: Readonly<Record<string, (folder: string) => unknown>> = {
  denoise: benchDenoiseSpeed,
  threads: benchThreads,
  scaling: benchScaling,
  detection: benchDetection,
  app: () => import('./app.js'),
};

const chosen = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'pipit-bench-'));
try {
  for (const [name, part] of Object.entries(PARTS))
    if (chosen.length === 0 || chosen.includes(name)) await part(folder);
} finally {
  rmSync(folder, { recursive: true });
}
