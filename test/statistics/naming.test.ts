import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromRows } from '../../src/numerics/matrix.js';
import { createRandom } from '../../src/numerics/random.js';
import { mean } from '../../src/numerics/summary.js';
import { isCircular } from '../../src/statistics/design/columns.js';
import { recognise } from '../../src/statistics/naming/recognise.js';
import { wordsFor } from '../../src/statistics/naming/words.js';

const range = (count) => [...Array(count).keys()];

/** Each call has a `place`: a corner of a simplex, as far from the others as unrelated calls are, or any point. */
function lessonOf(calls, { seed = 0, songs = [] } = {}) {
  const random = createRandom(seed);
  const point = (place, spread) =>
    range(12).map((axis) => (place.at ? (place[axis] ?? 0) : Number(axis === place)) + spread * random.normal());
  return {
    features: fromRows(calls.map(({ place }) => point(place, 0.06))),
    backgrounds: fromRows(calls.map(({ background = 0 }) => point(background, 0.02))),
    values: calls.map(({ value = '' }) => value),
    derived: calls.map(({ derived = false }) => derived),
    recordings: calls.map(({ recording }, call) => String(recording ?? call)),
    visits: calls.map(({ visit = '' }) => visit),
    types: calls.map(({ type = '' }) => type),
    songs,
  };
}

const birds = (count, each, known, taught) =>
  range(count).flatMap((bird) =>
    range(each).map((i) => ({ place: bird, value: bird < known && i < taught ? `bird ${bird}` : '' })),
  );
const warningsOf = (lesson) => wordsFor('bird', recognise(lesson), lesson.values).warnings.join(' ');

test('known birds are named from a few calls, and each stranger gets no name and a group of its own', () => {
  const counts = [fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 5 }), fc.nat()];
  fc.assert(
    fc.property(...counts, (known, taught, seed) => {
      const calls = birds(known + 2, 12, known, taught);
      const { predictions } = recognise(lessonOf(calls, { seed }));
      calls.forEach(({ place, value }, call) => {
        if (!value) expect(predictions[call].name).toBe(place < known ? `bird ${place}` : '');
      });
      const groups = predictions.slice(12 * known).map(({ stranger }) => stranger);
      expect(groups).toEqual(range(24).map((call) => (call < 12 ? groups[0] : 3 - groups[0])));
    }),
    { numRuns: 20, seed: 1 },
  );
});

test('one wrong example does not spread, and one example of a second song is enough', () => {
  const calls = [...birds(2, 10, 2, 4), ...range(5).map((i) => ({ place: 5, value: i === 0 ? 'bird 0' : '' }))];
  calls[4].value = 'bird 1';
  const names = recognise(lessonOf(calls)).predictions.map(({ name }) => name);
  expect([...names.slice(4, 10), ...names.slice(21)]).toEqual(Array(10).fill('bird 0'));
});

test.each([0, 0.08, 0.16, 0.3])('probabilities match the share that is right, for birds %f apart', (gap) => {
  const calls = range(1500).map((i) => ({ place: [gap * (i % 2)], value: i < 300 ? `bird ${i % 2}` : '' }));
  const asked = recognise(lessonOf(calls)).predictions.slice(300);
  const right = mean(asked.map(({ name }, i) => Number(name === `bird ${i % 2}`)));
  expect(Math.abs(mean(asked.map(({ probability }) => probability)) - right)).toBeLessThan(0.07);
});

test('a likeness that lasts only for one visit earns no accuracy', () => {
  // Each visit has a sound of its own, and two recordings.
  const calls = range(48).map((i) => ({ place: i % 6, value: `bird ${i % 2}`, recording: i % 12, visit: `${i % 6}` }));
  const { trust } = recognise(lessonOf(calls));
  expect(trust).toMatchObject({ heldOut: 'visits', tested: 48 });
  expect(trust.accuracy).toBeLessThan(0.75);
  const undated = calls.map((call) => ({ ...call, visit: '' }));
  expect(recognise(lessonOf(undated)).trust).toMatchObject({ heldOut: 'recordings', accuracy: 1 });
  expect(warningsOf(lessonOf(undated.map((call) => ({ ...call, recording: call.value }))))).toContain(
    'one recording each',
  );
});

