import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fingerprintOf } from '../../src/analysis/fingerprint.js';
import { withDetails } from '../../src/analysis/results.js';
import { InputError } from '../../src/core/errors.js';
import { deletedTest } from '../../src/project/deleted.js';
import { applyEdit } from '../../src/project/edits.js';
import { History } from '../../src/project/history.js';
import { addImported } from '../../src/project/merge.js';
import { callsToAnalyse, collectionOf, staleness } from '../../src/project/project.js';
import { call, recording, smallProject } from './support.js';

test('a drawn call stays inside its recording, and takes only the covariates that all its calls share', () => {
  const box = { startSeconds: 9, endSeconds: 12, lowHz: -5, highHz: 900 };
  const added = applyEdit(smallProject(), { kind: 'add', recording: 'dawn.wav', box, label: ' c ' }).calls[2];
  expect(added).toMatchObject({ startSeconds: 9, endSeconds: 10, lowHz: 0, highHz: 500, label: 'c' });
  expect(added.covariates).toEqual({ bird: 'B1' });
});

test('a new offset replaces the last one, and one that would lose a call is refused', () => {
  const offset = (project, offsetSeconds) =>
    applyEdit(project, { kind: 'offset', recording: 'dawn.wav', offsetSeconds });
  expect(offset(offset(smallProject(), 2), 0.25).calls.map((each) => each.startSeconds)).toEqual([1.25, 3.25]);
  expect(() => offset(smallProject(), 8)).toThrow('would move call two out of dawn.wav');
});

test('the calls to analyse are those with a chosen label that are not excluded', () => {
  const chosen = applyEdit(smallProject(), { kind: 'choose-labels', labels: ['b'] });
  expect(callsToAnalyse(chosen).map(({ id }) => id)).toEqual(['two']);
  expect(
    callsToAnalyse(applyEdit(smallProject(), { kind: 'exclude', ids: ['two'], excluded: true })).map(({ id }) => id),
  ).toEqual(['one']);
  for (const edit of [{ kind: 'delete' }, { kind: 'exclude', excluded: true }])
    expect(callsToAnalyse(applyEdit(chosen, { ...edit, ids: ['two'] }))).toEqual([]);
});

test('no relabelling takes a call out of the analysis, or brings in one that was not relabelled', () => {
  const calls = [...'aabbc'].map((label, index) => call(String(index), index, { label }));
  const relabel = fc.record({ ids: fc.subarray([...'01234']), label: fc.constantFrom('a', 'b', 'c', 'new', '') });
  const analysed = (project) => callsToAnalyse(project).map(({ id }) => id);
  fc.assert(
    fc.property(fc.array(relabel), (edits) => {
      let project = { ...smallProject(), calls, labels: ['a'] };
      for (const { ids, label } of edits) {
        const before = analysed(project);
        project = applyEdit(project, { kind: 'label', ids, label });
        expect(analysed(project)).toEqual(expect.arrayContaining(before));
        expect([...before, ...ids]).toEqual(expect.arrayContaining(analysed(project)));
      }
      const again = callsToAnalyse(applyEdit(project, { kind: 'choose-labels', labels: ['c'] }));
      expect(again.map(({ id }) => id)).toEqual(project.calls.flatMap(({ id, label }) => (label === 'c' ? id : [])));
    }),
    { seed: 1 },
  );
});

test('offsets that push calls past an end can be taken back, and take drawn contours along', () => {
  const contour = { startSeconds: 0.12, stepSeconds: 0.01, hz: [100] };
  const calls = [call('first', 0.1, { endSeconds: 0.3, contour }), call('last', 9.6, { endSeconds: 9.9 })];
  const offsets = (...values) =>
    values.reduce(
      (project, offsetSeconds) => applyEdit(project, { kind: 'offset', recording: 'dawn.wav', offsetSeconds }),
      { ...smallProject(), calls },
    ).calls;
  expect(offsets(-0.25)[0]).toMatchObject({ startSeconds: 0, endSeconds: 0.05, contour: { startSeconds: -0.13 } });
  expect(offsets(-0.25, -0.15, 0.35, 0.2, 0)).toEqual(calls);
});

