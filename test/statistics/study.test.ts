// The stated design, and what the results say of themselves.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DESIGNS, simulate, withEffects } from '../../bench/statistics/simulate.js';
import { createRandom } from '../../src/numerics/random.js';
import { probability } from '../../src/statistics/format.js';
import { distanceApart, positionOf, readCoordinates } from '../../src/statistics/geography/coordinates.js';
import { describeGeography } from '../../src/statistics/geography/geography.js';
import { describeIndividuality } from '../../src/statistics/individuality.js';
import { stillPossible } from '../../src/statistics/design/question.js';
import { effectsTable } from '../../src/statistics/words/tables.js';
import { compareBy, sampleFrom, sampleOfCalls, signature } from './support.js';

const [balanced] = Object.values(DESIGNS);

describe('the design', () => {
  const sample = sampleOfCalls(72, (i) => ({ site: i % 2, individual: i % 24, pair: `p${i % 12}`, file: i % 36 }));

  test.each([
    [undefined, 'bird', 24],
    ['PAIR', 'bird', 12],
    ['', 'recording', 36],
  ])('the bird column %j is obeyed', (bird, unit, units) => {
    expect(compareBy(sample, 'site', { bird }).permanova).toMatchObject({ unit, units });
  });

  test('a column that is not there is refused, or forgotten if it was stored', () => {
    expect(() => compareBy(sample, 'site', { bird: 'ring' })).toThrow('no column "ring" to take for the bird');
    expect(() => compareBy(sample, 'site', { adjust: ['map_x'] })).toThrow('a place on the map');
    expect(stillPossible({ bird: 'ring', adjust: ['year', 'site:groups'] }, sample.calls)).toEqual({
      adjust: ['site:groups'],
    });
  });

  test('coordinates are never the unit, and the F beside p is that of the recordings', () => {
    const located = sampleOfCalls(96, (i) => ({ dialect: `d${i % 2}`, longitude: 10.5 + (i % 8), file: i % 24 }));
    const { permanova, summary, warnings } = compareBy(located, 'dialect');
    expect(permanova).toMatchObject({ unit: 'recording', df: [1, 94], tested: { df: [1, 22] } });
    expect(summary.join()).toContain('PERMANOVA of 24 recordings: F(1, 22) =');
    expect(summary.join()).not.toContain('94');
    expect(warnings.join()).toContain('grouped by location');
  });

  test('a difference that another column explains goes, and one that it does not stays', () => {
    const birds = [0, 1].map(() => new Array(12).fill(6));
    const byKind = withEffects(simulate(birds, 1, 0.3), ['kind'], 8);
    expect(compareBy(byKind, 'site').permanova.p).toBeLessThan(0.05);
    expect(compareBy(byKind, 'site', { adjust: ['kind'] }).permanova.p).toBeGreaterThan(0.05);
    expect(compareBy(withEffects(byKind, ['site'], 2), 'site', { adjust: ['kind'] }).summary[0]).toContain(
      'Calls differ by site after adjusting for kind',
    );
  });

  test('a column that is settled by what it is adjusted for is not tested', () => {
    const { kind, warnings } = compareBy(sample, 'site', { adjust: ['individual'] });
    expect([kind, warnings[0]]).toEqual(['untestable', expect.stringContaining('settled by individual')]);
  });

  test('any small table gives a p between 0 and 1, or a reason, whatever is adjusted for or missing', () => {
    const cell = fc.constantFrom('', '1', '2', '3', '4.5');
    const row = fc.record({ x: cell, z: cell, bird: cell, m: fc.constantFrom(NaN, 1, 2.5, 7) });
    fc.assert(
      fc.property(fc.array(row, { minLength: 1, maxLength: 7 }), fc.boolean(), (rows, adjusts) => {
        const calls = rows.map(({ m, ...covariates }, i) => ({
          covariates,
          scores: signature(i),
          measured: [m, Math.sin(i)],
        }));
        const result = compareBy(sampleFrom(calls), 'x', { adjust: adjusts ? ['z'] : [] });
        describeIndividuality(sampleFrom(calls), { adjust: [] });
        if (result.kind === 'untestable') return void expect(result.warnings).toHaveLength(1);
        for (const { p } of [result.permanova, ...result.effects, ...(result.pairs ?? [])])
          expect(p > 0 && p <= 1).toBe(true);
        expect(JSON.stringify([result.summary, result.warnings, effectsTable(result).rows])).not.toMatch(
          /NaN|undefined/,
        );
      }),
      { numRuns: 40 },
    );
  });
});

