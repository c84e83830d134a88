// The flags that say how recordings and tables are read, and how calls are found.
import { type Command } from 'commander';
import type { Collection } from '../calls/collection.js';
import type { Context } from '../core/tasks.js';
import { wholeNumber } from './options.js';

export interface ImportFlags {
  readonly calls?: readonly string[];
  readonly covariates?: readonly string[];
  readonly label?: readonly string[];
  readonly channel?: number;
}

const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

/** The flags that `collectCalls` reads. */
export function addImportOptions(command: Command): Command {
  return command
    .option(
      '--calls <TABLE>',
      'a table of calls; repeat for several (default: tables in the folders, or else detect)',
      repeated,
    )
    .option('--covariates <SHEET>', 'a sheet of covariates, joined by file or by call; repeat for several', repeated)
    .option('--label <L>', 'keep only the calls with this label; repeat for several', repeated)
    .option('--channel <N>', 'the channel to use, counted from 1', wholeNumber(1, 64));
}

/** The calls that `pipit run` works on. The caller prints the collection's problems. */
export async function collectCalls(
  inputs: readonly string[],
  flags: ImportFlags,
  context: Context,
): Promise<Collection> {
  const { importCollection } = await import('../calls/import/collect.js');
  const { detectCalls } = await import('../calls/detection/detect.js');
  const channel = flags.channel === undefined ? undefined : flags.channel - 1;
  const imported = await importCollection({ ...flags, inputs, tables: flags.calls, channel }, context);
  if (imported.tables.length > 0) return imported;
  return { ...imported, calls: (await detectCalls(imported.recordings, {}, context)).calls };
}
