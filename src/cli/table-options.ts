// The flags that say how tables are read and written, and what is said of those written.
import { Option, type Command } from 'commander';
import type { TableOptions } from '../annotations/types.js';
import { formatFor, WRITABLE_FORMATS, type WritableFormat } from '../annotations/write.js';
import type { SavedTable } from '../collection/save-tables.js';
import { warn } from './context.js';
import { numberParser } from './options.js';

export function addTableOptions(command: Command): Command {
  return command
    .option('--label-column <NAME>', 'the column, or Praat tier, that holds the labels (default: found by its name)')
    .option('--file <NAME>', 'the recording, for a table that names none (default: the one it is named after)')
    .option('--file-column <NAME>', 'the column that names the recordings (default: found by its name or contents)')
    .option('--start-column <NAME>', 'the column of start times (default: found by its name)')
    .option('--end-column <NAME>', 'the column of end times (default: found by its name)')
    .option('--duration-column <NAME>', 'the column of durations, for a table without end times')
    .option('--low-column <NAME>', 'the column of low frequencies (default: found by its name)')
    .option('--high-column <NAME>', 'the column of high frequencies (default: found by its name)')
    .option(
      '--min-confidence <P>',
      "leave out BirdNET's detections with less confidence than this (default: keep all)",
      numberParser((value) => value >= 0 && value <= 1, 'a number from 0 to 1'),
    )
    .addOption(
      new Option('--date-order <ORDER>', 'of dates such as 02/03/2024 (default: shown by the other dates)').choices([
        'dmy',
        'mdy',
        'ymd',
      ]),
    )
    .option('--encoding <NAME>', 'of tables that are not Unicode, such as windows-1250 (default: Western)');
}

/** Those of a command's flags that `addTableOptions` added. */
export function tableOptions(flags: TableOptions): TableOptions {
  const { labelColumn, fileColumn, startColumn, endColumn, durationColumn, lowColumn, highColumn } = flags;
  const { file, minConfidence, dateOrder, encoding } = flags;
  const columns = { labelColumn, fileColumn, startColumn, endColumn, durationColumn, lowColumn, highColumn };
  return { ...columns, file, minConfidence, dateOrder, encoding };
}

export function formatOption(): Option {
  const help = 'format to write (default: raven if --out ends in .txt, tsv if in .tsv, else csv)';
  return new Option('--to <FORMAT>', help).choices(WRITABLE_FORMATS);
}

export function formatOf({ to, out }: { to?: WritableFormat; out: string }): WritableFormat {
  const format = formatFor(out, to);
  if (format !== 'csv' && /\.csv$/i.test(out))
    warn(`warning: ${out} is named as a CSV file, but --to ${format} separates its columns with tabs.`);
  return format;
}

/** Completes "Wrote 12 calls to …". */
export function describeFiles(files: readonly SavedTable[]): string {
  const written =
    files.length === 1
      ? files[0].path
      : `${files.length} label tracks, one for each recording, such as ${files[0].path}`;
  const kept = files.flatMap(({ path, keptAs }) => (keptAs ? `The earlier ${path} was kept as ${keptAs}` : []));
  return [written, ...kept].join('\n');
}