test('a deleted note stays away from a search, but not the song around it or a sound in another band', () => {
  const at = (level, more) => call('x', 5, { lowHz: 100, highHz: 200, covariates: { call_level: level }, ...more });
  const project = { ...smallProject(), calls: [...smallProject().calls, at('note')] };
  const deleted = applyEdit(project, { kind: 'delete', ids: ['x'] });
  const finds = [
    at('note', { startSeconds: 5.1 }),
    at('song', { endSeconds: 8 }),
    at('note', { lowHz: 300, highHz: 400 }),
  ];
  expect(finds.map(deletedTest(deleted))).toEqual([true, false, false]);
  expect(deletedTest(applyEdit(deleted, { kind: 'forget-deleted' }))(finds[0])).toBe(false);
  expect(deletedTest(applyEdit(project, { kind: 'delete', ids: ['one', 'two', 'x'] }))(finds[0])).toBe(false);
});

test.each([
  [{ kind: 'move', id: 'one', box: { startSeconds: 1, endSeconds: 2 } }, 'calls'],
  [{ kind: 'exclude', ids: ['one'], excluded: true }, 'calls'],
  [{ kind: 'channel', recordings: ['dawn.wav'], channel: 1 }, 'calls'],
  [{ kind: 'choose-labels', labels: ['a'] }, 'calls'],
  [{ kind: 'settings', settings: { dim: 2 } }, 'settings'],
  [{ kind: 'settings', settings: { dim: undefined } }, undefined],
  [{ kind: 'label', ids: ['one'], label: 'z' }, undefined],
])('after %j the results are stale in: %s', (edit, part) => {
  expect(
    staleness(applyEdit(smallProject(), edit), { madeFrom: fingerprintOf(collectionOf(smallProject()), {}) }),
  ).toBe(part);
});

test('a new label reaches the results, but new times do not', () => {
  const overview = { recordings: [], calls: smallProject().calls.map((marked) => ({ call: marked })) };
  const edited = { ...smallProject(), calls: [call('one', 5, { label: 'z' })] };
  expect(
    withDetails({ overview, models: [] }, edited).overview.calls.map((analysed) => [
      analysed.call.label,
      analysed.call.startSeconds,
    ]),
  ).toEqual([
    ['z', 1],
    ['b', 3],
  ]);
});

test('importing keeps apart two recordings of one name, and adds no call twice', async () => {
  const elsewhere = { recordings: [recording('dawn.wav', '/north/dawn.wav')], calls: [call('one', 1)], problems: [] };
  const { project, ids } = await addImported(smallProject(), elsewhere);
  expect(project.recordings.map(({ name }) => name)).toEqual(['dawn.wav', 'north/dawn.wav']);
  expect(project.calls[2]).toMatchObject({ id: 'one-2', recording: 'north/dawn.wav' });
  expect(ids.get('one')).toBe('one-2');
  expect((await addImported(project, elsewhere)).project).toEqual(project);
});

test('any edits leave sound calls, and undo and redo walk back and forth through them', () => {
  const seconds = fc.double({ min: -2, max: 12, noNaN: true });
  const box = fc.record({ startSeconds: seconds, endSeconds: seconds });
  const edits = fc.oneof(
    box.map((drawn) => ({ kind: 'add', recording: 'dawn.wav', box: drawn, label: '' })),
    box.map((drawn) => ({ kind: 'move', id: 'one', box: drawn })),
    seconds.map((offsetSeconds) => ({ kind: 'offset', recording: 'dawn.wav', offsetSeconds })),
    fc.constant({ kind: 'delete', ids: ['two'] }),
  );
  fc.assert(
    fc.property(fc.array(edits), (sequence) => {
      const states = [smallProject()];
      const history = new History(states[0]);
      for (const edit of sequence) {
        try {
          history.push(applyEdit(history.state, edit), edit.kind);
          states.push(history.state);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }
      const { calls } = history.state;
      expect(new Set(calls.map(({ id }) => id)).size).toBe(calls.length);
      expect(
        calls.every((each) => each.startSeconds >= 0 && each.startSeconds < each.endSeconds && each.endSeconds <= 10),
      ).toBe(true);
      for (const state of states.toReversed().slice(1)) expect((history.undo(), history.state)).toBe(state);
      expect(history.undoAction).toBeUndefined();
      for (const state of states.slice(1)) expect((history.redo(), history.state)).toBe(state);
    }),
  );
});
