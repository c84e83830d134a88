import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { beginJob } from '../../src/api/jobs.js';
import { InputError } from '../../src/core/errors.js';
import { hashTask } from '../../src/core/hash.js';
import { createJobRunner } from '../../workers/jobs.js';
import { createPool } from '../../workers/pool.js';
import { collectionOf, evenly, voiceAt } from '../support/calls.js';
import { scratch } from '../support/files.js';

function closedLater(runner) {
  onTestFinished(() => runner.close());
  return runner;
}

test('a worker that dies fails its task with a message, and is replaced', async () => {
  const entry = join(scratch(), 'fragile.cjs');
  writeFileSync(
    entry,
    `const { parentPort } = require('node:worker_threads');
     parentPort.on('message', ({ input }) => input === 'die' ? process.exit(3) : parentPort.postMessage({ kind: 'done', output: input }));`,
  );
  const pool = closedLater(createPool(1, entry));
  const results = await Promise.allSettled(
    ['die', 'queued behind it', 'later', 'last'].map((input) => pool.run({ name: 'echo' }, input)),
  );
  expect(results[0].reason.message).toMatch(/worker thread stopped unexpectedly \(exit code 3\)/);
  expect(results.slice(2).map(({ value }) => value)).toEqual(['later', 'last']);
});

test('a rest ends the idle threads, and leaves a busy one to finish', async () => {
  const entry = join(scratch(), 'named.cjs');
  writeFileSync(
    entry,
    `const { parentPort, threadId } = require('node:worker_threads');
     parentPort.on('message', () => parentPort.postMessage({ kind: 'done', output: threadId }));`,
  );
  const pool = closedLater(createPool(1, entry));
  const ask = () => pool.run({ name: 'which' });
  const [first] = await Promise.all([ask(), pool.rest()]);
  expect(await ask()).toBe(first);
  await pool.rest();
  expect(await ask()).not.toBe(first);
});

test('bad input stays an InputError across threads', async () => {
  await expect(closedLater(createPool(1)).run(hashTask, [join(scratch(), 'absent.wav')])).rejects.toBeInstanceOf(
    InputError,
  );
});

test('a job reports progress, can be cancelled, and the next one still runs', async () => {
  const { collection } = await collectionOf(evenly(8).map(voiceAt));
  const jobs = closedLater(createJobRunner(2));
  const input = { collection, settings: { synthetic: 1 } };
  const controller = new AbortController();
  const cancelled = jobs.run(beginJob, input, { signal: controller.signal, onProgress: () => controller.abort() });
  await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' });
  const stages = new Set();
  const { overview } = await jobs.run(beginJob, input, { onProgress: ({ stage }) => stages.add(stage) });
  expect(overview.scores.rows).toBe(8);
  expect(stages).toContain('Cutting out the calls');
});
