// How the user likes the app set up. The page cannot keep this itself, since `pipit serve` has a new port each time.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { makeFolder } from '../core/files.js';
import { writeAtomically } from '../project/atomic-write.js';

const FILE_NAME = 'preferences.json';

const amount = z.number().positive();
export const preferencesSchema = z
  .object({
    theme: z.enum(['light', 'dark']),
    /** By sample rate, so that a range that suits birds hides no bats. */
    scales: z.record(z.string(), z.object({ lowHz: amount, highHz: amount, windowSamples: amount }).partial()),
    contrastDb: z.number(),
    greyscale: z.boolean(),
    allColumns: z.boolean(),
    /** In CSS pixels. */
    panes: z.object({ list: amount, table: amount, tools: amount, repertoire: amount }).partial(),
  })
  .partial();
export type Preferences = z.infer<typeof preferencesSchema>;

/** None, where the file is absent or damaged. */
export function readPreferences(stateFolder: string): Preferences {
  try {
    return preferencesSchema.parse(JSON.parse(readFileSync(join(stateFolder, FILE_NAME), 'utf8')));
  } catch {
    return {};
  }
}

export async function writePreferences(stateFolder: string, preferences: Preferences): Promise<void> {
  makeFolder(stateFolder);
  await writeAtomically(join(stateFolder, FILE_NAME), [JSON.stringify(preferences)]);
}
