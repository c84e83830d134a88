import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyse, beginAnalysis } from '../../src/analysis/analyse.js';
import { areSongs } from '../../src/analysis/likeness/look.js';
import { matchTask } from '../../src/analysis/likeness/phrases.js';
import { madeCalls } from '../../src/analysis/made-calls.js';
import { correlationDistances } from '../../src/analysis/similarity/matrix.js';
import { correlateSongsTask } from '../../src/analysis/similarity/songs.js';
import { describeTypes } from '../../src/analysis/types/describe.js';
import { findTypes } from '../../src/analysis/types/find.js';
import { cutTree, typeNames, typesOf } from '../../src/analysis/types/names.js';
import { chaoEstimate, repertoireOf, repertoireText } from '../../src/analysis/types/repertoire.js';
import { normalise } from '../../src/audio/level.js';
import { importCollection } from '../../src/collection/collect.js';
import { dot } from '../../src/numerics/floats.js';
import { fromRows, zeros } from '../../src/numerics/matrix.js';
import { createRandom } from '../../src/numerics/random.js';
import { collectionOf, evenly, inline, voiceAt } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { writeSongs } from '../support/simulated-songs.js';

const ROWS = 7;
const pictureOf = (frames, random) => ({
  cells: normalise(Float32Array.from({ length: frames * ROWS }, () => random.normal())),
  rows: ROWS,
});
const framesFrom = ({ cells }, first, count) => cells.subarray(first * ROWS, (first + count) * ROWS);

test('a phrase’s match is its highest correlation at any lag, as a plain loop finds it', () => {
  fc.assert(
    fc.property(fc.integer({ min: 36, max: 400 }), fc.nat(), (frames, seed) => {
      const random = createRandom(seed);
      const [song, phrase] = [pictureOf(frames, random), pictureOf(36, random)];
      const correlations = Array.from({ length: frames - 35 }, (_, lag) =>
        dot(normalise(framesFrom(song, lag, 36).slice()), phrase.cells),
      );
      const { data } = matchTask.run({ songs: [phrase, song], exemplars: [phrase], reversed: false });
      expect([...data]).toEqual([expect.closeTo(1, 4), expect.closeTo(Math.max(0, ...correlations), 4)]);
    }),
    { numRuns: 20 },
  );
});

test('whole songs are cross-correlated as a plain loop does it', () => {
  const random = createRandom(1);
  const songs = [30, 75, 12, 64, 50, 41, 90].map((frames) => pictureOf(frames, random));
  const into = zeros(7, 7);
  for (const rows of [
    { start: 0, end: 2 },
    { start: 2, end: 7 },
  ])
    correlateSongsTask.run({ songs, rows, into });
  songs.forEach(({ cells: a }, i) =>
    songs.slice(0, i).forEach(({ cells: b }, j) => {
      const sums = Array.from({ length: 200 }, (_, lag) =>
        a.reduce((total, value, at) => total + value * (b[at + (lag - 100) * ROWS] ?? 0), 0),
      );
      expect(into.data[7 * i + j]).toBeCloseTo(Math.sqrt(2 - 2 * Math.max(...sums)), 4);
    }),
  );
});

test('the line between notes and songs runs through a gap in their lengths, and needs five songs', () => {
  const songsAmong = (windows) =>
    areSongs(
      windows.map((count) => ({ samples: new Float32Array(16 * count), sampleRate: 1 })),
      { sampleRate: 1, windowSamples: 16 },
    ).filter(Boolean).length;
  expect(songsAmong([10, 20, 50, 58, 62, 110, 120, 130, 200, 300])).toBe(5);
  expect([songsAmong([50, 55, 60, 65, 70]), songsAmong([100, 110, 120, 140, 150])]).toEqual([0, 5]);
  expect(songsAmong([10, 10, 10, 10, 300, 300])).toBe(0);
});

test('songs are sorted by their phrases, from any distance and however often those are repeated', async () => {
  const kinds = [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 0, 1, 2, 6, 6, 5];
  const folder = writeSongs(kinds, scratch());
  const { overview } = await beginAnalysis(await importCollection({ inputs: [folder] }, inline), {}, inline);
  const names = typeNames(overview);
  const nameOfKind = (kind) => names[kinds.indexOf(kind)];
  expect(names).toEqual(kinds.map(nameOfKind));
  expect([new Set(names).size, nameOfKind(5)]).toEqual([6, '']);

  const { data } = await correlationDistances(overview.calls, overview.grid, inline);
  const nearest = kinds.slice(0, -1).map((_, song) => {
    const away = kinds.map((_, other) => (other === song ? Infinity : data[song * kinds.length + other]));
    return kinds[away.indexOf(Math.min(...away))];
  });
  expect(nearest).toEqual(kinds.slice(0, -1));
});

