// `--leave-out`: exports and compares only the calls that lack some flags.
import { InvalidArgumentError, Option } from 'commander';
import type { DenoisedCall } from '../analysis/analysis.js';
import { InputError } from '../core/errors.js';
import { plural } from '../core/words.js';

const FLAGS = ['overlapped', 'unusual', 'clipped', 'damaged', 'outlier'] as const;
export type Flag = (typeof FLAGS)[number];

function parseFlags(text: string, earlier: readonly Flag[] = []): Flag[] {
  const flags = text.split(',').map((name) => FLAGS.find((flag) => flag === name.trim()));
  if (flags.every((flag) => flag !== undefined)) return [...new Set([...earlier, ...flags])];
  throw new InvalidArgumentError(`Give any of ${FLAGS.join(', ')}, with commas between them.`);
}

export function leaveOutOption(): Option {
  const help = `leave calls with these flags out of the dataset and its comparisons: ${FLAGS.join(', ')}`;
  return new Option('--leave-out <FLAG,...>', help).argParser(parseFlags);
}

/** The ids of the calls that have none of the flags. */
export function idsWithout(calls: readonly DenoisedCall[], flags: readonly Flag[]): string[] {
  const kept = calls.filter((call) => !flags.some((flag) => call[flag]));
  const names = flags.join(' or ');
  if (kept.length === 0)
    throw new InputError(`All ${calls.length} calls are flagged as ${names}, so --leave-out leaves none to export.`);
  return kept.map(({ call }) => call.id);
}

export const leftOutText = (all: number, kept: number, flags: readonly string[]): string =>
  `Left out ${plural(all - kept, 'call')} flagged as ${flags.join(' or ')}, and kept ${kept}.`;

/** A warning about flagged calls ends with its advice, from `Each is marked as` on. That has been taken for these flags. */
export function withAdviceTaken(warnings: readonly string[], flags: readonly string[]): string[] {
  return warnings.map((warning) =>
    warning.replace(/Each is marked as (\w+).*$/, (advice, flag: string) =>
      flags.includes(flag) ? 'Each was left out of the tables and tests.' : advice,
    ),
  );
}
