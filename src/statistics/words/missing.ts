// Calls that are left out for a missing value are seldom a fair sample. This says which they were.
import type { Call } from '../../collection/collection.js';
import { groupBy } from '../../core/group.js';
import { listed, plural } from '../../core/words.js';
import { cellsOf, columnsOf, isReading } from '../design/columns.js';
import { count, inWords, percent } from '../format.js';
import type { Posed } from '../design/question.js';
import { knownIn, picked } from '../sample.js';
import type { Variable } from '../design/variables.js';

/** The calls left out are lopsided when one group has this share of them, and this much more than of the others. */
const LOPSIDED = { share: 0.6, excess: 0.3 };
const [FEWEST_CALLS, MOST_NAMED] = [3, 2];

/** The group of a column that holds most of the calls left out, if it holds far more than its share. */
function lopsidedness(
  column: string,
  cells: readonly string[],
  used: readonly number[],
): { excess: number; text: string }[] {
  const kept = new Set(used);
  const lost = cells.filter((_, call) => !kept.has(call));
  if (lost.length < FEWEST_CALLS) return [];
  const [value, { length }] = [...groupBy(lost, (cell) => cell)].reduce((a, b) => (b[1].length > a[1].length ? b : a));
  const left = picked(cells, used).filter((cell) => cell === value).length;
  const excess = length / lost.length - left / used.length;
  if (!value || length / lost.length < LOPSIDED.share || excess < LOPSIDED.excess) return [];
  const some = length === lost.length ? 'All of them' : `Of those, ${count(length)}`;
  return [
    {
      excess,
      text: `${some} have ${column} “${value}”, which thereby loses ${percent(length / (length + left))} of its calls.`,
    },
  ];
}

/** `variables` are the compared one and then those that it is adjusted for. */
export function cautionsAboutMissing(
  calls: readonly Call[],
  used: readonly number[],
  variables: readonly Variable[],
): string[] {
  if (used.length === calls.length) return [];
  const lacking = variables.filter(({ values }) => !values.every(Number.isFinite)).map(({ column }) => column);
  const isAsked = (column: string): number =>
    Number(variables.some((each) => each.column === column && each.kind === 'groups'));
  const lopsided = columnsOf(calls)
    .map((column) => ({ column, cells: cellsOf(calls, column) }))
    .filter(({ column, cells }) => isAsked(column) || !isReading(column, cells))
    .flatMap(({ column, cells }) =>
      lopsidedness(column, cells, used).map(({ excess, text }) => ({ rank: isAsked(column) + excess, text })),
    )
    .sort((a, b) => b.rank - a.rank)
    .slice(0, MOST_NAMED);
  return [
    [
      `This leaves out ${plural(calls.length - used.length, 'call')} with no value for ${lacking.join(' or ')}.`,
      ...lopsided.map(({ text }) => text),
      ...(lopsided.length > 0 ? ['The result may not hold for those.'] : []),
    ].join(' '),
  ];
}

/** Measurements that the same calls lack are named together. */
export function cautionsAboutUnmeasured({ sample, variable }: Posed): string[] {
  if (variable.kind !== 'groups') return [];
  const cells = picked(variable.names, variable.values);
  const columns = sample.measurements
    .filter(({ ofSongs }) => !ofSongs)
    .map(({ title, values }) => ({ title, known: knownIn(values) }));
  return [...groupBy(columns, ({ known }) => known.join()).values()].flatMap((alike) => {
    const { known } = alike[0];
    const what =
      alike.length > 3 ? `${alike.length} of the measurements` : listed(alike.map(({ title }) => inWords(title)));
    return known.length === 0
      ? []
      : lopsidedness(variable.column, cells, known).map(
          ({ text }) =>
            `The tests of ${what} leave out ${plural(cells.length - known.length, 'call')} that could not be measured. ${text}`,
        );
  });
}
