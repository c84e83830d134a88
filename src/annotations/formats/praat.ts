// A TextGrid. The long and the short form hold the same numbers and strings in the same order; the rest is comment.
import { InputError, type Problem } from '../../core/errors.js';
import { keyOf } from '../columns.js';
import { Fault, problem, quoted, tooLarge } from '../problems.js';
import { looksNumeric, parseNumber } from '../sheet/numbers.js';
import { TABLE_LIMITS, type Annotation, type TableOptions } from '../types.js';
import { checkSpan } from './columnar.js';

interface Token {
  readonly value: string | number;
  readonly row: number;
}

export function isTextGrid(text: string): boolean {
  return /"ooTextFile[^"]{0,20}"[^"]{0,200}"TextGrid"/i.test(text.slice(0, 2_000));
}

function* tokens(text: string): Generator<Token, undefined> {
  const next = /\n|"|![^\n]*|[^\s"=]+/g;
  next.lastIndex = text.search(/"ooTextFile/i);
  let row = text.slice(0, next.lastIndex).split('\n').length;
  for (let match = next.exec(text); match; match = next.exec(text)) {
    if (match[0] === '\n') row++;
    else if (looksNumeric(match[0])) yield { value: parseNumber(match[0]), row };
    else if (match[0] === '"') {
      let close = text.indexOf('"', next.lastIndex);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return;
      const value = text.slice(next.lastIndex, close);
      yield { value: value.replaceAll('""', '"'), row };
      row += value.split('\n').length - 1;
      next.lastIndex = close + 1;
    }
  }
}

class Values {
  row = 1;
  private readonly stream: Generator<Token, undefined>;

  constructor(
    text: string,
    private readonly file: string,
  ) {
    this.stream = tokens(text);
  }

  number = (): number => this.take('number') as number;
  text = (): string => (this.take('string') as string).trim();

  get finished(): boolean {
    return this.stream.next().done === true;
  }

  private take(type: 'number' | 'string'): string | number {
    const token = this.stream.next().value;
    this.row = token?.row ?? this.row;
    if (token && typeof token.value === type && token.value !== Infinity) return token.value;
    const cause = token ? `${type === 'number' ? 'a number' : 'a text in quotes'} was expected` : 'it stops short';
    throw new InputError(`${this.file}, row ${this.row}: the TextGrid is damaged: ${cause}.`);
  }
}

/** An interval without text is the silence between calls. A point comes back as a span of no length. */
function readTier(values: Values, file: string, problems: Problem[]): { name: string; annotations: Annotation[] } {
  const [kind, name, , , count] = [values.text(), values.text(), values.number(), values.number(), values.number()];
  if (count > TABLE_LIMITS.rows) throw tooLarge(file, TABLE_LIMITS.rows, 'intervals');
  const annotations: Annotation[] = [];
  for (let index = 0; index < count; index++) {
    const start = values.number();
    const { row } = values;
    const span = checkSpan(start, keyOf(kind) === 'intervaltier' ? values.number() : start);
    const label = values.text();
    if (span instanceof Fault) problems.push(problem('skipped', file, row, span.cause));
    else if (label) annotations.push({ row, ...span, label, covariates: { tier: name } });
  }
  return { name, annotations };
}

export function readTextGrid(
  text: string,
  file: string,
  { labelColumn }: TableOptions,
  problems: Problem[],
): Annotation[] {
  const values = new Values(text, file);
  // The file type, the class, and the times at which the grid starts and ends.
  for (const skip of [values.text, values.text, values.number, values.number]) skip();
  const count = text.includes('<absent>') && !text.includes('<exists>') ? 0 : values.number();
  const tiers: ReturnType<typeof readTier>[] = [];
  while (tiers.length < count) tiers.push(readTier(values, file, problems));
  if (!values.finished)
    throw new InputError(`${file}, row ${values.row}: the TextGrid is damaged: it holds more than its sizes say.`);
  const chosen = tiers.filter(({ name }) => labelColumn === undefined || keyOf(name) === keyOf(labelColumn));
  if (labelColumn !== undefined && chosen.length === 0)
    throw new InputError(`${file}: there is no tier ${quoted(labelColumn)}.`);
  const used = chosen.filter(({ annotations }) =>
    annotations.some(({ startSeconds, endSeconds }) => endSeconds > startSeconds),
  );
  if (used.length > 1) {
    const cause = `calls were taken from ${used.length} tiers, which may mark the same sounds. Choose one with --label-column.`;
    problems.push(problem('warning', file, undefined, cause));
  }
  return chosen.flatMap(({ annotations }) => annotations);
}