describe('what the results say', () => {
  test('an interval holds zero exactly where its p is over 0.05', () => {
    const found = Array.from({ length: 6 }, (_, seed) => {
      const { scores, ...sample } = withEffects(
        simulate([new Array(4).fill(3), new Array(3).fill(5)], seed),
        ['site'],
        2.5,
      );
      const first = {
        name: 'm',
        title: 'M',
        values: sample.calls.map((_, call) => scores.data[call * scores.columns]),
      };
      const results = ['site', 'mass_g'].map((column) =>
        compareBy({ ...sample, scores, measurements: [first] }, column),
      );
      return results.flatMap(({ effects, pairs = [] }) => [...effects, ...pairs]);
    }).flat();
    expect(found.map(({ low, high }) => low > 0 || high < 0)).toEqual(found.map(({ p }) => p <= 0.05));
    expect(new Set(found.map(({ p }) => p <= 0.05)).size).toBe(2);
    expect([0.0504, 0.0496].map(probability)).toEqual(['0.0504', '0.0496']);
  });

  test('only the pairs with the odd group differ, by about the distance that was planted', () => {
    const place = ({ site }) => [site === 2 ? 3 : 0, 0, 0, 0];
    const { pairs, summary } = compareBy(
      sampleOfCalls(198, (i) => ({ site: i % 3, bird: i % 18 }), place),
      'site',
    );
    expect(pairs.map(({ adjustedP }) => adjustedP <= 0.05)).toEqual([false, true, true]);
    // A call lies about √4 from its centroid.
    expect(pairs.map(({ low, high }, i) => low <= [0, 1.5, 1.5][i] && [0, 1.5, 1.5][i] <= high)).toEqual([
      true,
      true,
      true,
    ]);
    expect(pairs[1].high - pairs[1].low).toBeLessThan(0.7);
    expect(summary.join()).toContain('2 differ after allowing for their number: “0” from “2” and “1” from “2”');
  });

  test('calls left out that are nearly all of one group are said to be', () => {
    const sample = sampleOfCalls(60, (i) => ({ dialect: `d${i % 3}`, mass: i % 3 === 0 && i > 5 ? '' : Math.sin(i) }));
    expect(compareBy(sample, 'mass').caveats.join()).toContain(
      '18 calls with no value for mass. All of them have dialect “d0”, which thereby loses 90%',
    );
  });

  test('a measurement that follows the boxes is tested without them, with a warning', () => {
    const plain = simulate(balanced, 2, 0);
    const calls = plain.calls.map((call, i) => ({
      ...call,
      lowHz: 2000,
      highHz: 4000 + 2000 * (i >= 40) + 10 * (i % 7),
    }));
    const boxed = calls.map(({ lowHz, highHz }) => 0.9 * (highHz - lowHz));
    const measurements = [
      { name: 'bandwidth_hz', title: 'Bandwidth (Hz)', values: plain.measurements[0].values, boxed },
    ];
    const { effects, warnings, groups } = compareBy({ ...plain, calls, measurements }, 'site');
    expect(effects[0].r2).toBeLessThan(0.1);
    expect(warnings.join()).toContain('bandwidth follows the height of the box (r = 1.00)');
    expect(groups[1].measurements.bandwidth_hz.mean).toBeGreaterThan(3600);
  });

  test('a contour that its box cuts short, and a sound that outlasts its box, are warned of', () => {
    const plain = simulate(balanced, 2, 0);
    const calls = plain.calls.map((call, i) => ({
      ...call,
      endSeconds: 1 + i / 100,
      lowHz: 1000,
      highHz: 4000 + 10 * i,
    }));
    const warningsAt = (share) => {
      const measurements = [
        { name: 'contour_max_hz', title: 'Highest pitch (Hz)', values: calls.map(({ highHz }) => share * highHz) },
        { name: 'duration_s', title: 'Duration (s)', values: calls.map(({ endSeconds }) => 1.05 * share * endSeconds) },
      ];
      return compareBy({ ...plain, calls, measurements }, 'site').warnings.join();
    };
    expect(warningsAt(1)).toMatch(/contour reaches the top of the box.*duration follows the box’s length/);
    expect(warningsAt(0.8)).not.toContain('box');
  });

  test.each([
    ['found_type', {}, true],
    ['label', {}, false],
    ['label', { labelledOn: 'map' }, true],
  ])('a test of %s, with %j, is circular: %s', (column, origin, circular) => {
    const sample = sampleOfCalls(30, (i) => ({ found_type: `T${i % 2}` }));
    const result = compareBy(
      { ...sample, calls: sample.calls.map((call, i) => ({ ...call, label: `l${i % 3}`, ...origin })) },
      column,
    );
    expect([result.circular, /p = [\d.]+, circular/.test(result.summary.join())]).toEqual([circular, circular]);
    expect(result.verdict === 'cannot tell').toBe(circular);
  });
});

