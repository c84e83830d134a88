import type { Command } from 'commander';
import type { WritableFormat } from '../annotations/write.js';
import { plural } from '../core/words.js';
import { printProblems, warn, withContext } from './context.js';
import { describeDetection } from './detection-options.js';
import { addImportOptions, gatherOptions, repeated, type ImportFlags } from './import-options.js';
import { numberParser, seedOption, threadsOption } from './options.js';
import { describeFiles, formatOf, formatOption } from './table-options.js';

interface DetectFlags extends ImportFlags {
  readonly out: string;
  readonly to?: WritableFormat;
  readonly like?: readonly string[];
  readonly unlike?: readonly string[];
  readonly similarity?: number;
  readonly threads?: number;
}

async function detect(inputs: string[], flags: DetectFlags, command: Command): Promise<void> {
  if (flags.like && flags.calls) command.error('error: give either --like or --calls.');
  if (flags.similarity !== undefined && !flags.like)
    command.error('error: --similarity needs examples, given with --like.');
  if (flags.unlike && !flags.like) command.error('error: --unlike needs examples, given with --like.');
  if (!flags.like && !flags.calls && (flags.split || flags.join))
    command.error('error: --split and --join need a table, given with --calls. To detect notes or songs, use --unit.');
  if (!flags.like && !flags.calls && (flags.tighten || flags.label))
    command.error('error: --tighten and --label need a table, given with --calls or --like.');
  const { gatherCalls } = await import('../detection/gather.js');
  const { tableFiles } = await import('../collection/export-tables.js');
  const { checkTablePath, saveTables } = await import('../collection/save-tables.js');
  const tables = flags.like ?? flags.calls ?? [];
  const given = [...inputs, ...tables, ...(flags.unlike ?? []), ...(flags.covariates ?? [])];
  checkTablePath(flags.out, given);

  const options = {
    ...gatherOptions(inputs, flags),
    tables,
    findSimilar: flags.like !== undefined,
    rejected: flags.unlike,
    similarity: flags.similarity,
  };
  const tighten = flags.tighten ?? (flags.calls && !flags.split && !flags.join ? true : undefined);
  const collection = await withContext(flags.threads, (context) => gatherCalls({ ...options, tighten }, context));
  printProblems(collection.problems);
  const texts = tableFiles(collection, formatOf(flags), flags.out);
  const files = await saveTables(texts, [...given, ...collection.recordings.map(({ path }) => path)]);
  if (collection.detection) warn(describeDetection(collection.detection, collection.asideCounts));
  warn(
    `Wrote ${plural(collection.calls.length, 'call')} from ${plural(collection.recordings.length, 'recording')} to ${describeFiles(files)}`,
  );
}

export function addDetectCommand(program: Command): void {
  const command = program
    .command('detect')
    .description('find the calls in recordings, and write them as a table')
    .argument('<INPUT...>', 'recordings, or folders of them')
    .requiredOption('--out <TABLE>', 'the table to write')
    .addOption(formatOption())
    .option(
      '--like <TABLE>',
      'find calls like those in this table, by spectrogram template; repeat for several',
      repeated,
    )
    .option('--unlike <TABLE>', 'sounds that such a search is not to find; repeat for several', repeated)
    .option(
      '--similarity <R>',
      'the least correlation with an example (default: chosen from the scores)',
      numberParser((value) => value > 0 && value <= 1, 'a number above 0, up to 1'),
    )
    .addOption(threadsOption())
    // Nothing here is random, but a script may pass one seed to every command.
    .addOption(seedOption().hideHelp());
  addImportOptions(command, 'tighten, split or join the calls in this table, and detect nothing else').action(detect);
}
