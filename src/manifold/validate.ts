import { InputError } from '../core/errors.js';
import type { Matrix } from '../numerics/matrix.js';
import type { ManifoldOptions } from './types.js';

const FEWEST_POINTS = 5;
/** Squares and products of squares of such values stay within a double. */
const LARGEST_VALUE = 1e60;

/** `name` starts each message: the file's, where there is one. */
export function checkPoints({ rows, columns, data }: Matrix, name: string = 'The points'): void {
  const refuse = (cause: string): InputError => new InputError(`${name}: ${cause}.`);
  if (data.length !== rows * columns) throw refuse(`${data.length} values do not fill ${rows} rows of ${columns}`);
  if (rows < FEWEST_POINTS)
    throw refuse(
      `too few points: at least ${FEWEST_POINTS} are needed, one in each row, and there ${rows === 1 ? 'is' : 'are'} ${rows}`,
    );
  if (columns < 2) throw refuse(`each point needs at least 2 coordinates, and these have ${columns}`);
  let spread = 0;
  for (let at = 0; at < data.length; at++) {
    if (!(Math.abs(data[at]) <= LARGEST_VALUE)) {
      const place = `row ${Math.floor(at / columns) + 1}, column ${(at % columns) + 1}`;
      const wanted = Number.isFinite(data[at]) ? `below ${LARGEST_VALUE} in size` : 'a finite number';
      throw new InputError(`${name}, ${place}: the value is ${data[at]}, but it must be ${wanted}.`);
    }
    spread = Math.max(spread, Math.abs(data[at] - data[at % columns]));
  }
  if (spread === 0) throw refuse(`all ${rows} points are identical, so there is no variation to model`);
  if (spread < 1 / LARGEST_VALUE) throw refuse(`the points differ by only ${spread}; give them in larger numbers`);
}

export function checkOptions({ method, dim, epsilon, delta, rounds, gp }: ManifoldOptions, points: Matrix): void {
  if (method !== undefined && method !== 'auto' && method !== 'paper')
    throw new InputError(`The method is ${String(method)}, but it must be auto or paper.`);
  for (const [name, value] of Object.entries({ dim, rounds }))
    if (value !== undefined && !(Number.isInteger(value) && value >= 1))
      throw new InputError(`${name} is ${value}, but it must be a whole number of 1 or more.`);
  const positives = [{ epsilon, delta }, ...(gp ?? [])].flatMap((values) => Object.entries(values));
  for (const [name, value] of positives)
    if (value !== undefined && !(value > 1e-130 && value < 1e130))
      throw new InputError(`${name} is ${value}, but it must be a number above 0, from 1e-130 to 1e130.`);
  if (dim !== undefined && dim >= points.columns)
    throw new InputError(
      `The dimension is ${dim}, but it must be less than the points' ${points.columns} coordinates.`,
    );
  if (dim !== undefined && points.rows < dim + 2)
    throw new InputError(`Too few points: dimension ${dim} needs at least ${dim + 2}, and there are ${points.rows}.`);
  if (gp && method !== 'paper')
    throw new InputError('Fixed Gaussian-process parameters (gp) belong to the paper method. Choose that method too.');
  if (gp && (gp.length === 0 || gp.length > (rounds ?? Infinity)))
    throw new InputError(
      `There are ${gp.length} sets of gp parameters, but there must be at least 1, and at most one for each round.`,
    );
}