test('there is a warning only where the background would name the bird', () => {
  const calls = birds(4, 10, 4, 8);
  expect(warningsOf(lessonOf(calls))).toBe('');
  expect(warningsOf(lessonOf(calls.map((call) => ({ ...call, background: call.place }))))).toContain(
    'The background alone gives the right bird for 100%',
  );
});

test('a stranger who shares a known bird’s song is told apart, but a bird whose songs only drift is not', () => {
  const namedAt = (placeOf) => {
    const calls = range(60).map((i) => ({ place: [placeOf(i)], type: 'T1', value: i < 4 ? 'Ada' : '' }));
    const { predictions } = recognise({ ...lessonOf(calls), areSongs: true });
    return [0, 30].map((first) => mean(predictions.slice(first, first + 30).map(({ name }) => Number(name === 'Ada'))));
  };
  expect(namedAt((i) => (i < 30 ? 0 : 0.5))).toEqual([1, 0]);
  expect(Math.min(...namedAt((i) => i / 150))).toBeGreaterThan(0.9);
});

test('a known bird’s other bout is an island, but keeps its name while it lies as near as bouts do', () => {
  const calls = range(60).map((i) => ({ place: [i < 30 ? 0 : 0.8], type: 'T1', value: i < 4 ? 'Ada' : '' }));
  const lesson = lessonOf(calls);
  // Each bout is then as tight as clean songs from one perch are, and they lie 0.24 apart.
  const features = { ...lesson.features, data: lesson.features.data.map((value) => 0.3 * value) };
  const { predictions } = recognise({ ...lesson, features, areSongs: true });
  expect(mean(predictions.slice(30).map(({ name }) => Number(name === 'Ada')))).toBeGreaterThan(0.9);
});

test('values that Pipit proposed are not tested', () => {
  const calls = birds(2, 10, 2, 10).map((call, i) => ({ ...call, derived: i % 10 > 2 }));
  expect(recognise(lessonOf(calls)).trust.confusion).toEqual([
    [3, 0, 0],
    [0, 3, 0],
  ]);
});

test('a test of predicted values is circular, and one of recorded values is not', () => {
  const covariates = { bird: 'Ada', predicted_bird: 'Ada', sex: 'm', sex_source: 'predicted', bird_source: 'ring' };
  const circular = ['bird', 'predicted_bird', 'sex'].map((column) => isCircular([{ label: '', covariates }], column));
  expect(circular).toEqual([false, true, true]);
});

test('the notes of a song are named together, where the column is the singer’s', () => {
  // Three birds open with the same note. The last is a stranger.
  const songs = range(18).map((song) => range(3).map((note) => 3 * song + note));
  const calls = range(18).flatMap((song) =>
    [0, 1 + (song % 3), 4 + (song % 3)].map((place) => ({
      place,
      type: `T${place}`,
      recording: song,
      value: song < 6 && song % 3 < 2 ? `bird ${song % 3}` : '',
    })),
  );
  const { bySong, predictions } = recognise(lessonOf(calls, { songs }));
  expect(bySong).toBe(true);
  expect(predictions.map(({ name, stranger }) => name || stranger)).toEqual(
    calls.map(({ recording }) => ['bird 0', 'bird 1', 1][recording % 3]),
  );
  const syllables = calls.map((call) => ({ ...call, value: call.value && call.type }));
  expect(recognise(lessonOf(syllables, { songs })).bySong).toBe(false);
});

test('the other notes of a song that is partly named are its singer’s, and no stranger’s', () => {
  const songs = range(3).map((song) => range(4).map((note) => 4 * song + note));
  const values = ['Ada', 'Ada', '', '', '', 'Bo', 'Bo', '', '', '', '', ''];
  const calls = values.map((value, place) => ({ value, place, type: `T${place}`, recording: Math.floor(place / 4) }));
  const asked = recognise(lessonOf(calls, { songs })).predictions.filter((_, call) => !values[call]);
  expect(asked.map(({ name }) => name)).toEqual(['Ada', 'Ada', 'Bo', 'Bo', '', '', '', '']);
  // Two songs are little evidence that a song has one value.
  expect(asked[0].probability).toBe(0.75);
});
