// One date, time of day or both, as people write them.
import type { DateOrder } from '../types.js';

export interface Clock {
  /** `06:30` or `06:30:15.5`. */
  readonly time: string;
  /** `Z`, `+02:00`, an abbreviation such as `CEST`, or empty. */
  readonly zone: string;
}

export interface Moment {
  /** In ISO 8601, under each order of day, month and year that gives a real date. Absent for a time alone. */
  readonly dates?: Readonly<Partial<Record<DateOrder, string>>>;
  readonly clock?: Clock;
}

const ZONE = String.raw`\(?(Z|(?:UTC|GMT)? ?[+-]\d\d?(?::?\d\d)?|UTC|GMT|[a-z]{1,3}[sdem]?t)\)?`;
const TIME = String.raw`(\d\d?)(?:(?:[:h]|\.(?=\d\d ?[ap]\.?m))(\d\d)(?:[:m](\d\d(?:[.,]\d+)?)s?|m| ?h)?|(?= ?[ap]\.?m))`;
const CLOCK = new RegExp(String.raw`(?:^|,? at |,? |(?<=\d)[T_])${TIME} ?(?:([ap])\.?m\.?)? ?(?:${ZONE})?$`, 'i');
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const FIGURES = /^(\d{4}|\d\d?)([-/. _]) ?(\d\d?)\2 ?(\d{4}|\d\d?)\.?$/;
const ROMAN_MONTHS = 'i ii iii iv v vi vii viii ix x xi xii'.split(' ');
const MONTH_LANGUAGES = ['en', 'de', 'fr', 'es', 'pt', 'it', 'nl', 'sv', 'da'];

const plain = (word: string): string => word.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const twoDigits = (value: string | number): string => String(value).padStart(2, '0');

let monthNames: string[][] | undefined;

/** From 1, for a month's name or its first three letters or more, or for a Roman numeral. */
export function monthNamed(word: string): number | undefined {
  monthNames ??= MONTH_LANGUAGES.flatMap((language) =>
    (['long', 'short'] as const).map((length) => {
      const { format } = new Intl.DateTimeFormat(language, { month: length, timeZone: 'UTC' });
      return ROMAN_MONTHS.map((_, month) => plain(format(Date.UTC(2000, month))));
    }),
  );
  const wanted = plain(word);
  const fits = ROMAN_MONTHS.flatMap((roman, month) =>
    wanted === roman || (wanted.length >= 3 && monthNames?.some((names) => names[month].startsWith(wanted)))
      ? month + 1
      : [],
  );
  return fits.length === 1 ? fits[0] : undefined;
}

function isoDate(year: string, month: string | number, day: string): string | undefined {
  if (!/^(\d\d|1[89]\d\d|2[01]\d\d)$/.test(year) || day.length > 2) return undefined;
  const text = `${year.length === 4 ? '' : Number(year) < 69 ? '20' : '19'}${year}-${twoDigits(month)}-${twoDigits(day)}`;
  const parsed = new Date(`${text}T00:00Z`);
  return !Number.isNaN(parsed.getTime()) && parsed.toISOString().startsWith(text) ? text : undefined;
}

const inAnyOrder = (date: string | undefined): Moment['dates'] => ({ dmy: date, mdy: date, ymd: date });

function datesIn(text: string): Moment['dates'] {
  const [, a, , b, c] = FIGURES.exec(text) ?? [];
  if (a?.length === 4) return inAnyOrder(isoDate(a, b, c));
  if (a) return { dmy: isoDate(c, b, a), mdy: isoDate(c, a, b), ymd: isoDate(a, b, c) };
  const words = text.replace(/(?<=\d)(st|nd|rd|th|er)\b| (of|de|del)(?= )/gi, '').match(/\p{L}+|\d+/gu) ?? [];
  const [first, second, ...more] = words.filter((word) => /^\d/.test(word));
  const name = words.length === 3 && second && more.length === 0 ? words.find((word) => !/^\d/.test(word)) : undefined;
  const month = name && monthNamed(name);
  if (!month) return undefined;
  return inAnyOrder(first.length === 4 ? isoDate(first, month, second) : isoDate(second, month, first));
}

function zoneOf(written = ''): string {
  const [, sign, hours, minutes = '00'] = /([+-])(\d\d?)(?::?(\d\d))?$/.exec(written) ?? [];
  const isUniversal = sign ? Number(hours) === 0 && minutes === '00' : /^(Z|UTC|GMT)$/i.test(written);
  return isUniversal ? 'Z' : sign ? `${sign}${twoDigits(hours)}:${minutes}` : written.toUpperCase();
}

function clockOf([, written, minute = '00', second, half, zone]: RegExpExecArray): Clock | undefined {
  const hour = half && Number(written) <= 12 ? (Number(written) % 12) + (/p/i.test(half) ? 12 : 0) : Number(written);
  if (hour > 23 || Number(minute) > 59 || parseInt(second) > 60) return undefined;
  return { time: `${twoDigits(hour)}:${minute}${second ? `:${second.replace(',', '.')}` : ''}`, zone: zoneOf(zone) };
}

/** Undefined for anything else, and for a date that there never was. */
export function parseMoment(cell: string): Moment | undefined {
  if (cell.length > 60 || /^(\D*|-?\d*[.,]?\d*)$/.test(cell)) return undefined;
  const text = cell
    .replace(/^(\d{4})(\d\d)(\d\d)[T_ -](\d\d)(\d\d)(\d\d)(?!\d)/, '$1-$2-$3 $4:$5:$6')
    .replace(/\s+/g, ' ');
  const match = CLOCK.exec(text);
  const clock = match ? clockOf(match) : undefined;
  if (match && !clock) return undefined;
  if (match?.index === 0) return { clock };
  const dates = datesIn(text.slice(0, match?.index).replace(WEEKDAY, ''));
  return dates && Object.values(dates).some(Boolean) ? { dates, clock } : undefined;
}
