// The flags that say what a dataset, or a set of stimuli, holds.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { isOutput, OUTPUTS } from '../export/outputs.js';
import type { PathOptions } from '../export/path.js';
import { wholeNumber } from './options.js';

/** Makes a parser for values with commas between them. The flag may be repeated too. */
export const listOf =
  <Value>(parse: (text: string) => Value) =>
  (text: string, earlier: readonly Value[] = []): Value[] => [
    ...earlier,
    ...text.split(',').map((item) => parse(item.trim())),
  ];

export interface PathFlags {
  readonly path?: readonly [string, string];
  readonly steps?: number;
  readonly acrossParts?: boolean;
}

function twoIds(text: string): string[] {
  const ids = listOf(String)(text);
  if (ids.length !== 2 || ids.includes('')) throw new InvalidArgumentError('Give two ids, with a comma between them.');
  return ids;
}

export const addPathOptions = (command: Command): Command =>
  command
    .option('--path <FROM,TO>', 'also make a path of synthetic calls between the calls with these ids', twoIds)
    .option('--steps <N>', 'calls on that path (default: 10)', wholeNumber(2, 1000))
    .option('--across-parts', 'let that path join calls of different kinds');

export function pathOf({ path, steps, acrossParts }: PathFlags, command: Command): PathOptions | undefined {
  if (!path && (steps || acrossParts)) command.error('error: --steps and --across-parts need --path.');
  return path && { from: path[0], to: path[1], steps, acrossParts };
}

export function writeOption(): Option {
  const choices = OUTPUTS.join(', ');
  return new Option('--write <WHAT,...>', `what to write, of ${choices} (default: all)`).argParser(
    listOf((name) => {
      if (!isOutput(name)) throw new InvalidArgumentError(`Choose from ${choices}, with commas between them.`);
      return name;
    }),
  );
}
