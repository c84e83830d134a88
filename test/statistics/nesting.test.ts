// Geography and individuality where birds are nested in sites, and tests that take in only some of the groups.
import { describe, expect, test } from 'vitest';
import { statisticsRecord } from '../../src/export/statistics-files.js';
import { testMethodsFor } from '../../src/export/report/test-methods.js';
import { createRandom } from '../../src/numerics/random.js';
import { mean } from '../../src/numerics/summary.js';
import { describeAxes } from '../../src/statistics/axes.js';
import { readCoordinates } from '../../src/statistics/geography/coordinates.js';
import { describeGeography } from '../../src/statistics/geography/geography.js';
import { describeIndividuality } from '../../src/statistics/individuality.js';
import { readStudy } from '../../src/statistics/design/question.js';
import { individualityTable, pairsTable } from '../../src/statistics/words/tables.js';
import { compareBy, sampleFrom } from './support.js';

/** `birds` has each site's number of birds. Birds vary as much as their three calls do, so repeatability is 0.5. */
function nested(
  seed,
  birds,
  { siteSd = 0, birdSd = 1, scatter = 0, afresh = false, reach = () => 1, site = 'site' } = {},
) {
  const random = createRandom(seed, 5);
  const around = (centre, sd) => centre.map((value) => value + sd * random.normal());
  const rows = birds.flatMap((count, index) => {
    const [dialect, angle] = [around(new Array(6).fill(0), siteSd), 2 * Math.PI * random.uniform()];
    const radius = reach(index, random.uniform());
    return Array.from({ length: count }, (_, bird) => {
      const voice = around(dialect, birdSd);
      const [latitude, longitude] = around([10 + radius * Math.sin(angle), 10 + radius * Math.cos(angle)], scatter);
      const covariates = {
        [site]: `s${index}`,
        individual: afresh ? `m${bird}` : `${index}-${bird}`,
        latitude,
        longitude,
      };
      return [0, 1, 2].map(() => around(voice, 1)).map((scores) => ({ scores, measured: [scores[0]], covariates }));
    }).flat();
  });
  return sampleFrom(rows, seed);
}

const geographyOf = (sample, design) =>
  describeGeography({
    sample,
    coordinates: readCoordinates(sample.calls, undefined),
    study: readStudy(sample.calls, design),
  });
const individualityOf = (sample, design) => describeIndividuality(sample, readStudy(sample.calls, design));
const runs = (count, run) => Array.from({ length: count }, (_, seed) => run(seed));
const rejected = (ps) => mean(ps.map((p) => Number(p <= 0.05)));

describe('the Mantel test', () => {
  test('remote sites with few birds do not pass for a cline', () => {
    const reach = (site, share) => (site < 7 ? 0.3 * share : 0.6 + 0.4 * share);
    const tests = runs(60, (seed) => geographyOf(nested(seed, [4, 4, 4, 4, 4, 4, 4, 2, 2, 2], { reach })).mantel);
    expect(rejected(tests.map(({ plainP }) => plainP))).toBeGreaterThan(0.2);
    expect(rejected(tests.map(({ p }) => p))).toBeLessThan(0.12);
  });

  test('birds in a few sites are permuted within them, or warned of if no column names the sites', () => {
    const options = { siteSd: 1, scatter: 0.003 };
    const found = runs(30, (seed) => geographyOf(nested(seed, [14, 14, 14], options)));
    expect(rejected(found.map(({ mantel }) => mantel.p))).toBeLessThan(0.15);
    expect(found[0].caveats.join()).toContain('42 birds belong to only 3 sites');
    expect(geographyOf(nested(0, [14, 14, 14], { ...options, site: 'x' })).caveats.join()).toMatch(/only [23] clumps/);
  });

  test('of two columns of sites, the birds are permuted within the one that holds neighbours', () => {
    const plain = nested(2, [8, 8, 8], { siteSd: 1, scatter: 0.003 });
    const calls = plain.calls.map((call) => {
      const plot = `p${call.covariates.individual.at(-1) % 4}`;
      return { ...call, covariates: { plot, ...call.covariates } };
    });
    const { within, mantel } = geographyOf({ ...plain, calls });
    expect([within, mantel]).toEqual(['site', geographyOf(plain).mantel]);
  });

  test('it says when there are too few permutations to find anything', () => {
    const [few, enough] = [
      [2, 2, 2],
      [3, 3],
    ].map((birds) => geographyOf(nested(1, birds, { scatter: 0.01 })));
    expect(few.caveats.join()).toContain('p could not be below 0.13');
    expect([enough.mantel.permutations, enough.caveats.join()]).toEqual([35, expect.not.stringContaining('too few')]);
  });

  test.each([[['site']], [['individual']], [['site', 'individual']]])(
    '%j settles four places, and is dropped',
    (adjust) => {
      const sample = nested(1, [3, 3, 3, 3]);
      const { mantel, adjustedFor, caveats } = geographyOf(sample, { adjust });
      expect([mantel, adjustedFor]).toEqual([geographyOf(sample).mantel, []]);
      expect(caveats[0]).toContain(`not adjusted for ${adjust.join(' and ')}`);
    },
  );
});

