// Windows' ways of failing, injected into Node's own modules.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { openAudio } from '../../src/audio/open.js';
import { saveTables } from '../../src/collection/save-tables.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { writeOutputFolder } from '../../src/export/output-folder.js';
import { removePartialExport } from '../../src/export/placing.js';
import { writeAtomically } from '../../src/project/atomic-write.js';
import { scratch } from '../support/files.js';
import { writeFiles } from '../support/recordings.js';

const system = vi.hoisted(() => ({
  /** Gives the code with which an operation fails, if it does. */
  fails: (): string | undefined => undefined,
  pause: async () => {},
  spawned: [],
  guard(operation, real) {
    return (...args) => {
      const code = system.fails(operation, ...args);
      if (code) throw Object.assign(new Error(`${code}: ${operation}`), { code });
      return real(...args);
    };
  },
}));
vi.mock('node:fs', async (original) => {
  const real = await original();
  const guarded = ['rename', 'mkdir', 'open'].map((name) => [`${name}Sync`, system.guard(name, real[`${name}Sync`])]);
  return { ...real, ...Object.fromEntries(guarded) };
});
vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  const guarded = ['rename', 'mkdir', 'rm'].map((name) => [
    name,
    async (...args) => system.guard(name, real[name])(...args),
  ]);
  return { ...real, ...Object.fromEntries(guarded) };
});
vi.mock('node:timers/promises', () => ({ setTimeout: () => system.pause() }));
vi.mock('node:child_process', async (original) => ({
  ...(await original()),
  execFile(_command, _args, { env = process.env }, done) {
    system.spawned.push(env);
    done({ code: 'ENOENT' }, Buffer.alloc(0), '');
  },
}));
beforeEach(() => void Object.assign(system, { fails: () => undefined, pause: async () => {} }));

const exportTo = (folder, text) =>
  writeOutputFolder(
    folder,
    async (staging) => void writeFiles(staging, { 'audio/a.wav': text, 'calls.csv': text, 'z.txt': text }),
    { runner: inlineRunner },
  );
const read = (...path) => readFileSync(join(...path), 'utf8');
const exported = (folder) => ['audio/a.wav', 'calls.csv', 'z.txt'].map((name) => read(folder, name)).join();
const saveAll = async (folder, text) => {
  await exportTo(folder, text);
  await saveTables([{ path: join(folder, 'found.csv'), text }], []);
  await writeAtomically(join(folder, 'a.pipit'), [text]);
};

test.each(['EPERM', 'EACCES', 'EBUSY'])(
  'a scanner that holds every file for a while (%s) loses nothing',
  async (code) => {
    const folder = scratch();
    await saveAll(folder, 'old');
    const tries = new Map();
    system.fails = (operation, path) => {
      tries.set(operation + path, (tries.get(operation + path) ?? 0) + 1);
      return operation !== 'mkdir' && tries.get(operation + path) <= 3 ? code : undefined;
    };
    await saveAll(folder, 'new');
    expect([exported(folder), read(folder, 'found.csv'), read(folder, 'a.pipit')]).toEqual([
      'new,new,new',
      'new',
      'new',
    ]);
  },
);

test.each(['EBUSY', 'EPERM'])(
  'a table that is open in Excel (%s) is named, and both versions are kept',
  async (code) => {
    const folder = scratch();
    await saveAll(folder, 'old');
    system.fails = (operation, ...paths) =>
      operation === 'rename' &&
      paths.some((path) => [join(folder, 'calls.csv'), join(folder, 'found.csv')].includes(path))
        ? code
        : undefined;
    await expect(exportTo(folder, 'new')).rejects.toThrow(
      /calls\.csv: it is open in another program.* kept in .*pipit-unplaced-1\.$/,
    );
    await removePartialExport(folder);
    expect([exported(folder), exported(join(folder, 'pipit-unplaced-1'))]).toEqual(['old,old,old', 'new,new,new']);
    await expect(saveTables([{ path: join(folder, 'found.csv'), text: 'new' }], [])).rejects.toThrow(
      /found\.csv: it is open in another program.* saved as .*found\.pipit-new-1\.csv/,
    );
    expect([read(folder, 'found.csv'), read(folder, 'found.pipit-new-1.csv')]).toEqual(['old', 'new']);
    expect(readdirSync(folder).filter((name) => name.startsWith('.pipit-partial'))).toEqual([]);
  },
);

test('where nothing can be renamed, the finished export stays where the message says', async () => {
  const folder = scratch();
  system.fails = (operation) => (operation === 'rename' ? 'EPERM' : undefined);
  const { message } = await exportTo(folder, 'new').catch((error) => error);
  await removePartialExport(folder);
  expect(exported(/kept in (.*)\.$/.exec(message)[1])).toBe('new,new,new');
});

test('an export that is stopped while it waits on a lock gives the last one back', async () => {
  const folder = scratch();
  await exportTo(folder, 'old');
  system.fails = (operation, from) => (operation === 'rename' && /new.z\.txt$/.test(from) ? 'EBUSY' : undefined);
  await new Promise((stopped) => {
    system.pause = () => new Promise(stopped);
    void exportTo(folder, 'new');
  });
  expect(existsSync(join(folder, 'z.txt'))).toBe(false);
  await removePartialExport(folder);
  expect(exported(folder)).toBe('old,old,old');
  expect(readdirSync(folder).sort()).toEqual(['.pipit-export.json', 'audio', 'calls.csv', 'z.txt']);
});

test("everything can be saved to a drive's root, on which mkdir fails", async () => {
  const root = scratch();
  system.fails = (operation, path) =>
    operation === 'mkdir' && basename(path) === basename(root) ? 'EPERM' : undefined;
  for (const text of ['old', 'new']) await saveAll(root, text);
  expect([exported(root), read(root, 'found.csv')]).toEqual(['new,new,new', 'new']);
});

test("ffmpeg is looked for on a worker's Path, which no PATH may hide", async () => {
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'win32' });
  vi.stubEnv('PATH', undefined);
  vi.stubEnv('Path', 'C:\\ffmpeg');
  onTestFinished(() => void (Object.defineProperty(process, 'platform', { value: platform }), vi.unstubAllEnvs()));
  await expect(openAudio(join(writeFiles(scratch(), { 'a.m4a': '\0\0\0 ftypM4A ' }), 'a.m4a'))).rejects.toThrow(
    'ffmpeg',
  );
  const paths = Object.entries(system.spawned[0]).filter(([name]) => name.toUpperCase() === 'PATH');
  expect(paths.map(([, value]) => value)).toEqual(['C:\\ffmpeg']);
});
