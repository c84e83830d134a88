import { expect, test } from 'vitest';
import { readVariables, suggestColumns } from '../../src/statistics/variables.js';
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
