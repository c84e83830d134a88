// Reads a column as numbers, whatever its decimal mark and units.
import { quoted } from '../problems.js';
import { isAmbiguous, looksNumeric, markShownBy, parseNumber, type DecimalMark } from '../sheet/numbers.js';
import { namesIdentifier, namesQuantity } from './names.js';
import { aboutStrays, type Judgement, type Remark } from './remark.js';
import { conversion, isKnownUnit, unitInName, unitKey } from './units.js';

interface Quantity {
  readonly cell: string;
  readonly digits: string;
  /** As `unitKey` spells it. Empty for a bare number. */
  readonly unit: string;
}

const WITH_UNIT = /^([+-]?[\d.,'’ ]*\d)( ?)([\p{L}%‰°][\p{L}\d%°/(). ]{0,15})$/u;
/** Stand-ins for a missing value that some loggers and statistics programs write. */
const SENTINEL = /^(-9{2,}|9{3,})(\.0+)?$/;

function split(cell: string, takesUnits: boolean): Quantity | undefined {
  const text = cell.normalize('NFKC').replace(/^[−–](?=\d)/, '-');
  if (looksNumeric(text)) return { cell, digits: text, unit: '' };
  const [, digits, space, unit] = (takesUnits && WITH_UNIT.exec(text)) || [];
  if (!digits || !looksNumeric(digits)) return undefined;
  const isUnit =
    isKnownUnit(unit) || (unit === 'C' && /\D/.test(digits + space)) || (space && /^\p{Ll}{2}/u.test(unit));
  return isUnit ? { cell, digits, unit: unitKey(unit) } : undefined;
}

/** The decimal marks that a column's cells show beyond doubt. */
export function marksShownBy(cells: Iterable<string>): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  for (const cell of cells) {
    const mark = /[.,]/.test(cell) ? markShownBy(split(cell, true)?.digits ?? '') : undefined;
    if (mark) marks.add(mark);
  }
  return marks;
}

/**
 * The decimal mark by which to read `1,250` and `1.250`. The column's own cells settle it, and failing that the rest of
 * the table does if it agrees. Anything else is a guess, and gets a warning.
 */
function settleMark(quantities: readonly Quantity[], elsewhere: ReadonlySet<DecimalMark>): [DecimalMark, Remark[]] {
  const own = marksShownBy(quantities.map(({ digits }) => digits));
  const doubtful = quantities.filter(({ digits }) => isAmbiguous(digits));
  if (own.size === 1 || doubtful.length === 0) return [own.has(',') ? ',' : '.', []];
  const { cell, digits } = doubtful.find((each) => each.digits.includes(',')) ?? doubtful[0];
  const [written, other] = digits.includes(',') ? ([',', '.'] as const) : (['.', ','] as const);
  const isUniform = own.size === 0 && doubtful.every((each) => each.digits.includes(written));
  if (isUniform && !elsewhere.has(other) && (written === '.' || elsewhere.has(','))) return [written, []];
  const hasHundreds = quantities.some((each) => /^[+-]?[1-9]\d\d$/.test(each.digits));
  const mark = hasHundreds || (written === ',' && elsewhere.size === 1 && elsewhere.has('.')) ? other : written;
  const [small, large] = [written, other].map((each) => parseNumber(digits, each));
  const cause =
    `${quoted(cell)} could be ${small} or ${large}, and was read as ${parseNumber(digits, mark)}. ` +
    `To settle it, write such numbers as ${large}, or as ${small.toFixed(4)}.`;
  return [mark, [{ cell, severity: 'warning', cause }]];
}

/** Digits are kept as written where they can be, so that a ring number such as 007 survives. */
function respell(digits: string, mark: DecimalMark, factor: number): string {
  const value = parseNumber(digits, mark);
  const plain = digits.replace(',', '.');
  if (factor === 1) return Number(plain) === value ? plain : String(value);
  return String(Number((value * factor).toPrecision(12)));
}

/** The unit to give the column in: the one in its name, or else its commonest. */
function mainUnit(name: string, quantities: readonly Quantity[]): { unit: string; isNamed: boolean } {
  const counts = new Map<string, number>();
  for (const { unit } of quantities) if (unit) counts.set(unit, (counts.get(unit) ?? 0) + 1);
  const [commonest] = [...counts].reduce((most, entry) => (entry[1] > most[1] ? entry : most), ['', 0]);
  const named = commonest && unitInName(name, commonest);
  return { unit: named || commonest, isNamed: Boolean(named) };
}

function aboutUnits(
  quantities: readonly Quantity[],
  { unit, isNamed }: ReturnType<typeof mainUnit>,
  spellings: ReadonlyMap<string, string>,
): Remark[] {
  const converted = quantities.find((each) => each.unit && conversion(each.unit, unit) !== 1);
  const example = converted ?? quantities.find((each) => each.unit);
  if (!example) return [];
  const { cell } = example;
  const bare = converted && !isNamed && quantities.find((each) => !each.unit);
  const remarks: Remark[] = [
    {
      cell,
      severity: 'note',
      cause: `the numbers have units, and ${quoted(cell)} was read as ${spellings.get(cell)}.`,
    },
  ];
  if (!bare) return remarks;
  const cause = `${quoted(bare.cell)} has no unit, and the other cells have several. It was taken to be in the commonest. Give it one.`;
  return [...remarks, { cell: bare.cell, severity: 'warning', cause }];
}

function aboutSentinels(spellings: ReadonlyMap<string, string>): Remark[] {
  const entries = [...spellings];
  const [cell, sentinel] = entries.find(([, value]) => SENTINEL.test(value)) ?? [];
  const isFar = ([, value]: [string, string]): boolean =>
    value === sentinel || 2 * Math.abs(Number(value)) < Math.abs(Number(sentinel));
  if (cell === undefined || entries.length < 3 || !entries.every(isFar)) return [];
  const cause = `${quoted(cell)} is far from the other numbers, and was read as one. If it means missing, leave the cell empty.`;
  return [{ cell, severity: 'warning', cause }];
}

/** `cells` are distinct, and none is missing. Undefined unless at least half of them are numbers. */
export function judgeNumbers(
  name: string,
  cells: readonly string[],
  marksElsewhere: ReadonlySet<DecimalMark>,
): Judgement | undefined {
  // `1,2` beside `1,2,3` is a list.
  if (cells.some((cell) => /^\d+(,\d+){2,}$/.test(cell) && !looksNumeric(cell))) return undefined;
  const isName = namesIdentifier(name);
  const found = cells.flatMap((cell) => split(cell, !isName) ?? []);
  const main = mainUnit(name, found);
  const quantities = found.filter(({ unit }) => !unit || conversion(unit, main.unit) !== undefined);
  if (quantities.length === 0 || 2 * quantities.length < cells.length) return undefined;

  const [mark, doubts] = settleMark(quantities, marksElsewhere);
  const spellings = new Map(
    quantities.map(({ cell, digits, unit }) => [cell, respell(digits, mark, conversion(unit, main.unit) ?? 1)]),
  );
  const strays = cells.filter((cell) => !spellings.has(cell));
  // Whole numbers among words, or with a letter stuck to them, are codes.
  const isMeasured = namesQuantity(name) || quantities.some(({ cell }) => !/^\d+\p{L}?$/u.test(cell));
  if (strays.length > 0 && (isName || !(isMeasured || quantities.length >= 4 * strays.length))) return undefined;
  const comma = quantities.find(({ digits }) => markShownBy(digits) === ',');
  const surprise: Remark[] =
    comma && marksElsewhere.has('.')
      ? [
          {
            cell: comma.cell,
            severity: 'note',
            cause: `the comma in ${quoted(comma.cell)} was read as a decimal point.`,
          },
        ]
      : [];
  const remarks = [
    ...aboutStrays(strays, 'number', 'a plain number'),
    ...doubts,
    ...surprise,
    ...aboutUnits(quantities, main, spellings),
    ...aboutSentinels(spellings),
  ];
  return { kind: 'number', spellings, remarks };
}
