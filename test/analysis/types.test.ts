import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyse, beginAnalysis } from '../../src/analysis/analyse.js';
import { gridSettings } from '../../src/analysis/common/grid.js';
import { madeCalls } from '../../src/analysis/made-calls.js';
import { centreOnMean } from '../../src/analysis/pca/centre.js';
import { pack } from '../../src/analysis/synthesis/packed.js';
import { describeTypes, splitOff } from '../../src/analysis/types/describe.js';
import { findTypes } from '../../src/analysis/types/find.js';
import { suspectLabels } from '../../src/analysis/types/labels.js';
import { cutTree, mostTypes, typeNames, typesOf } from '../../src/analysis/types/names.js';
import { repertoireOf } from '../../src/analysis/types/repertoire.js';
import { ward } from '../../src/numerics/ward.js';
import { squaredDistances } from '../../src/numerics/dense.js';
import { fromRows } from '../../src/numerics/matrix.js';
import { createRandom } from '../../src/numerics/random.js';
import { collectionOf, evenly, inline, threeKinds, voiceAt } from '../support/calls.js';

/** Clouds at the corners of a simplex, as far apart as unrelated calls, and each as wide as a real type. */
function clouds(sizes, seed = 0) {
  const random = createRandom(seed);
  const truth = sizes.flatMap((size, kind) => new Array(size).fill(kind));
  const rows = truth.map((kind) =>
    Array.from({ length: 24 }, (_, axis) => Number(axis === kind) + 0.04 * random.normal()),
  );
  return { features: fromRows(rows), truth };
}

const sorted = (sets) => sets.map(String).sort();
const setsOf = (truth) => [...new Set(truth)].map((kind) => [...truth.keys()].filter((call) => truth[call] === kind));

test('Ward’s merges have the heights that SciPy’s linkage gives', () => {
  const points = fromRows([
    [0, 0],
    [1, 0.2],
    [5, 5],
    [5.5, 4],
    [9, 1],
    [0.3, 2],
    [8, 0.5],
    [4, 9],
  ]);
  const heights = ward(squaredDistances(points, points)).map(({ cost }) => Number(Math.sqrt(cost).toFixed(6)));
  expect(heights).toEqual([1.019804, 1.118034, 1.118034, 2.206052, 5.392897, 9.920517, 12.910106]);
});

test('clouds of any sizes are found as they are, and every cut of the tree nests in the one before', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 5, max: 70 }), { minLength: 1, maxLength: 7 }), fc.nat(), (sizes, seed) => {
      const { features, truth } = clouds(sizes, seed);
      const tree = findTypes(features);
      expect(sorted(cutTree(tree))).toEqual(sorted(setsOf(truth)));
      for (let count = 2; count <= mostTypes(tree); count++) {
        const [coarse, fine] = [cutTree(tree, count - 1), cutTree(tree, count)];
        expect(fine).toHaveLength(count);
        expect(fine.every((part) => coarse.some((whole) => part.every((call) => whole.includes(call))))).toBe(true);
      }
    }),
    { numRuns: 12 },
  );
});

test('a call sung once is unsorted, and one sung twice among thousands is a type', () => {
  const { features, truth } = clouds([1400, 1100, 5, 2, 1, 1]);
  expect(sorted(cutTree(findTypes(features)))).toEqual(sorted(setsOf(truth).slice(0, 4)));
});

test('a continuum stays one type and is called one, and a cloud is not', async () => {
  const { collection } = await collectionOf(evenly(24).map(voiceAt));
  const analysis = await analyse(collection, { synthetic: 0 }, inline);
  expect(describeTypes(analysis.features, typesOf(analysis))).toMatchObject([{ name: 'T1', continuum: true }]);
  const { features, truth } = clouds([60]);
  expect(describeTypes(features, [{ name: 'a', members: [...truth.keys()] }])[0].continuum).toBe(false);
});

test('a misplaced call is the least typical and the most doubtful, and a split undoes a merge', () => {
  const { features, truth } = clouds([12, 8]);
  const [first, second] = setsOf(truth);
  const [type] = describeTypes(features, [
    { name: 'a', members: [second[0], ...first] },
    { name: 'b', members: second.slice(1) },
  ]);
  expect(type.members.at(-1)).toBe(second[0]);
  expect(type.doubts.map((doubt) => doubt > 0.5)).toEqual([...first.map(() => false), true]);
  expect(splitOff(features, [...truth.keys()])).toEqual(second);
});

