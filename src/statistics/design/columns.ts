// The columns that calls have, and what their names say of them.
import { MEASUREMENT_NAMES } from '../../analysis/measurements/names.js';
import { namesLongitude } from '../../annotations/values/degrees.js';
import { BIRD_NAMES, birdRank, namesDate, namesQuantity, namesTime, wordsOf } from '../../annotations/values/names.js';
import type { Call } from '../../collection/collection.js';
import { isDerived } from '../naming/source.js';

const RESULT_COLUMNS = new Set([
  ...MEASUREMENT_NAMES.flatMap((name) => [name, `denoised_${name}`]),
  ...['snr_db', 'removed_fraction', 'centre_s', 'part', 'outlier', 'uncertainty'],
]);

const PLACE_WORD = /^(site|location|locality|place|population|pop|region|area|plot|habitat|colony|lek|island|station)$/;

export const namesBird = (column: string): boolean => birdRank(column) >= 0;

export const namesPlace = (column: string): boolean => wordsOf(column).some((word) => PLACE_WORD.test(word));

const KIND_WORD =
  /^(country|nation|continent|state|province|county|habitat|species|subspecies|ssp|taxon|genus|family|sex|year|season|month|quality|licen[cs]e|recordist|observer|annotator|device|recorder|microphone|mic|weather|treatment|condition|context|channel|view)$/;

/** Whether a column's values are broad kinds that many birds share, and so never stand in for the birds. */
export const namesKind = (column: string): boolean => wordsOf(column).some((word) => KIND_WORD.test(word));

/** Whether a column says how sure a detector was, which is a property of the detector and not of the bird. */
export const namesScore = (column: string): boolean =>
  /^(pipit|birdnet|detector|detection|classifier|common name)? ?(confidence|score|similarity)$/.test(
    wordsOf(column).join(' '),
  );

export const namesRecording = (column: string): boolean =>
  wordsOf(column).some((word) => /^(file|filename|recording)$/.test(word));

/** Whether a column holds readings, such as coordinates, temperatures or times, and so does not name anything. */
export function isReading(column: string, cells: readonly string[]): boolean {
  if (column === 'label' || column === 'file') return false;
  const isNamed = [namesQuantity, namesDate, namesTime, namesLongitude].some((names) => names(column));
  return isNamed || cells.some((cell) => /^[+-]?\d*[.,]\d+$|^\d{4}-\d\d-\d\d([T ]|$)/.test(cell));
}

export const namesFoundType = (column: string): boolean => /^(pipit_)*found_type$/.test(column);

/** Whether a column's groups were predicted, or made by looking at the map or the types, and so from the sounds themselves. */
export function isCircular(calls: readonly Call[], column: string): boolean {
  if (column !== 'label' && !namesFoundType(column)) return calls.some((call) => isDerived(call, column));
  // The user's own labels can stand for the types.
  return cellsOf(calls, column).some((cell, i) => cell !== calls[i].label || calls[i].labelledOn);
}

/** A call that was read back from a dataset's calls.csv carries that dataset's results, which are not covariates. */
export function covariatesOf({ covariates }: Call): Call['covariates'] {
  if (!Object.hasOwn(covariates, 'removed_fraction') || !Object.hasOwn(covariates, 'centre_s')) return covariates;
  const entries = Object.entries(covariates);
  const firstResult = entries.findIndex(([name]) => name === 'removed_fraction');
  // The user's own `clipped` stands before the results.
  const isResult = (name: string, index: number): boolean =>
    RESULT_COLUMNS.has(name) ||
    (index > firstResult &&
      /^(pipit_)*(clipped|damaged|overlapped|unusual|borrowed_fraction|found_type|map_x|map_y|inflections|modulation_rate_hz|contour_(\w+_hz|confidence|corrected))$/.test(
        name,
      ));
  return Object.fromEntries(entries.filter(([name], index) => !isResult(name, index)));
}

export function columnsOf(calls: readonly Call[]): string[] {
  return [...new Set([...calls.flatMap((call) => Object.keys(covariatesOf(call))), 'label', 'file'])];
}

export function cellsOf(calls: readonly Call[], column: string): string[] {
  if (column === 'label' || column === 'file')
    return calls.map((call) => (column === 'file' ? call.recording : call.label));
  return calls.map(({ covariates }) => (Object.hasOwn(covariates, column) ? covariates[column] : ''));
}

/** A habitat is a kind of place, and not one place. */
export const namesSite = (column: string): boolean => namesPlace(column) && !/habitat/i.test(column);

/** The columns that name sites. */
export const siteColumns = (calls: readonly Call[]): string[] =>
  columnsOf(calls).filter((column) => namesSite(column) && !isReading(column, cellsOf(calls, column)));

/** The columns that say which bird made each call, the surest first. */
export function birdColumns(calls: readonly Call[]): string[] {
  return columnsOf(calls)
    .filter(namesBird)
    .filter((column) => {
      const birds = new Set(cellsOf(calls, column).filter(Boolean)).size;
      return birdRank(column) === BIRD_NAMES.length - 1 ? birds > 2 && birds < calls.length : birds > 0;
    })
    .sort((a, b) => birdRank(a) - birdRank(b));
}
