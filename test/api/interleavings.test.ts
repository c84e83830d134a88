// Edits, jobs, saves and opens in random order, with each job held until the test lets it end, against a plain model.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { inlineRunner } from '../../src/core/tasks.js';
import { createRandom } from '../../src/numerics/random.js';
import { readProject } from '../../src/project/project-file.js';
import { inline } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { tone, writeSound } from './sounds.js';
import { start } from './start.js';

const RATE = 8000;
/** Each slot is two seconds of a recording, with a song of three notes. The last song is not marked at first. */
const SLOTS = [0, 1, 2, 3, 4];
const slotOf = ({ startSeconds }) => Math.floor(startSeconds / 2);

function writeBird(folder, name) {
  const random = createRandom(1);
  const samples = Float32Array.from({ length: 2 * SLOTS.length * RATE }, () => 0.002 * (random.uniform() - 0.5));
  const note = tone(2000, RATE, 0.1 * RATE).map((value, i) => value * Math.sin((Math.PI * i) / (0.1 * RATE)) ** 0.5);
  for (const slot of SLOTS) for (const at of [0.6, 0.8, 1]) samples.set(note, Math.round((2 * slot + at) * RATE));
  writeSound(join(folder, name, `${name}.wav`), RATE, samples);
  const rows = SLOTS.slice(0, -1).map((slot) => `${name}.wav,${2 * slot + 0.3},${2 * slot + 1.4},${name}\n`);
  writeFileSync(join(folder, name, 'calls.csv'), `file,start_s,end_s,label\n${rows.join('')}`);
  return join(folder, name);
}

/** An app whose jobs do their work at once, but report it only when released. */
function gatedApp() {
  const gates = { work: [], save: [], areOpen: true };
  const run = async (job, input, control) => {
    if (job.name === 'app/write-recovery') return;
    const result = await job.run(input, { ...control, runner: inlineRunner });
    if (!gates.areOpen) await new Promise((release) => gates[/save/.test(job.name) ? 'save' : 'work'].push(release));
    return result;
  };
  return { ...start({ jobs: () => ({ run, close: async () => {} }) }), gates };
}

const JOBS = {
  split: () => ['detection/level', { level: 'note', options: { thresholdDb: 20, gapSeconds: 0.01 } }],
  tighten: (ids) => ['detection/tighten', { ids }],
  detect: () => ['detection', { options: { unit: 'whole', thresholdDb: 20, gapSeconds: 0.3 }, label: 'found' }],
  reimport: (_, folder) => ['import', { paths: [folder] }],
};

const slot = fc.constantFrom(...SLOTS);
const steps = fc.oneof(
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('label'), slot, label: fc.constantFrom('x', 'y', 'z') }) },
  { weight: 4, arbitrary: fc.record({ kind: fc.constantFrom('delete', 'move', 'exclude'), slot }) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('job'), job: fc.constantFrom(...Object.keys(JOBS)) }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('open'), name: fc.constantFrom('a', 'b') }) },
  { weight: 4, arbitrary: fc.record({ kind: fc.constantFrom('save', 'end save', 'end work') }) },
);

/** The model knows, of each slot, its label, whether it is excluded or deleted, and any box that the user gave it. */
function expectToMatch(project, name, slots) {
  expect(project.recordings.map((recording) => recording.name)).toEqual([`${name}.wav`]);
  expect(new Set(project.calls.map(({ id }) => id)).size).toBe(project.calls.length);
  for (const [index, { label, excluded, isEmpty, endSeconds, count }] of slots.entries()) {
    const calls = project.calls.filter((call) => slotOf(call) === index);
    expect(calls.map((call) => [call.label, call.excluded])).toEqual(
      isEmpty ? [] : Array(count).fill([label, excluded]),
    );
    if (endSeconds && !isEmpty) expect(calls.at(-1).endSeconds).toBe(endSeconds);
  }
}

