import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Analysis } from '../../calls/analysis.js';
import { InputError } from '../../core/errors.js';
import type { Context } from '../../core/tasks.js';
import { selectRows } from '../../numerics/matrix.js';
import { encodeNpy } from '../../numerics/npy.js';
import { fitRecord } from './fit-record.js';
import { writeMedia } from './media.js';
import { checkOutputFolder, writeOutputFolder } from './output-folder.js';
import { pathSteps, type PathOptions } from './path.js';
import { callsTable, pathTable, syntheticTable } from './tables.js';

export interface ExportOptions {
  /** The calls to export, with the synthetic calls made around them. Default: all. */
  readonly callIds?: readonly string[];
  /** Covariates to compare the calls by. Default: none. */
  readonly compare?: readonly string[];
  /** A path of synthetic calls between two real ones. Default: none. */
  readonly path?: PathOptions;
}

/** Fails at once if the folder holds someone else's file where a dataset would go. */
export function checkDatasetFolder(folder: string): Promise<void> {
  return checkOutputFolder(folder, ['calls.csv', 'synthetic.csv', 'spectrograms.npz', 'scores.npy', 'fit.json']);
}

function chosenIndices({ calls }: Analysis, callIds: readonly string[] | undefined): number[] {
  const wanted = callIds && new Set(callIds);
  const indices = [...calls.keys()].filter((index) => !wanted || wanted.has(calls[index].call.id));
  if (indices.length === 0)
    throw new InputError('None of the chosen calls is in the analysis, so there is nothing to export.');
  return indices;
}

export async function exportDataset(
  analysis: Analysis,
  folder: string,
  options: ExportOptions,
  context: Context,
): Promise<void> {
  const indices = chosenIndices(analysis, options.callIds);
  const chosen = new Set(indices);
  const calls = indices.map((index) => analysis.calls[index]);
  const synthetic = analysis.synthetic.filter(({ around }) => chosen.has(around));
  await checkDatasetFolder(folder);
  const path = options.path && (await pathSteps(analysis, options.path, context));
  await writeOutputFolder(folder, async (staging) => {
    await writeMedia(analysis, { calls, synthetic, path }, staging, context);
    const files = {
      'calls.csv': callsTable(calls),
      'synthetic.csv': syntheticTable(analysis, synthetic),
      ...(path && { 'path.csv': pathTable(analysis, path) }),
      'scores.npy': encodeNpy(selectRows(analysis.scores, indices)),
      'fit.json': `${JSON.stringify(fitRecord(analysis, options), undefined, 2)}\n`,
    };
    for (const [name, contents] of Object.entries(files)) await writeFile(join(staging, name), contents);
  });
}
