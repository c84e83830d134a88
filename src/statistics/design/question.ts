// From what the user asked for to what is tested.
import type { Call } from '../../collection/collection.js';
import { InputError } from '../../core/errors.js';
import { listed } from '../../core/words.js';
import { zeros, type Matrix } from '../../numerics/matrix.js';
import { basisOf, sideBySide, squaresOf } from '../inference/algebra.js';
import { columnsOf, namesFoundType } from './columns.js';
import { schemeForCovariate, schemeForGroups } from './scheme.js';
import { structureOf, type Structure } from './structure.js';
import { centred, groupingOf, type Grouping } from '../inference/grouping.js';
import { columnsFor, effectOf, unitModel, type Hypothesis, type Term } from '../inference/linear.js';
import { picked, subsample } from '../sample.js';
import type { Design, Sample } from '../types.js';
import { columnNamed, READINGS, readVariables, restrictedVariable, type Variable } from './variables.js';

/** A design, with its columns found and read. */
export interface Study extends Omit<Design, 'adjust'> {
  readonly adjust: readonly Variable[];
}

export interface Question extends Partial<Pick<Study, 'bird' | 'visit' | 'adjust'>> {
  readonly variable: Variable;
}

/** Refuses a column that the calls do not have. `indices` are the calls that will be tested. */
export function readStudy(calls: readonly Call[], design: Design = {}, indices?: readonly number[]): Study {
  const { bird, visit, adjust = [], coordinates, places } = design;
  if (coordinates && coordinates.length !== 2)
    throw new InputError('Coordinates need two columns, such as latitude and longitude.');
  return {
    bird: bird && columnNamed(calls, bird, 'to take for the bird'),
    visit: visit && columnNamed(calls, visit, 'to take for the visit'),
    adjust: readVariables(calls, adjust, indices, 'to adjust for'),
    coordinates: coordinates?.map((name) => columnNamed(calls, name, 'to take coordinates from')),
    places: places && columnNamed(calls, places, 'to take places from'),
  };
}

/** A stored design, without what it says of columns that have since gone. */
export function stillPossible({ bird, visit, adjust, coordinates, places }: Design, calls: readonly Call[]): Design {
  const columns = columnsOf(calls);
  const exists = (name: string): boolean =>
    columns.includes(name) ||
    namesFoundType(name) ||
    READINGS.some((reading) => columns.some((column) => name === `${column}:${reading}`));
  return {
    bird: !bird || exists(bird) ? bird : undefined,
    visit: !visit || exists(visit) ? visit : undefined,
    adjust: adjust?.filter(exists),
    coordinates: coordinates?.every(exists) ? coordinates : undefined,
    places: places && exists(places) ? places : undefined,
  };
}

/** The calls that have a value for every one of the variables. */
export const completeIn = (calls: number, variables: readonly Variable[]): number[] =>
  Array.from({ length: calls }, (_, call) => call).filter((call) =>
    variables.every(({ values }) => Number.isFinite(values[call])),
  );

export function nuisanceOf(variables: readonly Variable[], calls: readonly number[]): Matrix {
  const terms = variables.map(({ kind, values }) =>
    kind === 'groups' ? groupingOf(picked(values, calls)) : picked(values, calls),
  );
  return sideBySide(calls.length, ...terms.map(columnsFor));
}

/**
 * The adjustments, in order, that leave at least `fewest` degrees of freedom between the sets of these calls. One that
 * settles the sets would leave only rounding error to be tested.
 */
export function leavingRoom(
  adjust: readonly Variable[],
  calls: readonly number[],
  sets: Grouping,
  fewest: number,
): Variable[] {
  const kept: Variable[] = [];
  for (const variable of adjust) {
    const nuisance = nuisanceOf([...kept, variable], calls);
    const spent = basisOf(centred(nuisance)).rows - basisOf(centred(nuisance, sets)).rows;
    if (spent === 0 || sets.count - 1 - spent >= fewest) kept.push(variable);
  }
  return kept;
}

/** Names the adjustments that were `asked` for and not `kept`. `sets` is a plural. */
export function aboutDropped(asked: readonly Variable[], kept: readonly Variable[], sets: string): string[] {
  const dropped = asked.filter((variable) => !kept.includes(variable)).map(({ column }) => column);
  return dropped.length > 0
    ? [
        `This is not adjusted for ${listed(dropped)}, which would leave little or nothing of the differences between the ${sets}.`,
      ]
    : [];
}

/** A question on the calls that it can use. Its indices count among those, except for `used` itself. */
export interface Posed {
  readonly used: readonly number[];
  readonly sample: Sample;
  readonly variable: Variable;
  readonly adjust: readonly Variable[];
  readonly structure: Structure;
  readonly hypothesis: Hypothesis;
}

export interface Unanswerable {
  readonly used: readonly number[];
  readonly reason: string;
}

const FEWEST_CALLS = 3;

function obstacle(
  { kind, column, values }: Variable,
  { scores }: Sample,
  others: readonly string[],
): string | undefined {
  const distinct = new Set(values).size;
  if (scores.rows < FEWEST_CALLS)
    return `fewer than ${FEWEST_CALLS} calls have a value for ${listed(['it', ...others])}`;
  if (distinct < 2) return `every call has the same ${column}`;
  if (kind === 'groups' && distinct === scores.rows) return `no two calls have the same ${column}`;
  return squaresOf(centred(scores)) < 1e-18 ? 'the calls are identical' : undefined;
}

function obstacleToAdjusting(hypothesis: Hypothesis, others: readonly string[]): string | undefined {
  if (hypothesis.nuisance.columns === 0) return undefined;
  const nothing = zeros(hypothesis.nuisance.rows, 1);
  const [onCalls, onUnits] = [effectOf(nothing, hypothesis).df, unitModel(nothing, hypothesis).df];
  if (onCalls[0] === 0)
    return `it is settled by ${listed(others)}, so nothing is left of it after adjusting. Adjust for less`;
  if (Math.min(...onCalls, ...onUnits) > 0) return undefined;
  return `its ${hypothesis.scheme.units.count} replicates are too few to also adjust for ${listed(others)}. Adjust for less`;
}

export function pose(whole: Sample, question: Question): Posed | Unanswerable {
  const { column } = question.variable;
  const asked = question.adjust?.filter((other) => other.column !== column) ?? [];
  const used = completeIn(whole.calls.length, [question.variable, ...asked]);
  const [variable, ...adjust] = [question.variable, ...asked].map((each) => restrictedVariable(each, used));
  const [sample, others] = [subsample(whole, used), adjust.map((other) => other.column)];
  const early = obstacle(variable, sample, others);
  if (early) return { used, reason: early };
  const structure = structureOf(sample.calls, column, { bird: question.bird, visit: question.visit, adjusted: others });
  const groups = variable.kind === 'groups' && {
    index: Uint32Array.from(variable.values),
    count: variable.names.length,
  };
  const term: Term = groups || variable.values;
  const scheme = groups ? schemeForGroups(structure, groups, column) : schemeForCovariate(structure, variable.values);
  const hypothesis = { term, scheme, nuisance: nuisanceOf(asked, used) };
  const late = obstacleToAdjusting(hypothesis, others);
  return late ? { used, reason: late } : { used, sample, variable, adjust, structure, hypothesis };
}
