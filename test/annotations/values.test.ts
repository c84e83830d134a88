import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseTable } from '../../src/annotations/read.js';
import { readColumn } from '../../src/annotations/values/column.js';

const read = (name, cells, hints?) => readColumn(name, cells.split('|'), hints);
const warningsOf = ({ remarks }) => remarks.filter(({ severity }) => severity === 'warning').map(({ cause }) => cause);

test.each([
  ['mass', '18,5|20|19,25', '18.5|20|19.25'],
  ['mass', '18,5|19.25|−2', '18.5|19.25|-2'],
  ['height', '1.234,5|2.100|7', '1234.5|2100|7'],
  ['height', '1,234.5|2,100|1 500', '1234.5|2100|1500'],
  ['lat', '52.123|52.456', '52.123|52.456'],
  ['bill', '8.5|na|.|-|?|n.d.|#DIV/0!|N/A|missing|9', '8.5|||||||||9'],
  ['mass', '18.5 g|20g|19,5 grams|21', '18.5|20|19.5|21'],
  ['mass', '900 g|1.2 kg|950g', '900|1200|950'],
  ['wing_mm', '7.1 cm|68', '71|68'],
  ['temp', '-3.5 °C|12°C|4 C', '-3.5|12|4'],
  ['cover', '45%|50 %', '45|50'],
  ['rate', '3 songs/min|4.5 songs/min', '3|4.5'],
  ['date', '13/05/2024|01/06/2024', '2024-05-13|2024-06-01'],
  ['date', '5/13/24|6/1/24', '2024-05-13|2024-06-01'],
  ['date', '13.5.2024 6:30|1.6.2024 18:05:10', '2024-05-13 06:30|2024-06-01 18:05:10'],
  ['date', '5/13/2024 6:30 PM|?', '2024-05-13 18:30|'],
  [
    'seen',
    '3 May 2024|May 4th, 2024|05-Jun-24|Mon 6 May 2024|07MAY2024',
    '2024-05-03|2024-05-04|2024-06-05|2024-05-06|2024-05-07',
  ],
  ['seen', '3. März 2024|4 de mayo de 2024|5.vi.2024|1er août 2024', '2024-03-03|2024-05-04|2024-06-05|2024-08-01'],
  ['seen', '2024/5/3|2024.05.04|2024-05-05T06:00:00', '2024-05-03|2024-05-04|2024-05-05T06:00:00'],
  ['date', '20240503|20240604', '2024-05-03|2024-06-04'],
  ['date', '45415|45447', '2024-05-03|2024-06-04'],
  ['time', '0630|1745', '06:30|17:45'],
  ['ring', '007|010|10g', '007|010|10g'],
  ['plot', '1-2-10|1-3-10', '1-2-10|1-3-10'],
  ['pair', '1m|1f|2m|2f', '1m|1f|2m|2f'],
  ['heard', '1,2|1,2,3|4', '1,2|1,2,3|4'],
  ['playback', '+|-|NA', '+|-|'],
  ['similarity', '1.000|0.812|', '1.000|0.812|'],
])('%s: %s is read as %s, with no warning', (name, cells, values) => {
  const column = read(name, cells);
  expect([column.values.join('|'), warningsOf(column)]).toEqual([values, []]);
});