test('a wrong label is pointed out', () => {
  const { features, truth } = clouds([20, 10, 10]);
  const labels = truth.map((_, call) => (call < 6 ? 'chip' : call === 6 || call === 20 ? 'buzz' : ''));
  expect(suspectLabels(features, labels, setsOf(truth))).toEqual([{ call: 6, label: 'chip' }]);
});

test('corrections hold when calls are added: new calls join the named types, and a new kind gets a new name', () => {
  const { features, truth } = clouds([10, 10, 10]);
  const given = (call) =>
    ({ 0: 'T1', 1: '' })[call] ?? (call < 6 ? 'chip' : call >= 10 && call < 15 ? 'T1' : undefined);
  const calls = truth.map((_, call) => ({ call: { sortedAs: given(call), label: `label ${call % 2}` } }));
  const overview = { settings: {}, calls, features, tree: findTypes(features) };
  const names = typeNames(overview);
  expect(names.slice(0, 2)).toEqual(['T1', '']);
  expect(setsOf(names.slice(2)).map(({ length }) => length)).toEqual([8, 10, 10]);
  expect([names[9], names[19], names[29]]).toEqual(['chip', 'T1', 'T2']);
  expect(typesOf({ ...overview, settings: { types: 'labels' } }).map(({ name }) => name)).toEqual([
    'label 0',
    'label 1',
  ]);
});

test('each type has its own length and band, and draws on no other', async () => {
  const odd = { pitchHz: 9000, durationSeconds: 0.6, buzz: 0.1 };
  const { collection } = await collectionOf([...threeKinds(6), odd], { noise: 0.01 });
  const analysis = await analyse(collection, { synthetic: 1 }, inline);
  expect(analysis.models.map(({ members }) => members)).toEqual([...setsOf(threeKinds(6).map((_, i) => i % 3)), [18]]);
  const [high, low, long] = analysis.models.map(({ grid }) => gridSettings(grid));
  expect([low.lengthSeconds < 0.09, long.lengthSeconds > 0.25, high.lowHz > 2500, low.lowHz < 2000]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(analysis.models[3]).toMatchObject({ unsorted: true, neighbours: [[]], synthetic: pack([]) });
  expect(
    madeCalls(analysis)
      .slice()
      .map(({ around, nearest }) => (around - nearest) % 3 === 0),
  ).toEqual(new Array(18).fill(true));
  expect(new Set(analysis.calls.map(({ part }) => part)).size).toBe(4);
  expect(analysis.calls[18].outlier).toBe(false);
  expect(analysis.warnings.join()).toContain('1 call fits no type');
  expect(analysis.warnings.join()).not.toContain('no clear manifold');
});

test('calls of one type that have drifted apart in time are brought together', async () => {
  const { collection } = await collectionOf(new Array(12).fill(voiceAt(0.5)), { noise: 0.01 });
  const { overview } = await beginAnalysis(collection, {}, inline);
  const drifted = overview.calls.map((call, i) => ({ ...call, centreSeconds: call.centreSeconds + 0.0005 * (i - 6) }));
  const { calls } = await centreOnMean({ ...overview, calls: drifted }, inline);
  const offsets = calls.map(({ call, centreSeconds }) => centreSeconds - call.startSeconds);
  expect(Math.max(...offsets) - Math.min(...offsets)).toBeLessThan(0.0005);
});

test.each([
  ['abc'.repeat(10), { types: 3, callsNeeded: 3, levelled: true }],
  ['ab'.repeat(20) + 'c', { types: 3, callsNeeded: 41, levelled: false }],
  ['abcabc', { types: 3, levelled: false }],
  ['ab'.repeat(20) + '  ', { types: 2, callsNeeded: 2, covered: 1 - 2 / 42, levelled: false }],
  ['  a ', { types: 1, unsorted: 3, callsNeeded: 3 }],
])('the repertoire of "%s"', (song, wanted) => {
  expect(repertoireOf([...song].map((name) => ({ name: name.trim() })))).toMatchObject(wanted);
});

test('a new type takes no name that the user has given to calls outside the collection', () => {
  const { features, truth } = clouds([8, 6]);
  const overview = { settings: {}, calls: truth.map(() => ({ call: {} })), features, tree: findTypes(features) };
  expect(typesOf({ ...overview, origin: { typeNames: ['T1', 'T3'] } }).map(({ name }) => name)).toEqual(['T2', 'T4']);
});
