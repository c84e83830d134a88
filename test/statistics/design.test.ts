import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/numerics/random.js';
import { groupingOf } from '../../src/statistics/inference/grouping.js';
import { countArrangements, permutationTests } from '../../src/statistics/inference/permute.js';
import { compareBy, sampleOfCalls, signature } from './support.js';

const compared = (count, describeCall, column, place) => compareBy(sampleOfCalls(count, describeCall, place), column);

describe('what is permuted', () => {
  test.each([
    ['birds nested in sites', (i) => ({ x: `s${i % 2}`, Bird_ID: i % 8 }), 'bird', 8, undefined],
    ['birds under a name that Pipit does not know', (i) => ({ x: `s${i % 2}`, vogel: i % 12 }), 'vogel', 12, undefined],
    ['recordings, with no birds', (i) => ({ x: `s${i % 2}`, file: i % 8 }), 'recording', 8, undefined],
    ['clips cut from recordings', (i) => ({ x: `s${i % 2}`, source_file: `r${i % 8}` }), 'recording', 8, undefined],
    ['one bird in two groups', (i) => ({ x: `s${i ? i % 2 : 1}`, bird: i % 8 }), 'bird', 9, undefined],
    ['many birds in every group', (i) => ({ x: `s${i % 2}`, bird: i % 9 }), 'bird', 18, 'bird'],
    ['few birds in every group', (i) => ({ x: `s${i % 2}`, bird: i % 3 }), 'bird', 6, 'bird'],
    ['few birds, by recording', (i) => ({ x: `s${i % 2}`, bird: i % 3, file: i % 24 }), 'bird', 6, 'bird'],
    [
      'a country, which is no bird',
      (i) => ({ x: `s${i % 2}`, country: i % 4, file: i % 8 }),
      'recording',
      8,
      undefined,
    ],
    [
      'days, with no birds',
      (i) => ({ x: `s${i % 2}`, date: `2024-05-1${i % 8}`, file: i % 24 }),
      'visit',
      8,
      undefined,
    ],
    [
      'a covariate of visits',
      (i) => ({ x: Math.sin(i % 12), bird: i % 4, day: i % 12, file: i % 24 }),
      'visit',
      12,
      'bird',
    ],
    [
      'a covariate mostly of recordings',
      (i) => ({ x: Math.sin(i % 24) + Math.cos(i * i) / 2, bird: i % 4, file: i % 24 }),
      'recording',
      24,
      'bird',
    ],
    ['a trait of birds', (i) => ({ x: 0.5 + (i % 6), bird: i % 6 }), 'bird', 6, undefined],
    ['a covariate of calls', (i) => ({ x: Math.sin(i), bird: i % 6 }), 'call', 72, 'bird'],
    ['a covariate of recordings', (i) => ({ x: Math.sin(i % 24), bird: i % 4, file: i % 24 }), 'recording', 24, 'bird'],
  ])('%s', (_, describeCall, unit, units, within) => {
    expect(compared(72, describeCall, 'x').permanova).toMatchObject({ unit, units, within });
  });

  test('birds numbered afresh at each site are different birds', () => {
    const { permanova, warnings } = compared(72, (i) => ({ site: i % 2, bird: i % 3 }), 'site');
    expect(permanova).toMatchObject({ unit: 'bird', units: 6, within: undefined });
    expect(warnings.join()).toContain('counted as a different bird in each');
  });

  test('individuals are compared by whole recordings', () => {
    const { permanova, classification } = compared(72, (i) => ({ individual: i % 4, file: i % 12 }), 'individual');
    expect([permanova.unit, classification.heldOut]).toEqual(['recording', 'recording']);
  });

  test('an exact test meets each arrangement once, and never leaves a block', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(2), fc.nat(1)), { minLength: 1, maxLength: 7 }), (units) => {
        const [labels, blocks] = [0, 1].map((which) => groupingOf(units.map((unit) => unit[which])));
        const seen = [];
        const contents = (order) => Array.from(order, (label, unit) => `${blocks.index[unit]}:${label}`).sort();
        permutationTests([(order) => seen.push(order.slice())], labels, blocks, createRandom(0));
        expect(new Set(seen.map(String)).size).toBe(seen.length);
        expect(seen).toHaveLength(countArrangements(labels, blocks));
        expect(new Set(seen.map((order) => String(contents(order)))).size).toBe(1);
      }),
    );
  });
});

describe('warnings', () => {
  const byBird = ({ bird }) => signature(bird, 5);

  test('one bird for each site cannot show a site effect, however distinct the birds', () => {
    const { permanova, summary, warnings, classification } = compared(
      40,
      (i) => ({ site: i % 4, bird: i % 4 }),
      'site',
      byBird,
    );
    expect([permanova.p, classification]).toEqual([1, undefined]);
    expect(summary[0]).toBe('Cannot tell whether calls differ by site.');
    expect(warnings[0]).toContain('only one bird for each site');
  });

  test.each([
    [(i) => ({ site: i % 2, bird: i % 6 }), 'site', 'p could not be below 0.1'],
    [(i) => ({ bird: i % 6, file: i % 6 }), 'bird', 'only one recording for each bird'],
    [(i) => ({ site: i % 2 }), 'site', 'No column says which bird'],
    [(i) => ({ habitat: i % 2, site: i % 4, bird: i % 12 }), 'habitat', 'grouped by site'],
    [(i) => ({ elevation_m: 100 * (i % 4), site: i % 4, bird: i % 12 }), 'elevation_m', 'grouped by site'],
    [(i) => ({ site: i % 2, bird: i < 4 ? 'unknown' : i % 8 }), 'site', 'unknown for 4 calls'],
    [(i) => ({ bird: i ? i % 4 : 9 }), 'bird', '1 of the 5 groups has only one call'],
    [(i) => ({ mass: i % 5 ? Math.sin(i) : '' }), 'mass', 'leaves out 10 calls'],
    [() => ({ site: 'a' }), 'site', 'every call has the same site'],
    [() => ({}), 'file', 'no two calls have the same file'],
  ])('%# names the trouble', (describeCall, column, words) => {
    expect(compared(48, describeCall, column).warnings.join()).toContain(words);
  });

  test('a sound design has none', () => {
    expect(compared(60, (i) => ({ site: i % 2, bird: i % 10 }), 'site').warnings).toEqual([]);
  });

  test('any small table gives a p between 0 and 1, or a reason', () => {
    const cell = fc.constantFrom('', '1', '2', '3', '4.5');
    fc.assert(
      fc.property(fc.array(fc.record({ x: cell, bird: cell, file: cell }), { minLength: 1, maxLength: 6 }), (rows) => {
        const result = compared(rows.length, (i) => rows[i], 'x');
        if (result.kind === 'untestable') return void expect(result.warnings).toHaveLength(1);
        expect(result.permanova.p).toBeGreaterThanOrEqual(result.permanova.smallestP - 1e-12);
        expect(result.permanova.p).toBeLessThanOrEqual(1);
        expect(JSON.stringify([result.summary, result.warnings, result.position])).not.toMatch(/NaN|undefined|\[null/);
      }),
    );
  });
});
