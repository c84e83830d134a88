// Where each call was made.
import { axisNamed, namesPartOfDegree } from '../../annotations/values/degrees.js';
import { wordsOf } from '../../annotations/values/names.js';
import type { Call } from '../../collection/collection.js';
import { InputError } from '../../core/errors.js';
import { cellsOf, columnsOf } from '../design/columns.js';
import { columnNamed, restrictedVariable, type Variable } from '../design/variables.js';
import { areDegrees, holdsPositions, readDegrees, readGrid, type Located } from './coordinate-columns.js';
import { aboutStrayPlaces } from './strays.js';

export { coordinatesAt, distanceApart, positionOf, type Position } from './positions.js';

export interface Coordinates {
  /** NaN where a call has none. Its doubts are those about both. */
  readonly east: Variable;
  readonly north: Variable;
  readonly degrees: boolean;
}

const spelt = (column: string): string => wordsOf(column).join(' ');
const namesEasting = (column: string): boolean => /\beasting\b|^utm ?(e|x|east)\b|^[ex] utm\b/.test(spelt(column));
const namesNorthing = (column: string): boolean => /\bnorthing\b|^utm ?(n|y|north)\b|^[ny] utm\b/.test(spelt(column));

/**
 * East and then north, which are one column where it holds both. Columns such as x and y are not guessed, since they
 * are often counted afresh at each site.
 */
export function guessCoordinates(calls: readonly Call[]): string[] | undefined {
  const columns = columnsOf(calls);
  const holdsDegrees = (axis: string) => (column: string) =>
    axisNamed(column) === axis && !namesPartOfDegree(column) && cellsOf(calls, column).some((cell) => /\d/.test(cell));
  const both = (column: string): boolean => holdsPositions(calls, column);
  return [
    [holdsDegrees('east'), holdsDegrees('north')],
    [namesEasting, namesNorthing],
    [both, both],
  ]
    .map((tests) => tests.flatMap((test) => columns.find(test) ?? []))
    .find((found) => found.length === 2);
}

function read(calls: readonly Call[], asked: readonly string[], indices?: readonly number[]): Coordinates {
  const given = asked.map((name) => columnNamed(calls, name, 'to take coordinates from'));
  const isNorthFirst =
    axisNamed(given[0]) === 'north' ||
    namesNorthing(given[0]) ||
    axisNamed(given[1]) === 'east' ||
    namesEasting(given[1]);
  const columns = isNorthFirst ? given.toReversed() : given;
  const located: Located = areDegrees(calls, columns) ? readDegrees(calls, columns) : readGrid(calls, columns);
  const doubts = [...new Set([...located.doubts, ...aboutStrayPlaces(calls, located, indices ?? [...calls.keys()])])];
  const [east, north] = [located.east, located.north].map((values, axis) => {
    const variable = { column: columns[axis], kind: 'continuous', scale: 'number', values } as const;
    return indices ? restrictedVariable(variable, indices) : variable;
  });
  return { east: { ...east, doubts }, north, degrees: located.degrees };
}

/** Columns that the user named must be readable. For those that were guessed, the trouble is given back in words. */
export function readCoordinates(
  calls: readonly Call[],
  named: readonly string[] | undefined,
  indices?: readonly number[],
): Coordinates | string | undefined {
  const columns = named ?? guessCoordinates(calls);
  try {
    return columns && read(calls, columns, indices);
  } catch (error) {
    if (named || !(error instanceof InputError)) throw error;
    return `The coordinates could not be read, so nothing is said of geography. ${error.message}`;
  }
}
