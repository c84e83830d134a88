// The flags that say what to compare, and how the study was laid out.
import { InvalidArgumentError, type Command } from 'commander';
import type { Findings, Questions } from '../export/findings.js';
import { layoutOf } from '../statistics/format.js';
import { designFacts } from '../statistics/words/design.js';
import { warn } from './context.js';

export interface DesignFlags extends Omit<Questions, 'bird' | 'visit'> {
  readonly bird?: string | false;
  readonly visit?: string | false;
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
    .option('--no-bird', 'no column says which bird made each call, and none is to stand in for it')
    .option(
      '--visit <COLUMN>',
      'the column that says on which day or visit each call was recorded (default: guessed from names and dates)',
    )
    .option('--no-visit', 'no column says on which visit each call was recorded')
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
  const { compare, together, withinType, coordinates, places } = flags;
  const adjust = together ? [...(compare ?? []), ...(flags.adjust ?? [])] : flags.adjust;
  const [bird, visit] = [flags.bird, flags.visit].map((column) => (column === false ? '' : column));
  return { compare, bird, visit, adjust, withinType, coordinates, places };
}

/** The answers, without the statistics behind them. Individuality is worked out unasked, so it is left to the report. */
export function printFindings({ comparisons, geography, sample, study, warnings }: Findings): void {
  const print = (lines: readonly string[], cautions: readonly string[]): void => {
    if (lines.length > 0) warn(`\n${lines.join('\n  ')}`);
    for (const message of cautions) warn(`warning: ${message}`);
  };
  for (const each of comparisons)
    if (each.kind === 'untestable') print(each.answer, []);
    else print([...each.answer, ...each.caveats], layoutOf(each).notes);
  if (geography) print(geography.summary, [...new Set([...geography.warnings, ...geography.caveats])]);
  const design = designFacts(sample.calls, study).map(([name, text]) => `${name}: ${text}`);
  print(comparisons.length > 0 ? ['The design:', ...design] : [], warnings);
}