test.each([
  ['mass', '1,250|2,300', /“1,250” could be 1.25 or 1250.* write such numbers as 1250, or as 1.2500/],
  ['mass', '18.5|19|about 20|17', /“about 20” is not a number/],
  ['temp', '12 °C|14 °C|60 °F', /“60 °F” is not a number/],
  ['mass', '900 g|1.2 kg|950 g|2', /“2” has no unit/],
  ['mass', '18.5|19|-999', /“-999” is far from the other numbers/],
  ['date', '02/03/2024|04/03/2024', /“02\/03\/2024” could be 2024-03-02 or 2024-02-03.*--date-order/],
  ['date', '24-05-13|24-05-14', /could be 2013-05-24 or 2024-05-13/],
  ['date', '13/05/2024|05/14/2024', /“05\/14\/2024” has the month first, but “13\/05\/2024” the day/],
  ['date', '13/05/2024|14/05/2024|31/02/2024', /“31\/02\/2024” is not a date/],
  ['when', '2024-05-01T10:00:00Z|2024-05-01 05:10-05:00', /different time zones/],
  ['when', '06:00 CEST|06:30', /do not both name a time zone/],
  ...['site a', 'Site_A', 'SiteA', 'Site A.', 'Sité A'].map((twin) => [
    'site',
    `Site A|Site B|${twin}`,
    /and “Site A” are nearly/,
  ]),
  ['bird', 'B01|B1', /nearly the same/],
  ['habitat', 'forest|forrest', /nearly the same/],
])('%s: %s gets a warning that names the cell', (name, cells, warning) => {
  expect(warningsOf(read(name, cells))).toEqual([expect.stringMatching(warning)]);
});

test('a stated order settles dates, but does not overrule those that contradict it', () => {
  expect(read('date', '02/03/2024', { dateOrder: 'mdy' })).toMatchObject({ values: ['2024-02-03'], remarks: [] });
  expect(read('date', '02/03/2024|13/03/2024', { dateOrder: 'mdy' }).values).toEqual(['2024-03-02', '2024-03-13']);
});

describe('in a table', () => {
  const parse = (text) => parseTable(Buffer.from(text), 't.csv');

  test("one column's decimal mark never changes another's numbers unannounced", async () => {
    const { annotations, problems } = await parse('start;end;mass;pitch\n0,5;1;18,5;52.123\n2;3;1,250;52.456');
    expect(annotations.map(({ covariates }) => covariates)).toEqual([
      { mass: '18.5', pitch: '52.123' },
      { mass: '1.250', pitch: '52.456' },
    ]);
    expect(problems).toMatchObject([{ row: 2, message: expect.stringContaining('“pitch”, “52.123” could be') }]);
  });
});

test('dates written by Intl in any of several styles come back as those dates', () => {
  const styles = ['en-GB', 'en-US', 'de-DE', 'fr-FR', 'es-ES', 'nl-NL', 'sv-SE'].flatMap((locale) =>
    ['numeric', 'short', 'long'].map(
      (month) => new Intl.DateTimeFormat(locale, { year: 'numeric', month, day: 'numeric', timeZone: 'UTC' }),
    ),
  );
  const days = fc.array(fc.integer({ min: 0, max: 25_000 }), { maxLength: 5 });
  const property = fc.property(fc.constantFrom(...styles), days, ({ format }, offsets) => {
    // The 25th of a month shows the order.
    const dates = [24, ...offsets].map((day) => new Date(day * 86_400_000));
    const { values } = readColumn(
      'seen',
      dates.map((date) => format(date)),
    );
    expect(values).toEqual(dates.map((date) => date.toISOString().slice(0, 10)));
  });
  fc.assert(property, { numRuns: 300 });
});

test('numbers written by Intl are read rightly, or get a warning', () => {
  const numbers = fc.array(
    fc.tuple(fc.integer({ min: -5e6, max: 5e6 }), fc.nat(4)).map(([digits, places]) => digits / 10 ** places),
    { minLength: 1, maxLength: 5 },
  );
  const property = fc.property(
    fc.constantFrom('en-GB', 'de-DE', 'fr-FR', 'de-CH', 'sv-SE'),
    numbers,
    (locale, values) => {
      const { format } = new Intl.NumberFormat(locale, { maximumFractionDigits: 4 });
      const column = readColumn('x', values.map(format), { marks: new Set([format(0.5)[1]]) });
      if (warningsOf(column).length === 0) expect(column.values.map(Number)).toEqual(values);
      else expect(warningsOf(column)).toEqual([expect.stringContaining('could be')]);
    },
  );
  fc.assert(property, { numRuns: 500 });
});
