// The flags that say how recordings and tables are read, and how calls are found.
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { TableOptions } from '../annotations/types.js';
import type { DetectionSettings, Unit } from '../calls/detection/types.js';
import type { GatheredCollection, GatherOptions } from '../calls/import/gather.js';
import type { Context } from '../core/tasks.js';
import { warn } from './context.js';
import { nonNegativeNumber, numberParser, positiveNumber, wholeNumber } from './options.js';
import { addTableOptions, tableOptions } from './table-options.js';

/** A value for every recording, under the name '', and exceptions under theirs. */
type PerRecording = Readonly<Record<string, number>>;

export interface ImportFlags extends TableOptions {
  readonly calls?: readonly string[];
  readonly covariates?: readonly string[];
  readonly label?: readonly string[];
  readonly channel?: PerRecording;
  readonly offset?: PerRecording;
  readonly tighten?: boolean;
  readonly unit?: Unit;
  readonly band?: readonly [lowHz: number, highHz: number];
  readonly threshold?: number;
  readonly range?: number;
  readonly gap?: number;
  readonly shortest?: number;
  readonly longest?: number;
}

export const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

function perRecording(parse: (text: string) => number): (text: string, earlier?: PerRecording) => PerRecording {
  return (text, earlier) => {
    const at = text.lastIndexOf('=');
    return { ...earlier, [text.slice(0, Math.max(0, at))]: parse(text.slice(at + 1)) };
  };
}

function parseBand(text: string): [number, number] {
  const [low, high] = /^([\d.]+)[-,:]([\d.]+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(low < high && high >= 50))
    throw new InvalidArgumentError('Give a low and a high frequency in Hz, such as 2000-9000.');
  return [low, high];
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
    .option('--tighten', "shrink each call to the sound inside it (default: only BirdNET's windows)")
    .option('--no-tighten', "keep BirdNET's windows as they are");
  return addTableOptions(command)
    .optionsGroup('Detecting calls (defaults depend on the recordings):')
    .addOption(
      new Option('--unit <UNIT>', 'take each note, each whole call or song, or each file as one call').choices([
        'note',
        'whole',
        'file',
      ]),
    )
    .option('--band <LOW-HIGH>', 'the frequencies to listen in, in Hz', parseBand)
    .option('--threshold <DB>', 'how far a call must rise above the noise', positiveNumber)
    .option('--range <DB>', 'ignore sounds this much fainter than their neighbours', positiveNumber)
    .option('--gap <SECONDS>', 'join sounds that are closer than this', nonNegativeNumber)
    .option('--shortest <SECONDS>', 'ignore shorter sounds', nonNegativeNumber)
    .option('--longest <SECONDS>', 'split longer sounds', positiveNumber)
    .optionsGroup('Options:');
}

export function gatherOptions(inputs: readonly string[], flags: ImportFlags): GatherOptions {
  const { covariates, label, tighten, unit, band } = flags;
  const { '': channel, ...channels } = flags.channel ?? {};
  const { '': offsetSeconds, ...offsets } = flags.offset ?? {};
  const detection = {
    unit,
    lowHz: band?.[0],
    highHz: band?.[1],
    thresholdDb: flags.threshold,
    rangeDb: flags.range,
    gapSeconds: flags.gap,
    shortestSeconds: flags.shortest,
    longestSeconds: flags.longest,
  };
  return {
    inputs,
    tables: flags.calls,
    covariates,
    label,
    ...tableOptions(flags),
    channel,
    channels,
    offsetSeconds,
    offsets,
    tighten,
    detection,
  };
}

/** The flags that would repeat a detection on other recordings. */
export function describeDetection({ unit, lowHz, highHz, ...rest }: DetectionSettings): string {
  return (
    `Detected with --unit ${unit} --band ${lowHz}-${highHz} --threshold ${rest.thresholdDb} --range ${rest.rangeDb} ` +
    `--gap ${rest.gapSeconds} --shortest ${rest.shortestSeconds} --longest ${rest.longestSeconds}`
  );
}

/** The calls that `pipit run` works on. The caller prints the collection's problems. */
export async function collectCalls(
  inputs: readonly string[],
  flags: ImportFlags,
  context: Context,
): Promise<GatheredCollection> {
  const { gatherCalls } = await import('../calls/import/gather.js');
  const { nothingLeft } = await import('../calls/import/collect.js');
  const collection = await gatherCalls(gatherOptions(inputs, flags), context);
  if (collection.detection) warn(describeDetection(collection.detection));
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

export const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;
