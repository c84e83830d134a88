// The flags that say how calls are detected.
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Detection, DetectionOptions, DetectionSettings, Unit } from '../detection/types.js';
import { nonNegativeNumber, positiveNumber } from './options.js';

export interface DetectionFlags {
  readonly unit?: Unit;
  readonly band?: readonly [lowHz: number, highHz: number];
  readonly threshold?: number;
  readonly range?: number;
  readonly gap?: number;
  readonly shortest?: number;
  readonly longest?: number;
  readonly songGap?: number;
  readonly keep?: DetectionOptions['keep'];
}

function parseBand(text: string): [number, number] {
  const [low, high] = /^([\d.]+)[-,:]([\d.]+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(low < high && high >= 50))
    throw new InvalidArgumentError('Give a low and a high frequency in Hz, such as 2000-9000.');
  return [low, high];
}

export function addDetectionOptions(command: Command): Command {
  return command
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
    .option('--song-gap <SECONDS>', 'notes that are closer than this belong to one song', nonNegativeNumber)
    .addOption(
      new Option('--keep <WHICH>', 'the near bird alone, or faint, unlike and doubtful sounds too').choices([
        'near',
        'all',
      ]),
    );
}

export function detectionOptions({ unit, band, keep, ...flags }: DetectionFlags): DetectionOptions {
  return {
    unit,
    lowHz: band?.[0],
    highHz: band?.[1],
    thresholdDb: flags.threshold,
    rangeDb: flags.range,
    gapSeconds: flags.gap,
    shortestSeconds: flags.shortest,
    longestSeconds: flags.longest,
    songGapSeconds: flags.songGap,
    keep,
  };
}

/** The flags that would repeat a detection on other recordings, and what it left out. */
export function describeDetection(
  { unit, lowHz, highHz, ...rest }: DetectionSettings,
  aside?: Detection['asideCounts'],
): string {
  const reasons = Object.entries(aside ?? {}).flatMap(([reason, count]) => (count > 0 ? `${count} ${reason}` : []));
  return (
    `Detected with --unit ${unit} --band ${lowHz}-${highHz} --threshold ${rest.thresholdDb} --range ${rest.rangeDb} ` +
    `--gap ${rest.gapSeconds} --shortest ${rest.shortestSeconds} --longest ${rest.longestSeconds} ` +
    `--song-gap ${rest.songGapSeconds} --keep ${rest.keep}` +
    (reasons.length > 0
      ? `\nSounds set aside as not the near bird: ${reasons.join(', ')}. Add --keep all to take them too.`
      : '')
  );
}
