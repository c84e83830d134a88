import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fingerprintOf } from '../../src/analysis/fingerprint.js';
import { withDetails } from '../../src/analysis/results.js';
import { InputError } from '../../src/core/errors.js';
import { applyEdit } from '../../src/project/edits.js';
import { History } from '../../src/project/history.js';
import { addImported, applyTightened } from '../../src/project/merge.js';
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
  expect(applyEdit(chosen, { kind: 'delete', ids: ['two'] }).labels).toEqual([]);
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

test('importing keeps apart two recordings of one name, and adds no call twice', () => {
  const elsewhere = { recordings: [recording('dawn.wav', '/north/dawn.wav')], calls: [call('one', 1)], problems: [] };
  const { project, ids } = addImported(smallProject(), elsewhere);
  expect(project.recordings.map(({ name }) => name)).toEqual(['dawn.wav', 'north/dawn.wav']);
  expect(project.calls[2]).toMatchObject({ id: 'one-2', recording: 'north/dawn.wav' });
  expect(ids.get('one')).toBe('one-2');
  expect(addImported(project, elsewhere).project).toEqual(project);
});

test('tightening keeps a label that was changed while it ran', () => {
  const { calls } = smallProject();
  const edited = applyEdit(smallProject(), { kind: 'label', ids: ['one'], label: 'z' });
  const tightened = applyTightened(edited, calls, { calls: [{ ...calls[0], startSeconds: 1.2 }], problems: [] });
  expect(tightened.calls).toMatchObject([{ id: 'one', label: 'z', startSeconds: 1.2 }]);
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
