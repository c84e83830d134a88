import { InputError } from '../core/errors.js';
import type { Matrix } from '../numerics/matrix.js';
import { checkFixedRounds, checkManifoldOptions } from './options.js';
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

export function checkOptions(options: ManifoldOptions, points: Matrix): void {
  checkManifoldOptions(options);
  checkFixedRounds(options);
  const { dim } = options;
  if (dim !== undefined && dim >= points.columns)
    throw new InputError(
      `The dimension is ${dim}, but it must be less than the points' ${points.columns} coordinates.`,
    );
  if (dim !== undefined && points.rows < dim + 2)
    throw new InputError(`Too few points: dimension ${dim} needs at least ${dim + 2}, and there are ${points.rows}.`);
}
