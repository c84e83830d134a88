import { once } from 'node:events';
import { setImmediate as later } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { inlineRunner, sideBySide } from '../../src/core/tasks.js';

test("side by side, progress is the first's until it ends", async () => {
  const stages = [];
  const work =
    (name, steps) =>
    async ({ onProgress }) => {
      for (let step = 0; step < steps; step++) {
        onProgress({ stage: name + step, fraction: 0 });
        await later();
      }
      return name;
    };
  const context = { runner: inlineRunner, onProgress: ({ stage }) => stages.push(stage) };
  expect(await sideBySide(work('a', 2), work('b', 4), context)).toEqual(['a', 'b']);
  expect(stages).toEqual(['a0', 'a1', 'b2', 'b3']);
});

test("the first's failure stops the second, waits for it, and is the one raised", async () => {
  let ended = false;
  const second = async ({ signal }) => {
    await once(signal, 'abort');
    await later();
    ended = true;
    throw new Error('second');
  };
  await expect(sideBySide(() => Promise.reject(new Error('first')), second, { runner: inlineRunner })).rejects.toThrow(
    'first',
  );
  expect(ended).toBe(true);
});
