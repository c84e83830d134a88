import { join } from 'node:path';
import { analyse } from '../analysis/analyse.js';
import { madeCalls } from '../analysis/made-calls.js';
import { checkMatrixSize } from '../analysis/similarity/matrix.js';
import type { Context } from '../core/tasks.js';
import { checkDatasetFolder, exportDataset } from '../export/dataset.js';
import { checkQuestions } from '../export/findings.js';
import type { Rerun } from '../export/rerun.js';
import { printProblems, warn } from './context.js';
import { printFindings } from './design-options.js';
import { prepareForDrawing } from './engine.js';
import { idsWithout, leftOutText, withAdviceTaken, type Flag } from './leave-out.js';
import { prepareNaming } from './predict.js';

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** The work of `pipit run` and `pipit rerun`. */
export async function makeDataset(
  { collection, settings, options }: Pick<Rerun, 'collection' | 'settings' | 'options'>,
  folder: string,
  context: Context,
  leaveOut?: readonly Flag[],
): Promise<void> {
  printProblems(collection.problems);
  // With no calls at all, the analysis has the more useful thing to say.
  for (const distance of options.matrices ?? [])
    checkMatrixSize((options.callIds ?? collection.calls).length, distance);
  if (collection.calls.length > 0) checkQuestions(collection.calls, options);
  const name = await prepareNaming(collection.calls, options, context);
  await checkDatasetFolder(folder, collection.recordings, context);
  const analysis = await analyse(collection, settings, context);
  const { calls, syntheticQuality, problems } = analysis;
  printProblems(problems);
  const namings = await name(analysis);
  prepareForDrawing(calls.length);
  const chosen = leaveOut ? { ...options, callIds: idsWithout(calls, leaveOut), leftOut: leaveOut } : options;
  const warnings = withAdviceTaken(analysis.warnings, chosen.leftOut ?? []);
  const findings = await exportDataset(
    { ...analysis, warnings, problems: [...collection.problems, ...problems] },
    folder,
    chosen,
    context,
    namings,
  );
  for (const message of warnings) warn(`warning: ${message}`);
  const ids = chosen.leftOut?.length ? new Set(chosen.callIds) : undefined;
  const isKept = (index: number): boolean => ids?.has(calls[index].call.id) ?? true;
  const kept = calls.filter((_, index) => isKept(index));
  if (chosen.leftOut?.length) warn(leftOutText(calls.length, kept.length, chosen.leftOut));
  const synthetic = madeCalls(analysis, [...calls.keys()].filter(isKept));
  const removed = kept.map((call) => call.removedFraction).sort((a, b) => a - b);
  const types = analysis.models.filter(({ unsorted, members }) => !unsorted && members.some(isKept)).length;
  const kinds = types > 1 ? ` of ${types} types` : '';
  const unsorted = analysis.models.find((model) => model.unsorted)?.members.filter(isKept).length;
  warn(
    `Analysed ${kept.length} calls${kinds}${unsorted ? `, ${unsorted} of them unsorted,` : ''} and made ${synthetic.length} synthetic ones, in ${folder}.`,
  );
  warn(
    `Denoising removed ${percent(removed[0])} to ${percent(removed[kept.length - 1])} of each call's energy within the band.`,
  );
  if (syntheticQuality)
    warn(
      `Against the real calls, the synthetic ones have spread ${syntheticQuality.spread.toFixed(2)} and blur ${syntheticQuality.blur.toFixed(2)} (1 is alike).`,
    );
  printFindings(findings);
  for (const { summary, warnings } of namings) {
    warn(`\n${summary.join('\n  ')}`);
    for (const message of warnings) warn(`warning: ${message}`);
  }
  if (options.write?.includes('report') !== false)
    warn(`To see and hear the results, open ${join(folder, 'report.html')}.`);
}
