/** ISO 8601 from year, month, day and, optionally, hour, minute and second. Undefined if there is no such moment. */
export function isoTimestamp(parts: readonly (string | undefined)[], zone = ''): string | undefined {
  const [year, month, day, hour = '00', minute = '00', second = '00'] = parts;
  const text = `${year}-${month}-${day}T${hour.padStart(2, '0')}:${minute}:${second}`;
  const moment = new Date(`${text}Z`);
  if (Number.isNaN(moment.getTime()) || !moment.toISOString().startsWith(text)) return undefined;
  return parts[3] === undefined ? text.slice(0, 10) : text + zone;
}

/** A bare `-05` after a time is more likely a take's number, so a negative zone must show its minutes or say UTC. */
const ZONES = [
  /^[_ ]?\(?(?:UTC|GMT) ?([+-])(\d\d?)(?:[:_.-]?(00|30|45))?(?!\d)/i,
  /^[_ ]?\(?([+-])(\d\d?)[:_.]?(00|30|45)(?!\d)/,
  /^(\+)(\d\d?)(?!\d)/,
];

/** The zone that `text` starts with, as ISO 8601 spells it, or '' if it starts with none. */
export function zoneAt(text: string): string {
  const [, sign, hours, minutes = '00'] = ZONES.map((zone) => zone.exec(text)).find(Boolean) ?? [];
  if (sign) return Number(hours) <= 14 ? `${sign}${hours.padStart(2, '0')}:${minutes}` : '';
  return /^(Z|[-_ ]?\(?(UTC|GMT))(?![a-z])/i.test(text) ? 'Z' : '';
}

const DATE = String.raw`(?<!\d)(19[7-9]\d|20\d\d)([-_./]?)(\d\d)\2(\d\d)`;
const BETWEEN = String.raw`(?:[-_T$@, ]{0,3}|\.|[-_ ](?:at|birdnet)[-_ ])`;
const PLAIN_TIME = String.raw`(\d\d)(\d\d)(?:(\d\d)(?:\d{3}|\d{6}|[._]\d{1,6}(?=Z|[+-]\d))?)?`;
const SPACED_TIME = String.raw`(\d\d|(?<!\d)\d(?=[.:h]))[-_.:h](\d\d)(?:[-_.:m](\d\d)(?:\.\d{1,6})?s?|m)?`;
const WITH_TIME = new RegExp(
  String.raw`${DATE}${BETWEEN}(?:${PLAIN_TIME}|${SPACED_TIME})(?!\d)(?:[\s_]?([ap])m(?![a-z]))?`,
  'gi',
);
const DATE_ALONE = new RegExp(String.raw`${DATE}(?!\d)`, 'g');

/**
 * The moment in a name such as `SITE_20210502_040000`. Only year-first dates with a full year count, since any other
 * order is ambiguous. It has a zone only if the name gives one.
 */
export function timestampIn(name: string): string | undefined {
  for (const match of name.matchAll(WITH_TIME)) {
    const [whole, year, , month, day] = match;
    const [clock, minute, second] = match[5] ? match.slice(5, 8) : match.slice(8, 11);
    const half = Number(clock) <= 12 && match[11];
    const hour = half ? String((Number(clock) % 12) + (/p/i.test(half) ? 12 : 0)) : clock;
    const rest = name.slice(match.index + whole.length);
    // `0400-0500` is from four until five.
    const zone = second === undefined && /^-\d{4}/.test(rest) ? '' : zoneAt(rest);
    const found = isoTimestamp([year, month, day, hour, minute, second], zone);
    if (found) return found;
  }
  return [...name.matchAll(DATE_ALONE)].map(([, year, , month, day]) => isoTimestamp([year, month, day])).find(Boolean);
}

const ISO_8601 = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$/;

/** A recorder's field of time, which is meant to be in ISO 8601 and is often a little off it. */
export function timestampOf(field: string): string | undefined {
  const stamp = field.replace(/^(\d{4}-\d\d-\d\d) /, '$1T');
  return ISO_8601.test(stamp) ? stamp : timestampIn(stamp.replace(/(?<=:\d\d(\.\d+)?-\d\d?)$/, ':00'));
}
