import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test, vi } from 'vitest';
import { writeAtomically } from '../../src/project/atomic-write.js';
import { readProject, writeProject } from '../../src/project/project-file.js';
import { inline } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { smallProject } from './support.js';

const disk = vi.hoisted(() => ({ full: false }));
vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  // Writes to /dev/full fail as those to a full disk do.
  const open = async (path, flags, mode) => {
    const handle = await real.open(path, flags, mode);
    return disk.full && flags === 'wx' ? (await handle.close(), real.open('/dev/full', 'w')) : handle;
  };
  return { ...real, open };
});

const isWindows = process.platform === 'win32';

async function savedProject() {
  const folder = scratch();
  const path = join(folder, 'birds.pipit');
  await writeProject(path, { project: smallProject(), clips: [] });
  return { folder, path, bytes: readFileSync(path) };
}

/** A program that saves 16 MB over `path`. With `stall`, it says so and hangs once part of that is on the disk. */
function saver(path, stall) {
  const contents = `
    import { open } from 'node:fs/promises';
    import { writeContainer } from './src/project/container.js';
    open(process.execPath).then(async (handle) => {
      const files = Object.getPrototypeOf(handle);
      const { writeFile } = files;
      if (${stall}) files.writeFile = async function (chunk) {
        await writeFile.call(this, chunk);
        console.log('part written');
        await new Promise((wake) => setTimeout(wake, 60_000));
      };
      await writeContainer(${JSON.stringify(path)}, new Float32Array(2 ** 22)).catch((error) => console.log(error.message));
      await handle.close();
    });`;
  const outfile = join(scratch(), 'saver.cjs');
  buildSync({ stdin: { contents, resolveDir: '.' }, bundle: true, platform: 'node', outfile });
  return outfile;
}

test('a process killed during a save leaves the last good project, and a later save tidies up', async () => {
  const { folder, path, bytes } = await savedProject();
  const child = spawn(process.execPath, [saver(path, true)]);
  await once(child.stdout, 'data');
  child.kill('SIGKILL');
  await once(child, 'exit');
  const partial = join(
    folder,
    readdirSync(folder).find((name) => name !== 'birds.pipit'),
  );
  expect(statSync(partial).size).toBeGreaterThan(1e6);
  expect(readFileSync(path)).toEqual(bytes);
  expect((await readProject(path, inline)).project).toEqual(smallProject());

  utimesSync(partial, 0, 0);
  await writeProject(path, { project: smallProject(), clips: [] });
  expect(readdirSync(folder)).toEqual(['birds.pipit']);
});

test.skipIf(!existsSync('/dev/full'))('a full disk is named, and the last good project stays', async () => {
  const { folder, path, bytes } = await savedProject();
  disk.full = true;
  const saving = writeProject(path, { project: { ...smallProject(), calls: [] }, clips: [] });
  await expect(saving.finally(() => (disk.full = false))).rejects.toThrow('birds.pipit: the disk is full.');
  expect(readFileSync(path)).toEqual(bytes);
  expect(readdirSync(folder)).toEqual(['birds.pipit']);
});

test.skipIf(isWindows)('running out of room part-way through does the same', async () => {
  const { folder, path, bytes } = await savedProject();
  const limited = ['-c', 'ulimit -f 2048; exec "$0" "$1"', process.execPath, saver(path, false)];
  expect(spawnSync('sh', limited, { encoding: 'utf8' }).stdout).toMatch(/birds.pipit: the file would be too large/);
  expect(readFileSync(path)).toEqual(bytes);
  expect(readdirSync(folder)).toEqual(['birds.pipit']);
});

test.skipIf(isWindows)('saving keeps a link a link, and a private file private', async () => {
  const [target, link] = ['target', 'link'].map((name) => join(scratch(), name));
  writeFileSync(target, 'old');
  chmodSync(target, 0o600);
  symlinkSync(target, link);
  await writeAtomically(link, ['n', 'ew']);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readFileSync(target, 'utf8')).toBe('new');
  expect(statSync(target).mode & 0o777).toBe(0o600);
});