describe('individuality', () => {
  test('adjusting for site leaves the repeatability among its birds, and an interval that holds it', () => {
    const found = runs(
      200,
      (seed) =>
        individualityOf(nested(seed, new Array(10).fill(2), { siteSd: 1 }), { adjust: ['site'] }).measurements[0],
    );
    expect(Math.abs(mean(found.map(({ repeatability }) => repeatability)) - 0.5)).toBeLessThan(0.07);
    expect(mean(found.map(({ low, high }) => Number(low <= 0.5 && 0.5 <= high)))).toBeGreaterThan(0.9);
  });

  test('a column that settles the birds is dropped', () => {
    const { adjustedFor, warnings } = individualityOf(nested(1, [1, 1, 1, 1]), { adjust: ['site'] });
    expect([adjustedFor, warnings.join()]).toEqual([[], expect.stringContaining('not adjusted for site')]);
  });

  test('an estimate below zero is none detectable', () => {
    const found = runs(9, (seed) => individualityOf(nested(seed, [8], { birdSd: 0 }))).find(
      ({ beecher }) => beecher.bits < 0,
    );
    expect(found.summary.join()).toMatch(/no detectable repeatability.*no detectable information/);
    expect(individualityTable(found).rows[0][1]).toBe('none detectable');
    expect([found.summary, individualityTable(found).rows].join()).not.toContain('−');
  });

  test.each([
    [[5, 5], 10, 'a different bird in each'],
    [[3, 3, 3, 3, 3], 3, 'counted as one bird'],
  ])('names that recur in sites of %j birds are %i birds, as in the comparison', (sites, birds, words) => {
    const sample = nested(1, sites, { afresh: true, scatter: 0.1 });
    const [individuality, geography] = [individualityOf(sample), geographyOf(sample, { places: 'individual' })];
    expect([individuality.birds, geography.places.length]).toEqual([birds, birds]);
    for (const { warnings } of [individuality, compareBy(sample, 'site')]) expect(warnings.join()).toContain(words);
  });
});

test('pairs and dispersion say how many groups they took in', () => {
  const comparison = compareBy(nested(1, [3, 3, 1, 1, 1, 1, 1]), 'site');
  expect(pairsTable(comparison).caption).toContain('11 of the 21 pairs');
  expect(comparison.summary.join()).toMatch(/only the 2 of 7 groups/);
});

test('statistics.json and the methods say which values are boxed', () => {
  const plain = nested(1, [3, 3]);
  const [{ values }] = plain.measurements;
  const measurements = [
    { name: 'bandwidth_hz', title: 'Bandwidth (Hz)', values, boxed: values.map((value) => -value) },
    { name: 'contour_max_hz', title: 'Highest pitch (Hz)', values },
  ];
  const [sample, scope] = [
    { ...plain, measurements },
    { settings: {}, explainedVariance: [0.4, 0.3, 0.2, 0.1] },
  ];
  const axes = describeAxes(sample, scope.explainedVariance);
  const findings = { sample, scope, axes, study: { adjust: [] }, comparisons: [], warnings: [] };
  const record = statisticsRecord(findings);
  const rho = ({ correlations }) => correlations.find(({ name }) => name === 'bandwidth_hz').rho;
  expect([rho(record.axes[0]), rho(record.axes[0].unboxed)]).toEqual([-1, 1]);
  expect(record.unboxed.bandwidth_hz.mean).toBe(-record.measurements.bandwidth_hz.mean);
  expect(record.boxes.alwaysBoxed).toEqual(['contour_max_hz']);
  expect(testMethodsFor(findings).methods[0]).toContain('pitch contours, which were traced inside the boxes');
});
