// The flags that say what to compare, and how the study was laid out.
import { InvalidArgumentError, type Command } from 'commander';
import type { Findings, Questions } from '../export/findings.js';
import { CANNOT_MATCH } from '../statistics/format.js';
import { warn } from './context.js';

export interface DesignFlags extends Omit<Questions, 'bird'> {
  readonly bird?: string | false;
  readonly together?: boolean;
}

const repeated = (name: string, earlier: string[] = []): string[] => [...earlier, name];

function twoColumns(text: string): string[] {
  const columns = text.split(',').map((column) => column.trim());
  if (columns.length !== 2 || columns.includes('') || columns[0] === columns[1])
    throw new InvalidArgumentError('Give two columns, with a comma between them.');
  return columns;
}

export function addDesignOptions(command: Command): Command {
  return command
    .option(
      '--compare <COLUMN>',
      'a covariate to compare the calls by, optionally with :groups, :continuous, :date, :dmy, :mdy or :utc; repeat for several',
      repeated,
    )
    .option('--bird <COLUMN>', 'the column that says which bird made each call (default: guessed from the names)')
    .option('--no-bird', 'no column says which bird made each call')
    .option('--adjust <COLUMN>', 'a column to adjust for, such as year or found_type; repeat for several', repeated)
    .option('--together', 'adjust each compared column for the others')
    .option('--within-type <TYPE>', 'keep the statistics to one call type, on its own axes')
    .option(
      '--coordinates <X,Y>',
      'the two columns that say where each call was made (default: longitude and latitude)',
      twoColumns,
    )
    .option('--places <COLUMN>', 'the sites or birds of the Mantel test (default: guessed)');
}

export function questionsOf(flags: DesignFlags): Questions {
  const { compare, bird, together, withinType, coordinates, places } = flags;
  const adjust = together ? [...(compare ?? []), ...(flags.adjust ?? [])] : flags.adjust;
  return { compare, bird: bird === false ? '' : bird, adjust, withinType, coordinates, places };
}

/** Individuality is printed only where birds were compared, since it is worked out unasked. */
export function printFindings({ comparisons, geography, individuality, warnings }: Findings): void {
  const print = (lines: readonly string[], cautions: readonly string[]): void => {
    if (lines.length > 0) warn(lines.join('\n  '));
    for (const message of cautions) warn(`warning: ${message}`);
  };
  for (const each of comparisons)
    print(each.kind === 'untestable' ? [] : [...each.summary, each.permanova.scheme], each.warnings);
  if (geography) print(geography.summary, geography.warnings);
  if (comparisons.some(({ column }) => column === individuality?.column)) print(individuality?.summary ?? [], []);
  print(geography?.mantel || comparisons.some(({ kind }) => kind !== 'untestable') ? [CANNOT_MATCH] : [], warnings);
}
