import type { Command } from 'commander';
import type { TableOptions } from '../annotations/types.js';
import type { WritableFormat } from '../annotations/write.js';
import { plural } from '../core/words.js';
import { printProblems, warn } from './context.js';
import { addTableOptions, describeFiles, formatOf, formatOption } from './table-options.js';

interface ConvertFlags extends TableOptions {
  readonly out: string;
  readonly to?: WritableFormat;
}

async function convert(table: string, flags: ConvertFlags): Promise<void> {
  const { convertTable } = await import('../collection/convert.js');
  const { files, calls, problems } = await convertTable(table, { ...flags, format: formatOf(flags) });
  printProblems(problems);
  warn(`Wrote ${plural(calls, 'call')} to ${describeFiles(files)}`);
}

export function addConvertCommand(program: Command): void {
  const command = program
    .command('convert')
    .description('write a table of calls in another format')
    .argument(
      '<TABLE>',
      'from Raven, Audacity, Praat, BirdNET, Kaleidoscope, Audition or warbleR, or plain CSV, TSV or xlsx',
    )
    .requiredOption('--out <TABLE>', 'the table to write')
    .addOption(formatOption());
  addTableOptions(command).action(convert);
}
