// What a column's name says of its values.

const QUANTITY_WORD =
  /^(m|km|cm|mm|s|ms|min|h|hz|khz|db|c|g|kg|pct|percent|temp|temperature|distance|elevation|altitude|age|mass|weight|hour|time|day|days|count|size|density|cover|noise|x|y|lat|latitude|lon|longitude)$/;
const IDENTIFIER_WORD =
  /^(id|code|ring|band|tag|bird|individual|nest|territory|site|plot|station|recorder|device|serial|file|filename|recording|model|version|label)$/;

export function wordsOf(name: string): string[] {
  return (
    name
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** The surest first. The last are common words for other things too, so they must name more than two birds. */
export const BIRD_NAMES = [
  /^(individual|indiv|ind|bird|animal|subject|singer|caller|specimen)s?(id|identity|name|code|no|nr|num|number|ring|band|tag)?$/,
  /^(male|female|focal|ring|band|colou?rring|colou?rband|tag|pittag)(id|name|code|no|nr|num|number)$/,
  /^(male|female|ring|band|colou?rring|colou?rband|tag|identity|id|covariateid)$/,
];

export const birdRank = (column: string): number => BIRD_NAMES.findIndex((name) => name.test(wordsOf(column).join('')));

export const namesQuantity = (name: string): boolean => wordsOf(name).some((word) => QUANTITY_WORD.test(word));

/** Such values are names, however much `10g` or `1-2-10` may look like something else. */
export const namesIdentifier = (name: string): boolean =>
  IDENTIFIER_WORD.test(wordsOf(name).at(-1) ?? '') && !namesQuantity(name) && !namesDate(name);

export const namesDate = (name: string): boolean =>
  wordsOf(name).some((word) => /^(date|datum|fecha|datetime|timestamp|recorded)$/.test(word));

export const namesTime = (name: string): boolean =>
  wordsOf(name).some((word) => /^(time|clock|hhmm|hhmmss|zeit|uhrzeit|heure|hora)$/.test(word));
