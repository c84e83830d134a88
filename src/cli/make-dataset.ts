import { analyse } from '../calls/analyse.js';
import type { Context } from '../core/tasks.js';
import { checkDatasetFolder, exportDataset } from '../project/export/dataset.js';
import type { Rerun } from '../project/export/rerun.js';
import { printProblems, warn } from './context.js';

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** The work of `pipit run` and `pipit rerun`. */
export async function makeDataset(
  { collection, settings, options }: Omit<Rerun, 'version'>,
  folder: string,
  context: Context,
): Promise<void> {
  printProblems(collection.problems);
  await checkDatasetFolder(folder);
  const analysis = await analyse(collection, settings, context);
  const { calls, synthetic, syntheticQuality, parts, problems } = analysis;
  printProblems(problems);
  await exportDataset({ ...analysis, problems: [...collection.problems, ...problems] }, folder, options, context);
  for (const message of analysis.warnings) warn(`warning: ${message}`);
  const removed = calls.map((call) => call.removedFraction).sort((a, b) => a - b);
  const kinds = parts.length > 1 ? ` of ${parts.length} kinds` : '';
  warn(`Analysed ${calls.length} calls${kinds} and made ${synthetic.length} synthetic ones, in ${folder}.`);
  warn(`Denoising removed ${percent(removed[0])} to ${percent(removed[calls.length - 1])} of each call's energy.`);
  if (syntheticQuality)
    warn(
      `Against the real calls, the synthetic ones have spread ${syntheticQuality.spread.toFixed(2)} and blur ${syntheticQuality.blur.toFixed(2)} (1 is alike).`,
    );
}
