// The flags that say how recordings and tables are read, and how calls are found.
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { TableOptions } from '../annotations/types.js';
import type { Context } from '../core/tasks.js';
import type { GatheredCollection, GatherOptions } from '../detection/gather.js';
import { warn } from './context.js';
import { addDetectionOptions, describeDetection, detectionOptions, type DetectionFlags } from './detection-options.js';
import { numberParser, wholeNumber } from './options.js';
import { addTableOptions, tableOptions } from './table-options.js';

/** A value for every recording, under the name '', and exceptions under theirs. */
type PerRecording = Readonly<Record<string, number>>;

export interface ImportFlags extends TableOptions, DetectionFlags {
  readonly calls?: readonly string[];
  readonly covariates?: readonly string[];
  readonly joinColumn?: string;
  readonly fromName?: GatherOptions['fromNames'];
  readonly label?: readonly string[];
  readonly channel?: PerRecording;
  readonly offset?: PerRecording;
  readonly tableTime?: GatherOptions['tableTime'];
  readonly tighten?: boolean;
  readonly split?: boolean;
  readonly join?: boolean;
}

export const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

function perRecording(parse: (text: string) => number): (text: string, earlier?: PerRecording) => PerRecording {
  return (text, earlier) => {
    const at = text.lastIndexOf('=');
    return { ...earlier, [text.slice(0, Math.max(0, at))]: parse(text.slice(at + 1)) };
  };
}

function nameColumn(text: string, earlier: GatherOptions['fromNames'] = []): GatherOptions['fromNames'] {
  const [, column, example] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!example) throw new InvalidArgumentError('Give a column and its value in one name, such as individual=B07.');
  return [...earlier, [column, example]];
}

/** The flags that `collectCalls` reads. `callsHelp` says what the command does with a table. */
export function addImportOptions(
  command: Command,
  callsHelp = 'a table of calls (default: tables found in the folders; with none, calls are detected)',
): Command {
  const channel = (text: string): number => wholeNumber(1, 64)(text) - 1;
  command
    .optionsGroup('Reading recordings and tables:')
    .option('--calls <TABLE>', `${callsHelp}; repeat for several`, repeated)
    .option('--covariates <SHEET>', 'a sheet of covariates, joined by file or by call; repeat for several', repeated)
    .option(
      '--join-column <NAME>',
      "the sheets' column that says which calls a row is about (default: found by its name)",
    )
    .option(
      '--from-name <COLUMN=EXAMPLE>',
      'take a column from the names of files and folders, given its value in one of them; repeat for more',
      nameColumn,
    )
    .option('--label <L>', 'keep only the calls with this label; repeat for several', repeated)
    .option(
      '--channel <[FILE=]N>',
      "the channel, counted from 1, of all recordings or of one (default: the table's, or 1)",
      perRecording(channel),
    )
    .option(
      '--offset <[FILE=]SECONDS>',
      "add this to the tables' times, for all recordings or for one",
      perRecording(numberParser(() => true, 'a number of seconds')),
    )
    .addOption(
      new Option(
        '--table-time <CLOCK>',
        'whether tables of time-expanded sound describe the slowed file (default: as their marks fit the sound)',
      ).choices(['real', 'slowed']),
    )
    .option('--tighten', "shrink each call to the sound inside it (default: only BirdNET's windows)")
    .option('--no-tighten', "keep BirdNET's windows as they are")
    .addOption(new Option('--split', "split the tables' songs into notes").conflicts('join'))
    .option('--join', "join the tables' notes into songs");
  return addDetectionOptions(addTableOptions(command)).optionsGroup('Options:');
}

export function gatherOptions(inputs: readonly string[], flags: ImportFlags): GatherOptions {
  const { covariates, label, tighten, tableTime } = flags;
  const { '': channel, ...channels } = flags.channel ?? {};
  const { '': offsetSeconds, ...offsets } = flags.offset ?? {};
  return {
    inputs,
    tables: flags.calls,
    covariates,
    joinColumn: flags.joinColumn,
    fromNames: flags.fromName,
    label,
    ...tableOptions(flags),
    channel,
    channels,
    offsetSeconds,
    offsets,
    tableTime,
    tighten,
    level: flags.split ? 'note' : flags.join ? 'song' : undefined,
    detection: detectionOptions(flags),
  };
}

/** The calls that `pipit run` works on. The caller prints the collection's problems. */
export async function collectCalls(
  inputs: readonly string[],
  flags: ImportFlags,
  context: Context,
): Promise<GatheredCollection> {
  const { gatherCalls } = await import('../detection/gather.js');
  const { nothingLeft } = await import('../collection/collect.js');
  const collection = await gatherCalls(gatherOptions(inputs, flags), context);
  if (collection.detection) warn(describeDetection(collection.detection, collection.asideCounts));
  else if (!flags.calls)
    warn(
      `Calls are from ${collection.tables.length === 1 ? collection.tables[0] : `${collection.tables.length} tables`}`,
    );
  if (collection.calls.length > 0) return collection;
  throw nothingLeft(
    'No call was detected. Try a lower --threshold, another --band, or --unit file if each recording is one call; or give a table with --calls.',
    collection.problems,
  );
}
