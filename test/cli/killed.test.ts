// The command line on a cluster: killed at any moment, and short of address space.
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkOutputFolder } from '../../src/export/output-folder.js';
import { newWorkName } from '../../src/core/work-folder.js';
import { inline } from '../support/calls.js';
import { pipit, scratch } from '../support/files.js';
import { writeFiles } from '../support/recordings.js';

const CLI = join(import.meta.dirname, '../../dist/cli.js');
const KILLER = `const fs = require('node:fs'), rename = fs.renameSync;
let left = Number(process.env.MOVES);
fs.renameSync = (...paths) => (left-- === 0 ? process.kill(process.pid, 'SIGKILL') : rename(...paths));
require('node:module').syncBuiltinESMExports();`;

function setUp() {
  const ring = Array.from({ length: 40 }, (_, i) => [Math.cos(i), Math.sin(i) + 0.01 * Math.sin(7 * i)].join());
  const folder = writeFiles(scratch(), { 'ring.csv': ring.join('\n'), 'killer.cjs': KILLER });
  const out = join(folder, 'out');
  const args = ['denoise', join(folder, 'ring.csv'), '--out', out, '--dim', '1', '--threads', '1'];
  const killedAfter = (moves) =>
    spawnSync(process.execPath, ['-r', join(folder, 'killer.cjs'), CLI, ...args, '--interpolate', '2'], {
      env: { ...process.env, MOVES: String(moves) },
    });
  const contents = () => readdirSync(out).map((name) => [name, readFileSync(join(out, name), 'latin1')]);
  return { out, args, killedAfter, contents };
}

test('after a kill at any move, the next run finds the folder as it was', async () => {
  const { out, args, killedAfter, contents } = setUp();
  pipit(...args);
  const before = contents();
  for (let moves = 0; moves < 2 * before.length; moves++) {
    expect(killedAfter(moves).status).not.toBe(0);
    expect(existsSync(join(out, 'fit.json'))).toBe(moves === 0);
    await checkOutputFolder(out, ['fit.json', 'denoised.npy'], inline);
    expect(contents()).toEqual(before);
  }
});

test('what the user did to half a result is kept, and a running export is left alone', () => {
  const { out, args, killedAfter } = setUp();
  killedAfter(2);
  appendFileSync(join(out, 'denoised.npy'), 'mine');
  const running = join(out, newWorkName());
  mkdirSync(running);
  expect(pipit(...args).status).toBe(0);
  expect(readFileSync(join(out, 'pipit-unplaced-1/denoised.npy'), 'latin1')).toMatch(/mine$/);
  expect(readdirSync(out).flatMap((name) => (name.startsWith('.pipit-partial') ? join(out, name) : []))).toEqual([
    running,
  ]);
});

test.skipIf(process.platform !== 'linux')('it runs in 16 GB of address space, and still gives its exit status', () => {
  const limited = (...args) =>
    spawnSync('sh', ['-c', 'ulimit -v 16000000; exec "$@"', 'sh', process.execPath, CLI, ...args]);
  expect(limited(...setUp().args, '--threads', '16').status).toBe(0);
  expect(limited('denoise').status).toBe(2);
});
