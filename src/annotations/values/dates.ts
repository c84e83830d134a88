// Reads a column as dates or times. Its cells together show whether the day or the month comes first.
import { quoted } from '../problems.js';
import type { DateOrder } from '../types.js';
import { monthNamed, parseMoment, type Moment } from './moments.js';
import { namesDate, namesIdentifier, namesTime } from './names.js';
import { aboutStrays, type Judgement, type Remark } from './remark.js';

const EXCEL_EPOCH = Date.UTC(1899, 11, 30);
const MILLISECONDS_PER_DAY = 86_400_000;

/** Figures alone are a date or a time only under a name that says so, and only if every cell fits. */
function spelledOut(name: string, cells: readonly string[]): ((cell: string) => string) | undefined {
  const all = (pattern: RegExp): boolean => cells.every((cell) => pattern.test(cell));
  if (namesDate(name) && all(/^(19|20)\d\d(0\d|1[0-2])[0-3]\d$/))
    return (cell) => cell.replace(/(\d\d)(\d\d)$/, '-$1-$2');
  if (namesDate(name) && all(/^[34]\d{4}$/))
    return (cell) => new Date(EXCEL_EPOCH + MILLISECONDS_PER_DAY * Number(cell)).toISOString().slice(0, 10);
  const isClock = all(/^([01]\d|2[0-3])[0-5]\d$/) || all(/^([01]\d|2[0-3])([0-5]\d){2}$/);
  if (namesTime(name) && isClock && cells.some((cell) => cell.startsWith('0')))
    return (cell) => cell.replace(/\d\d(?=\d)/g, '$&:');
  return undefined;
}

/** The orders that are still possible. A year of two digits is taken to come first only among hyphens, or if it must. */
function ordersFor(moments: ReadonlyMap<string, Moment>, stated: DateOrder | undefined): DateOrder[] {
  const dated = [...moments].filter(([, { dates }]) => dates);
  const fits = (order: DateOrder): boolean => dated.every(([, { dates }]) => dates?.[order]);
  const usual = (['dmy', 'mdy'] as const).filter(fits);
  const mayLead = stated === 'ymd' || usual.length === 0 || dated.some(([cell]) => /^\d\d-\d\d-\d\d(?!\d)/.test(cell));
  const possible: DateOrder[] = mayLead && fits('ymd') ? [...usual, 'ymd'] : usual;
  if (stated && possible.includes(stated)) return [stated];
  // Where the cells contradict one another, each is read by itself.
  return possible.length > 0 ? possible : ['dmy', 'mdy'];
}

function spell(cell: string, { clock }: Moment, date: string | undefined): string {
  if (date === undefined || cell.startsWith(date)) return cell;
  return clock ? `${date} ${clock.time}${/^[A-Z]{2}/.test(clock.zone) ? ' ' : ''}${clock.zone}` : date;
}

function aboutZones(moments: ReadonlyMap<string, Moment>): Remark[] {
  const firsts = new Map<string, string>();
  for (const [cell, { clock }] of moments) if (clock && !firsts.has(clock.zone)) firsts.set(clock.zone, cell);
  const [first, cell] = firsts.values();
  if (cell === undefined) return [];
  const finding = firsts.has('') && firsts.size === 2 ? 'do not both name a time zone' : 'are in different time zones';
  const cause =
    `${quoted(cell)} and ${quoted(first)} ${finding}. Each is read on its own clock. If the recorders were merely set ` +
    'differently, write all in one zone, or compare them in UTC (add :utc to --compare).';
  return [{ cell, severity: 'warning', cause, topic: 'zones' }];
}

function aboutOrder(undecided: ReadonlyMap<string, string[]>, moments: ReadonlyMap<string, Moment>): Remark[] {
  const [dayFirst, monthFirst] = (['mdy', 'dmy'] as const).map(
    (other) => [...moments].find(([, { dates }]) => dates && !dates[other] && !dates.ymd)?.[0],
  );
  const remarks: Remark[] = [];
  if (dayFirst && monthFirst) {
    const cause = `${quoted(monthFirst)} has the month first, but ${quoted(dayFirst)} the day. Check both, and write all as 2024-05-31.`;
    remarks.push({ cell: monthFirst, severity: 'warning', cause, topic: 'order' });
  }
  for (const [cell, readings] of [...undecided].slice(0, 1)) {
    const cause =
      `${quoted(cell)} could be ${readings.join(' or ')}, so such dates stay as text. Write them as 2024-05-31, or say ` +
      'which comes first: with --date-order dmy or mdy, or in the app with the switch in Variation.';
    remarks.push({ cell, severity: 'warning', cause, topic: 'order' });
  }
  return remarks;
}

/** Such as `13 May`, `13/05` or `May 2024`. */
export function isPartOfDate(cell: string): boolean {
  const [, before, after] = /^(?:\d\d?[-. ]+(\p{L}{3,})\.?|(\p{L}{3,})[-. ]+\d{1,4})$/u.exec(cell) ?? [];
  const name = before ?? after;
  return name ? monthNamed(name) !== undefined : /^([0-3]\d\/[0-3]\d|\d\d?\/20\d\d|20\d\d-[01]\d)$/.test(cell);
}

/** `cells` are distinct, and none is missing. Undefined unless at least half of them are dates or times. */
export function judgeMoments(name: string, cells: readonly string[], stated?: DateOrder): Judgement | undefined {
  if (namesIdentifier(name)) return undefined;
  const spellOut = spelledOut(name, cells);
  const moments = new Map<string, Moment>();
  let strays = 0;
  for (const cell of cells) {
    const moment = parseMoment(spellOut?.(cell) ?? cell);
    if (moment) moments.set(cell, moment);
    else if (2 * ++strays > cells.length) return undefined;
  }
  const orders = ordersFor(moments, stated);
  const [spellings, undecided] = [new Map<string, string>(), new Map<string, string[]>()];
  for (const [cell, moment] of moments) {
    const readings = [...new Set(orders.flatMap((order) => moment.dates?.[order] ?? []))];
    if (readings.length > 1) undecided.set(cell, readings);
    else if (readings.length === 1 || !moment.dates)
      spellings.set(cell, spell(spellOut?.(cell) ?? cell, moment, readings[0]));
  }
  const unread = cells.filter((cell) => !spellings.has(cell) && !undecided.has(cell));
  const hasDates = [...moments.values()].some(({ dates }) => dates);
  const figures: Remark[] = spellOut
    ? [{ cell: cells[0], severity: 'note', cause: `${quoted(cells[0])} was read as ${spellOut(cells[0])}.` }]
    : [];
  const remarks = [
    ...(hasDates ? aboutStrays(unread, 'date', 'it as 2024-05-31') : aboutStrays(unread, 'time', 'it as 06:30')),
    ...aboutOrder(undecided, moments),
    ...aboutZones(moments),
    ...figures,
  ];
  // A column that is half rewritten would be harder to put right.
  return { kind: 'moment', spellings: undecided.size > 0 ? new Map() : spellings, remarks };
}
