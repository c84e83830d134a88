import { expect, test } from 'vitest';
import { createRandom } from '../../src/numerics/random.js';
import { compareBy, sampleFrom, sampleOfCalls } from './support.js';

const notesOf = (describe) => (i) => ({
  call_level: 'note',
  file: 'dawn',
  song: `song-${Math.floor(i / 6)}`,
  ...describe(Math.floor(i / 6), i),
});

test.each([
  ['groups of songs', (song) => ({ x: `g${song % 2}` }), 'song', 12, undefined],
  ['groups inside songs', (_, i) => ({ x: `g${i % 2}` }), 'song', 24, 'song'],
  ['a covariate of songs', (song) => ({ x: Math.sin(song) }), 'song', 12, undefined],
  ['a covariate of notes', (_, i) => ({ x: Math.sin(i) }), 'call', 72, 'song'],
  [
    'birds with one recording each',
    (song) => ({ x: `g${song % 2}`, bird: song % 3, file: song % 3 }),
    'bird',
    6,
    'bird',
  ],
  [
    'birds nested in the groups',
    (song) => ({ x: `g${song % 2}`, bird: song % 4, file: song % 4 }),
    'bird',
    4,
    undefined,
  ],
])('notes are permuted by song: %s', (_, describe, unit, units, within) => {
  expect(compareBy(sampleOfCalls(72, notesOf(describe)), 'x').permanova).toMatchObject({ unit, units, within });
});

test('where only songs differ, two recordings are seldom said to, unless the songs are hidden', () => {
  const rate = (describe) => {
    const rejected = Array.from({ length: 60 }, (_, seed) => {
      const random = createRandom(seed);
      const songs = Array.from({ length: 12 }, () => [random.normal(), random.normal()]);
      const notes = Array.from({ length: 72 }, (_, i) => ({
        covariates: { ...describe(i), file: Math.floor(i / 36) },
        scores: songs[Math.floor(i / 6)].map((value) => value + 0.5 * random.normal()),
      }));
      return compareBy(sampleFrom(notes), 'file').permanova.p <= 0.05;
    });
    return rejected.filter(Boolean).length / rejected.length;
  };
  expect(rate(notesOf(() => ({})))).toBeLessThanOrEqual(0.1);
  expect(rate(() => ({}))).toBeGreaterThan(0.4);
});
