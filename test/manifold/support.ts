import { inlineRunner } from '../../src/core/tasks.js';
import { fitManifold } from '../../src/manifold/fit.js';
import { row } from '../../src/numerics/matrix.js';

export const context = { runner: inlineRunner };
export const fit = (points, options = {}) => fitManifold(points, options, context);
export const rowsOf = (matrix) => Array.from({ length: matrix.rows }, (_, i) => [...row(matrix, i)]);
