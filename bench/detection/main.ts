// Prints the detection figures of docs/figures.md. Name parts to run them: `npm run bench:detection -- energy scale`.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Context } from '../../src/core/tasks.js';
import { createPool } from '../../workers/pool.js';
import { benchEnergy, benchTemplates, benchTightening } from './accuracy.js';
import { RECORDINGS } from './corpus.js';
import { benchAnswers, benchExamples, benchNotes } from './field.js';
import { benchScale } from './scale.js';

const PARTS: Readonly<Record<string, (context: Context, folder: string) => void | Promise<void>>> = {
  energy: benchEnergy,
  notes: benchNotes,
  examples: benchExamples,
  answers: benchAnswers,
  templates: benchTemplates,
  tightening: benchTightening,
  scale: benchScale,
};

if (existsSync(RECORDINGS)) {
  const chosen = process.argv.slice(2);
  const folder = mkdtempSync(join(tmpdir(), 'pipit-bench-'));
  const runner = createPool();
  try {
    for (const [name, part] of Object.entries(PARTS))
      if (chosen.length === 0 || chosen.includes(name)) await part({ runner }, folder);
  } finally {
    await runner.close();
    rmSync(folder, { recursive: true });
  }
} else console.warn('../shared is absent: skipping the detection benchmark.');
