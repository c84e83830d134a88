// The columns that calls have, and what their names say of them.
import { MEASUREMENT_NAMES } from '../analysis/measurements/names.js';
import { wordsOf } from '../annotations/values/names.js';
import type { Call } from '../collection/collection.js';

const RESULT_COLUMNS = new Set([
  ...MEASUREMENT_NAMES.flatMap((name) => [name, `denoised_${name}`]),
  ...['snr_db', 'removed_fraction', 'centre_s', 'part', 'outlier', 'uncertainty'],
]);

const PLACE_WORD = /^(site|location|locality|place|population|pop|region|area|plot|habitat|colony|lek|island|station)$/;
/** The surest first. The last are common words for other things too, so they must name more than two birds. */
const BIRD_NAMES = [
  /^(individual|indiv|ind|bird|animal|subject|singer|caller|specimen)s?(id|identity|name|code|no|nr|num|number|ring|band|tag)?$/,
  /^(male|female|focal|ring|band|colou?rring|colou?rband|tag|pittag)(id|name|code|no|nr|num|number)$/,
  /^(male|female|ring|band|colou?rring|colou?rband|tag|identity|id|covariateid)$/,
];

const birdRank = (column: string): number => BIRD_NAMES.findIndex((name) => name.test(wordsOf(column).join('')));

export const namesBird = (column: string): boolean => birdRank(column) >= 0;

export const namesPlace = (column: string): boolean => wordsOf(column).some((word) => PLACE_WORD.test(word));

export const namesRecording = (column: string): boolean =>
  wordsOf(column).some((word) => /^(file|filename|recording)$/.test(word));

/** A call that was read back from a dataset's calls.csv carries that dataset's results, which are not covariates. */
export function covariatesOf({ covariates }: Call): Call['covariates'] {
  if (!Object.hasOwn(covariates, 'removed_fraction') || !Object.hasOwn(covariates, 'centre_s')) return covariates;
  const entries = Object.entries(covariates);
  const firstResult = entries.findIndex(([name]) => name === 'removed_fraction');
  // The user's own `clipped` stands before the results.
  const isResult = (name: string, index: number): boolean =>
    RESULT_COLUMNS.has(name) ||
    (index > firstResult &&
      /^(pipit_)*(clipped|damaged|found_type|map_x|map_y|inflections|modulation_rate_hz|contour_(\w+_hz|confidence|corrected))$/.test(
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
