// Prints the figures on call types in docs/figures.md. Name parts to run only those: `npm run bench:types -- season`.
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createPool } from '../../workers/pool.js';
import { RECORDINGS } from '../detection/corpus.js';
import { benchAccuracy, benchRepertoires } from './accuracy.js';
import { benchApp, benchMemory, benchSeason, benchSongs, benchSorting, benchWhole } from './speed.js';

const PARTS = {
  accuracy: benchAccuracy,
  repertoires: benchRepertoires,
  season: benchSeason,
  sorting: benchSorting,
  whole: benchWhole,
  songs: benchSongs,
  memory: benchMemory,
  app: benchApp,
};
const chosen = Object.entries(PARTS).filter(([name]) => process.argv.length === 2 || process.argv.includes(name));
const [folder, runner] = [realpathSync(mkdtempSync(join(tmpdir(), 'pipit-bench-'))), createPool()];
try {
  if (!existsSync(RECORDINGS)) console.warn('../shared is absent: skipping the benchmark of types.');
  else for (const [, part] of chosen) await part(folder, { runner });
} finally {
  await runner.close();
  rmSync(folder, { recursive: true });
}