/** Clouds as wide as a real type. */
function cloudsAt(centres, size, random = createRandom(0)) {
  return centres.flatMap((centre) =>
    Array.from({ length: size }, () =>
      Array.from({ length: 40 }, (_, axis) => (centre[axis] ?? 0) + 0.03 * random.normal()),
    ),
  );
}
const sizesOf = (rows, recordings) => cutTree(findTypes(fromRows(rows), recordings)).map(({ length }) => length);

test('a few calls between two types do not chain them', () => {
  const rows = [...cloudsAt([[0], [0.8]], 60), ...cloudsAt([[0.27], [0.4], [0.53]], 1, createRandom(1))];
  expect(sizesOf(rows)).toHaveLength(2);
});

test('the same difference is one type between two recordings, and two types within one', () => {
  const rows = cloudsAt([[0], [0.7]], 20);
  expect(
    sizesOf(
      rows,
      rows.map((_, call) => Number(call < 20)),
    ),
  ).toEqual([40]);
  expect(
    sizesOf(
      rows,
      rows.map((_, call) => call % 2),
    ),
  ).toEqual([20, 20]);
});

test('calls that are all unlike make no type, unless one is asked for, and then it is called lumped', () => {
  const features = fromRows(
    Array.from({ length: 12 }, (_, call) => evenly(12).map((_, axis) => Number(axis === call))),
  );
  const overview = { features, tree: findTypes(features), calls: evenly(12).map(() => ({ call: {} })) };
  expect(typeNames({ ...overview, settings: {} })).toEqual(new Array(12).fill(''));
  expect(describeTypes(features, typesOf({ ...overview, settings: { types: 1 } }))).toMatchObject([
    { name: 'T1', lumped: true },
  ]);
});

test('a call that only shares a label with the rest draws on none of them, and has no synthetic calls', async () => {
  const odd = { pitchHz: 2500, durationSeconds: 0.03, buzz: 0.25 };
  const { collection } = await collectionOf([odd, ...evenly(8).map((position) => voiceAt(0.8 + position / 10))]);
  const analysis = await analyse(collection, { synthetic: 2, types: 1 }, inline);
  expect(analysis.models[0].neighbours.map(({ length }) => length)).toEqual([0, ...new Array(8).fill(7)]);
  expect(madeCalls(analysis).slice()).toHaveLength(16);
  expect(
    madeCalls(analysis)
      .slice()
      .flatMap((call) => call.blend.calls),
  ).not.toContain(0);
  expect(analysis.warnings.join()).toContain('1 call has no really similar call');
});

test('the estimate’s interval mostly holds the size of a simulated repertoire', () => {
  const random = createRandom(2);
  const holds = Array.from({ length: 300 }, () => {
    const occasions = new Array(120).fill(0);
    for (let song = 0; song < 130; song++) occasions[random.below(120)]++;
    const { low, high } = chaoEstimate(occasions.filter(Boolean));
    return low <= 120 && 120 <= high;
  });
  expect(holds.filter(Boolean).length / 300).toBeGreaterThan(0.9);
});

test('repeats are one occasion, and the curve is never level over lumps', () => {
  const heardIn = (text, more) => [...text].map((name) => ({ name, ...more }));
  // Four kinds once and one twice: 5 + 4·3 / (2·2).
  expect(repertoireOf(heardIn('aaabbbcccdddeeeaaa')).estimate.kinds).toBe(8);
  expect(repertoireOf([...heardIn('abab', { song: '1' }), ...heardIn('cdcd', { song: '2' })]).estimate.kinds).toBe(10);
  const lumped = repertoireOf(heardIn('ab'.repeat(50), { lumped: true }));
  expect(lumped.levelled).toBe(false);
  expect(repertoireText(lumped)).toMatch(
    /^2 types cover all of the 100 calls\. The repertoire cannot be taken as complete\./,
  );
});

test('among several birds the estimate counts birds, whatever the order of their recordings', () => {
  const songOf = (bird) => ({ name: `T${bird}`, bird: `b${bird}` });
  const inBlocks = Array.from({ length: 200 }, (_, i) => songOf(Math.floor(i / 20)));
  const inTurns = Array.from({ length: 200 }, (_, i) => songOf(i % 10));
  for (const heard of [inBlocks, inTurns]) {
    const repertoire = repertoireOf(heard);
    // Chao2: 10 + (9 / 10) · 10·9 / 2.
    expect(repertoire).toMatchObject({ estimate: { kinds: 50.5 }, levelled: false });
    expect(repertoireText(repertoire)).toMatch(
      /10 types were each heard from only one of the 10 birds\..*more birds.*no upper limit.*not the repertoire of one bird/,
    );
  }
  const shared = repertoireOf(inTurns.map(({ name }, i) => ({ name, bird: inBlocks[i].bird })));
  expect(shared).toMatchObject({ estimate: { kinds: 10 }, levelled: true });
  expect(repertoireText(repertoireOf(inBlocks.map(({ name }) => ({ name }))))).toMatch(
    /each heard in only one bout.*If several birds were recorded/,
  );
});
