// Stands in for `pipit run INPUT --calls TABLE --out DIR`, with MrGap's fit taken out of denoising: a call's prior comes
// from the calls of its type whose outlines are nearest its own.
import { parseArgs } from 'node:util';
import { advanceModel, beginAnalysis, finishAnalysis } from '../../src/analysis/analyse.js';
import type { FittedModel, PartialModel } from '../../src/analysis/analysis.js';
import { nearestRows } from '../../src/analysis/common/rows.js';
import { importCollection } from '../../src/collection/collect.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { exportDataset } from '../../src/export/dataset.js';
import { row } from '../../src/numerics/matrix.js';

const NEIGHBOURS = 24;

function withPlainNeighbours(model: FittedModel): FittedModel {
  const { calls, points, unsorted } = model;
  if (unsorted) return model;
  const audible = [...calls.keys()].filter((call) => calls[call].audible);
  const neighbours = calls.map((_, call) => {
    const others = calls[call].audible ? audible.filter((other) => other !== call) : [];
    return nearestRows(points, row(points, call), NEIGHBOURS, others);
  });
  return { ...model, neighbours };
}

const text = { type: 'string', default: '' } as const;
const { values, positionals } = parseArgs({
  options: { calls: text, out: text, synthetic: text, write: text, threads: text },
  allowPositionals: true,
});
const context = { runner: inlineRunner };
const collection = await importCollection({ inputs: positionals.slice(1), tables: [values.calls] }, context);
const { overview, models: plans } = await beginAnalysis(collection, { synthetic: 0 }, context);
const models: PartialModel[] = [];
for (const plan of plans) models.push(withPlainNeighbours((await advanceModel(plan, context)) as FittedModel));
const analysis = await finishAnalysis({ overview, models }, context);
await exportDataset(analysis, values.out, { write: ['tables', 'denoised'] }, context);
