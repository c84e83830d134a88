/** ISO 8601 from year, month, day and, optionally, hour, minute and second. Undefined if there is no such moment. */
export function isoTimestamp(parts: readonly (string | undefined)[], zone = ''): string | undefined {
  const [year, month, day, hour = '00', minute = '00', second = '00'] = parts;
  const text = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  const moment = new Date(`${text}Z`);
  if (Number.isNaN(moment.getTime()) || !moment.toISOString().startsWith(text)) return undefined;
  return parts[3] === undefined ? text.slice(0, 10) : text + zone;
}

const DATE = String.raw`(?<!\d)(19[7-9]\d|20\d\d)([-_.]?)(\d\d)\2(\d\d)`;
const WITH_TIME = new RegExp(
  String.raw`${DATE}[-_T$ ]?(\d\d)[-_.:h]?(\d\d)(?:[-_.:m]?(\d\d))?(?!\d)(Z|[+-](?:0\d|1[0-4])(?:00|30|45)(?!\d))?`,
  'g',
);
const DATE_ALONE = new RegExp(String.raw`${DATE}(?!\d)`, 'g');

/**
 * The moment in a name such as `SITE_20210502_040000`. Only year-first dates with a full year count, since any other
 * order is ambiguous. The zone is whatever the recorder was set to, so none is added.
 */
export function timestampIn(name: string): string | undefined {
  for (const pattern of [WITH_TIME, DATE_ALONE]) {
    for (const [, year, , month, day, hour, minute, second, zone] of name.matchAll(pattern)) {
      const found = isoTimestamp([year, month, day, hour, minute, second], zone?.replace(/(\d\d)$/, ':$1'));
      if (found) return found;
    }
  }
  return undefined;
}