describe('geography', () => {
  const geographyOf = (describeCall, place) => {
    const sample = sampleOfCalls(96, describeCall, place, 0.2);
    return describeGeography({ sample, coordinates: readCoordinates(sample.calls, undefined), study: { adjust: [] } });
  };

  test('distances follow the great circle, also across 180°', () => {
    const apart = (a, b) => distanceApart(positionOf(...a, true), positionOf(...b, true));
    expect(apart([0, 0], [37, 90])).toBeCloseTo((Math.PI / 2) * 6371.0088, 6);
    expect(apart([179.5, 0], [-179.5, 0])).toBeCloseTo((Math.PI / 180) * 6371.0088, 6);
  });

  test('a cline is found, among sites where there are enough', () => {
    const { mantel, unit, places } = geographyOf(
      (i) => ({ site: i % 8, bird: i % 24, lat: 50 + (i % 8) / 10, lon: 3 }),
      ({ site }) => [site, 0],
    );
    expect([unit, places.length, mantel.r > 0.95, mantel.p < 0.01]).toEqual(['site', 8, true, true]);
  });

  test('the jitter of three recorders does not pass for many places, nor does a missing fix', () => {
    const random = createRandom(1);
    const fix = (i) =>
      i < 6 ? { latitude: 0, longitude: 0 } : { latitude: 50 + (i % 3) + 5e-5 * random.normal(), longitude: 3.5 };
    const { mantel, summary } = geographyOf((i) => ({ bird: i % 12, ...fix(i) }));
    expect([mantel, summary[0]]).toEqual([undefined, expect.stringContaining('only 3 places')]);
  });

  test('metres under the name of degrees are named', () => {
    const { calls } = sampleOfCalls(8, (i) => ({ latitude: 5_400_000 + i, longitude: 3 }));
    expect(readCoordinates(calls, undefined)).toContain('"latitude" holds 5400000');
    expect(() => readCoordinates(calls, ['latitude', 'longitude'])).toThrow('decimal degrees');
  });
});

test('the interval of a repeatability holds the true one about 95 times in 100', () => {
  const held = Array.from({ length: 200 }, (_, seed) => {
    const { measurements } = describeIndividuality(simulate(balanced, seed, 1, 3), { adjust: [] });
    const { low, high } = measurements.find(({ name }) => name === 'm1');
    return low <= 0.5 && 0.5 <= high;
  });
  expect(held.filter(Boolean).length).toBeGreaterThanOrEqual(180);
  expect(held.filter(Boolean).length).toBeLessThan(200);
});
