// A value that Pipit proposed is marked in a column beside its own, so that the mark survives any table.
import type { Call } from '../../collection/collection.js';

export const sourceColumn = (column: string): string => `${column}_source`;
export const PREDICTED = 'predicted';

export const namesPrediction = (column: string): boolean => /^(pipit_)*predicted_/.test(column);

/** Whether a call's value was chosen from its sound, and not recorded in the field. */
export const isDerived = ({ covariates, labelledOn }: Call, column: string): boolean =>
  namesPrediction(column) ||
  (column === 'label' ? labelledOn !== undefined : covariates[sourceColumn(column)] === PREDICTED);
