import { beginAnalysis, finishAnalysis } from '../../src/analysis/analyse.js';
import { importCollection } from '../../src/collection/collect.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { scratch } from './files.js';
import { writeCalls as writeInto } from './simulated-calls.js';

export const inline = { runner: inlineRunner };

export { evenly, threeKinds, voiceAt } from './simulated-calls.js';

export const writeCalls = (voices, options = {}) =>
  writeInto(voices, { ...options, folder: options.folder ?? scratch() });

export async function collectionOf(voices, options = {}) {
  const { folder, table, clean } = writeCalls(voices, options);
  return { collection: await importCollection({ inputs: [folder], tables: [table] }, inline), clean };
}

/** Finished results, as a project holds them. */
export async function resultsOf(collection, settings) {
  const begun = await beginAnalysis(collection, settings, inline);
  return { ...begun, models: (await finishAnalysis(begun, inline)).models };
}