async function play(sources, sequence, seen) {
  const { session, folder, gates, json, perform } = gatedApp();
  const pathOf = (name) => session.access.grant(join(folder, `${name}.pipit`), 'read');
  const files = {};
  for (const name of ['b', 'a']) {
    await session.closeProject();
    await perform('import', { paths: [session.access.grant(sources[name], 'read')] });
    await session.save(pathOf(name)).ended;
    files[name] = SLOTS.map((index) => ({ label: name, count: 1, isEmpty: index === SLOTS.length - 1 }));
  }
  gates.areOpen = false;
  let [open, slots, work, saving, isUnsaved] = ['a', structuredClone(files.a), undefined, undefined, false];

  const isRunning = (id) => session.board.list().some((job) => job.id === id && job.state === 'running');
  const arrived = (gate, id) =>
    vi.waitUntil(() => gates[gate].length > 0 || !isRunning(id), { interval: 1, timeout: 60_000 });
  async function release(gate, id) {
    while ((await arrived(gate, id), isRunning(id))) gates[gate].shift()();
    return session.board.list().find((job) => job.id === id);
  }
  async function endSave() {
    if (!saving) return;
    expect((await release('save', saving.id)).state).toBe('done');
    [isUnsaved, saving] = [saving.isEdited, undefined];
  }
  function edited() {
    isUnsaved = true;
    for (const running of [work, saving]) if (running) running.isEdited = true;
  }

  async function endWork() {
    if (work?.name) await endSave();
    if (!work) return;
    const { id, name, job, reshaped, isEdited } = work;
    const before = session.workspace.project;
    const { state, message } = await release('work', id);
    work = undefined;
    if (isEdited) seen.add(job ?? 'open');
    expect(state, message).toBe(name && isEdited && isUnsaved ? 'failed' : 'done');
    if (name && state === 'done') [open, slots, isUnsaved] = [name, structuredClone(files[name]), false];
    else if (session.workspace.project !== before) edited();
    for (const [index, own] of slots.entries()) {
      if (job === 'detect' && own.isEmpty && !own.isDeleted) Object.assign(own, { isEmpty: false, label: 'found' });
      if (reshaped?.has(index) || own.isEmpty || own.count > 1) continue;
      if (job === 'split') own.count = 3;
      if (job === 'split' || job === 'tighten') own.endSeconds = undefined;
    }
  }

  async function edit({ kind, slot: index, label }) {
    const own = slots[index];
    const calls = session.workspace.project.calls.filter((call) => slotOf(call) === index);
    const ids = calls.map(({ id }) => id);
    if (own.isEmpty || (kind === 'move' && own.count > 1)) return;
    if (kind === 'label') own.label = label;
    if (kind === 'exclude') own.excluded = true;
    if (kind === 'delete') own.isEmpty = own.isDeleted = true;
    if (kind === 'move') own.endSeconds = calls[0].endSeconds + 0.01;
    if (kind === 'move') work?.reshaped?.add(index);
    const box = { ...calls[0], endSeconds: own.endSeconds };
    // One at a time, since deleting all that are left at once would start afresh.
    for (const some of kind === 'delete' ? ids.map((id) => [id]) : [ids])
      expect(await json('project/edit', { kind, ids: some, id: ids[0], label, excluded: true, box })).toEqual({});
    edited();
  }

  async function begin({ job, name }) {
    const whole = session.workspace.project.calls.filter((call) => slots[slotOf(call)].count === 1);
    if (work || (job && whole.length === 0)) return;
    const ids = whole.map(({ id }) => id);
    const { job: id } = await json(...(job ? JOBS[job](ids, sources[open]) : ['project/open', { path: pathOf(name) }]));
    work = { id, job, name, reshaped: new Set() };
    if (job || !saving) await arrived('work', id);
  }

  async function save() {
    if (saving) return;
    saving = { id: (await json('project/save', {})).job, isEdited: false };
    await arrived('save', saving.id);
    files[open] = structuredClone(slots);
  }

  const actions = { job: begin, open: begin, save, 'end save': endSave, 'end work': endWork };
  try {
    for (const step of [...sequence, { kind: 'end work' }, { kind: 'end save' }]) {
      await (actions[step.kind] ?? edit)(step);
      expectToMatch(session.workspace.project, open, slots);
      expect(session.status.path).toBe(pathOf(open));
      if (isUnsaved && !saving) expect(session.status.unsaved).toBe(true);
    }
    for (const name of ['a', 'b']) expectToMatch((await readProject(pathOf(name), inline)).project, name, files[name]);
  } finally {
    gates.areOpen = true;
    for (const open of [...gates.work, ...gates.save]) open();
  }
}

test('whatever the order, every edit stands, every job does the rest, and each file holds its own project', async () => {
  const folder = scratch();
  const [sources, seen] = [{ a: writeBird(folder, 'a'), b: writeBird(folder, 'b') }, new Set()];
  await fc.assert(
    fc.asyncProperty(fc.array(steps, { minLength: 12, maxLength: 30 }), (sequence) => play(sources, sequence, seen)),
    { numRuns: 40, seed: 1 },
  );
  expect(seen).toEqual(new Set([...Object.keys(JOBS), 'open']));
});
