import { expect, test } from 'vitest';
import { suggestColumns } from '../../src/statistics/design/suggestions.js';
import { readVariables } from '../../src/statistics/design/variables.js';
import { sampleOfCalls } from './support.js';

const callsWith = (name, cells) => sampleOfCalls(cells.length, (i) => ({ [name]: cells[i] })).calls;
const read = (name, cells, request = name) => readVariables(callsWith(name, cells), [request])[0];
const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);

test.each([
  ['site', upTo(20), 'groups'],
  ['nestID', upTo(20), 'groups'],
  ['individual', [1.1, 1.2, 2.1], 'groups'],
  ['year', [2019, 2020, 2021], 'groups'],
  ['distance_m', [10, 20, 50], 'continuous'],
  ['site_elevation', [100, 200, 300], 'continuous'],
  ['wind', upTo(20), 'continuous'],
  ['mass', [1.5, 2, 3, 4, 5, 'lost'], 'continuous'],
  ['day', ['2024-05-01', '2024-05-03', '2024-05-09'], 'continuous'],
])('%s is read as it is meant', (name, cells, kind) => expect(read(name, cells).kind).toBe(kind));

test('a timestamp gives the time on its own clock, and a night stays whole', () => {
  const cells = ['2016-05-26 23:30:00-06:00', '2016-05-27T01:15:00Z', '', '10:00 PM'];
  expect(read('when', cells)).toMatchObject({ scale: 'time', values: [23.5, 25.25, NaN, 22] });
  expect(read('when', cells.slice(0, 2), 'when:date').values).toEqual([16947, 16948]);
});

test('the user has the last word, and case does not matter', () => {
  expect(read('year', [2019, 2020, 2021], 'Year:continuous')).toMatchObject({ column: 'year', kind: 'continuous' });
  expect(read('mass', [10.5, 9.5, 2], 'mass:groups').names).toEqual(['2', '9.5', '10.5']);
  expect(() => read('site', ['a', 'b'], 'site:continuous')).toThrow('can only be compared as groups');
});

test('an unknown column is refused with those that exist', () => {
  expect(() => read('site', ['a'], 'constructor')).toThrow('The calls have: site, label, file.');
});

test('a selection keeps only its own groups', () => {
  const [variable] = readVariables(callsWith('site', ['a', 'b', '', 'c']), ['site'], [1, 2, 3]);
  expect(variable).toMatchObject({ names: ['b', 'c'], values: [0, NaN, 1] });
});

test('only columns that can be tested are suggested', () => {
  const { calls } = sampleOfCalls(12, (i) => ({ bird: `b${i % 3}`, event: `e${i}`, same: 1, year: 2020 + (i % 3) }));
  expect(suggestColumns(calls)).toEqual([
    { column: 'year', readings: ['groups', 'continuous'] },
    { column: 'bird', readings: ['groups'] },
  ]);
});

test.each([
  ['date', ['13/05/2024', '18/05/2024', '23/05/2024'], [19856, 19861, 19866]],
  ['recorded', ['6 am', '7h30', '09:00'], [6, 7.5, 9]],
  ['bill', ['8,5', 'na', '9,25 mm', '.', '10'], [8.5, NaN, 9.25, NaN, 10]],
])('%s, as a project may have stored it, is continuous', (name, cells, values) => {
  expect(read(name, cells)).toMatchObject({ kind: 'continuous', values, doubts: [] });
});

test.each([
  ['year', [2019, 2020, 2021], 'groups', /year:continuous/],
  ['mass', [1.5, 2.5, 3.5, 'lost', 'wet'], 'groups', /“lost” and “wet” could not be read/],
  ['mass', [1.5, 2, 3, 4, 5, 'lost'], 'continuous', /“lost” could not be read as a number/],
  ['depth', ['<5', '>10', '~7'], 'groups', /“<5” is not a plain number/],
  ['date', ['02/03/2024', '04/03/2024', '06/03/2024'], 'groups', /could be 2024-03-02 or 2024-02-03/],
  ['date', ['13 May', '14 May', '2 June'], 'groups', /“13 May” is not a whole date/],
  ['sex', ['m', 'f', '?'], 'groups', /“\?” was taken to mean missing/],
  ['site', ['Wood', 'wood', 'Moor'], 'groups', /nearly the same/],
  ['when', ['2024-05-01T10:00Z', '2024-05-01T05:10-05:00', '2024-05-01T10:20Z'], 'continuous', /different time zones/],
])('%s with %j is read as %s, and the doubt is named', (name, cells, kind, doubt) => {
  expect(read(name, cells)).toMatchObject({ kind, doubts: [expect.stringMatching(doubt)] });
});

test('the order of dates, and a common zone, can be asked for', () => {
  const dates = ['02/03/2024', '04/03/2024', '04/03/2024'];
  expect(read('date', dates, 'date:dmy')).toMatchObject({ values: [19784, 19786, 19786], doubts: [] });
  expect(read('date', dates, 'date:mdy').values).toEqual([19756, 19816, 19816]);
  expect(() => read('date', dates, 'date:date')).toThrow('“02/03/2024” could be');
  expect(suggestColumns(callsWith('date', dates))).toEqual([{ column: 'date', readings: ['groups', 'dmy', 'mdy'] }]);
  const times = ['2024-05-01T10:00Z', '2024-05-01T05:15-05:00', '2024-05-01T16:00+05:30'];
  expect(read('when', times, 'when:utc')).toMatchObject({ values: [10, 10.25, 10.5], doubts: [] });
  expect(() => read('when', [...times, '06:00'], 'when:utc')).toThrow('“06:00” cannot be put in UTC');
});
