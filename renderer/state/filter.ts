// The filter that finds calls by words, such as `site:north`, and by numbers, such as `snr_db>10`.

export type Fields = Readonly<Record<string, string | number | boolean | undefined>>;

const COMPARISONS: Readonly<Record<string, (value: number, limit: number) => boolean>> = {
  '>=': (value, limit) => value >= limit,
  '<=': (value, limit) => value <= limit,
  '!=': (value, limit) => value !== limit,
  '>': (value, limit) => value > limit,
  '<': (value, limit) => value < limit,
  '=': (value, limit) => value === limit,
};
const COMPARISON = /^([^<>=!]+)(>=|<=|!=|>|<|=)(-?(?:\d+\.?\d*|\.\d+)(?:e-?\d+)?)$/;

/** Each column's name as it is typed, where a space would end the word. */
const typedNames = new Map<string, string>();
function typed(name: string): string {
  if (!typedNames.has(name)) typedNames.set(name, name.toLowerCase().replace(/\s+/g, '_'));
  return typedNames.get(name) as string;
}

function wordsOf(query: string): string[] {
  return query
    .toLowerCase()
    .replace(/\s*(>=|<=|!=|>|<|=)\s*/g, '$1')
    .split(/\s+/)
    .filter(Boolean);
}

/** The columns that a query compares with numbers. */
export const comparedIn = (query: string): string[] =>
  wordsOf(query).flatMap((word) => COMPARISON.exec(word)?.[1] ?? []);

export const hasColumn = (fields: Fields, name: string): boolean =>
  Object.keys(fields).some((other) => typed(other) === name);

function testOf(word: string): (fields: [string, Fields[string]][]) => boolean {
  const [, column, sign, limit] = COMPARISON.exec(word) ?? [];
  if (!column)
    return (fields) =>
      fields.some(
        ([name, value]) =>
          (typeof value === 'string' && value.toLowerCase().includes(word)) ||
          (word.startsWith(typed(name)) && `${typed(name)}:${value}`.toLowerCase() === word),
      );
  return (fields) => {
    const value = fields.find(([name]) => typed(name) === column)?.[1];
    const number = value === undefined || String(value).trim() === '' ? NaN : Number(value);
    return Number.isFinite(number) && COMPARISONS[sign](number, Number(limit));
  };
}

/** Every word must hold. A call with no value in a column passes no comparison of it. */
export function filterFor(query: string): ((fields: Fields) => boolean) | undefined {
  const tests = wordsOf(query).map(testOf);
  if (tests.length === 0) return undefined;
  return (fields) => {
    const entries = Object.entries(fields);
    return tests.every((test) => test(entries));
  };
}
