// Raven's selection numbers, which people key their own sheets on.
import type { Annotation } from '../types.js';

/** The covariate that holds them once a table has been imported or converted, or warbleR's. */
export const selectionColumn = (covariates: readonly string[]): string | undefined =>
  covariates.find((name) => /^selection$/i.test(name)) ?? covariates.find((name) => name === 'selec');

/** Each call's own number, or a new one if it has none. Undefined if any is repeated, which Raven does not allow. */
export function keptNumbers(annotations: readonly Annotation[], column = ''): number[] | undefined {
  const written = annotations.map(
    ({ selection, covariates }) => selection || (Object.hasOwn(covariates, column) ? covariates[column] : ''),
  );
  const given = written.filter(Boolean);
  if (new Set(given).size < given.length || !given.every((cell) => /^[1-9]\d{0,8}$/.test(cell))) return undefined;
  let last = given.reduce((most, cell) => Math.max(most, Number(cell)), 0);
  return written.map((cell) => Number(cell) || ++last);
}

/** For a format that has no place of its own for them. */
export function withSelectionColumn(annotations: readonly Annotation[]): Annotation[] {
  return annotations.map(({ selection, ...annotation }) =>
    selection ? { ...annotation, covariates: { ...annotation.covariates, selection } } : annotation,
  );
}
