import { expect, test } from 'vitest';
import { applyEdit } from '../../src/project/edits.js';
import { reconcile } from '../../src/project/reconcile.js';
import { call, smallProject } from './support.js';

const base = smallProject();
const [one, two] = base.calls;
const merged = (calls, ...edits) => reconcile({ base, made: { ...base, calls }, now: edits.reduce(applyEdit, base) });

test('a call that was joined to another stays by itself, if only it was given a label meanwhile', () => {
  const song = [{ ...one, endSeconds: two.endSeconds }];
  const relabel = (...ids) => ({ kind: 'label', ids, label: 'z' });
  expect(merged(song, relabel('two'))).toMatchObject({ held: 2, project: { calls: [one, { ...two, label: 'z' }] } });
  expect(merged(song, relabel('one', 'two')).project.calls).toMatchObject([{ endSeconds: 3.5, label: 'z' }]);
});

test('a find gives way to a box drawn meanwhile, and a row of a table does not', () => {
  const draw = { kind: 'add', recording: 'dawn.wav', box: { startSeconds: 6, endSeconds: 6.5 }, label: 'mine' };
  const labels = (more) =>
    merged([one, two, call('dawn_6000ms', 6, more)], draw).project.calls.map(({ id, label }) => `${id} ${label}`);
  expect(labels().slice(2)).toEqual(['dawn_6000ms mine']);
  expect(labels({ tableRows: ['row'] }).slice(2)).toEqual(['dawn_6000ms mine', 'dawn_6000ms-2 a']);
});

test('imported rows follow an offset that was set meanwhile, and go with a recording that was removed', () => {
  const calls = [one, two, call('row', 6, { tableRows: ['row'] })];
  const shifted = merged(calls, { kind: 'offset', recording: 'dawn.wav', offsetSeconds: 1 });
  expect(shifted.project.calls.map(({ startSeconds }) => startSeconds)).toEqual([2, 4, 7]);
  expect(merged(calls, { kind: 'remove-recording', recording: 'dawn.wav' }).project).toMatchObject({
    calls: [],
    recordings: [],
  });
});

test('a joined column reaches a call that was moved meanwhile, and a new setting stays', () => {
  const calls = base.calls.map((each) => ({ ...each, covariates: { ...each.covariates, site: 'north' } }));
  const move = { kind: 'move', id: 'one', box: { startSeconds: 1.1, endSeconds: 1.5 } };
  const { project } = merged(calls, move, { kind: 'settings', settings: { seed: 3 } });
  expect(project).toMatchObject({
    settings: { seed: 3 },
    calls: [{ startSeconds: 1.1, covariates: { site: 'north' } }, {}],
  });
});

test('a bird that is named during a search reaches its finds, and calls that are marked later', () => {
  const name = { kind: 'cells', cells: [{ recording: 'dawn.wav', column: 'Bird', value: 'Ada' }] };
  const { project } = merged([one, two, call('found', 6, { covariates: { bird: 'B1' } })], name);
  expect(project.calls.map(({ covariates }) => covariates.bird)).toEqual(['Ada', 'Ada', 'Ada']);
  const draw = { kind: 'add', recording: 'dawn.wav', box: { startSeconds: 8, endSeconds: 9 }, label: '' };
  expect(applyEdit({ ...project, calls: [] }, draw).calls[0].covariates).toEqual({ bird: 'Ada' });
});
