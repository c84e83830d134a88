import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { withFaultsLogged } from '../../src/api/hosts/faults.js';
import { InputError } from '../../src/core/errors.js';
import { createPool } from '../../workers/pool.js';
import { FIXTURE } from '../project/support.js';
import { scratch } from '../support/files.js';
import { launch, menuItems } from './stand-in.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });
const told = (electron) => electron.dialog.showMessageBox.mock.lastCall.at(-1);
const logIn = (folder) => readFileSync(join(folder, 'pipit.log'), 'utf8');

test('a page that crashes comes back with the work, until it keeps crashing', async () => {
  const path = join(scratch(), 'birds.pipit');
  copyFileSync(FIXTURE, path);
  const { electron, window, home, perform, send, json } = await launch({ args: [path] });
  await perform('project/open', { path });
  await send('project/edit', { kind: 'settings', settings: { seed: 7 } });
  const crash = () => window.webContents.emit('render-process-gone', {}, { reason: 'oom', exitCode: 5 });

  electron.dialog.showMessageBox.mockResolvedValueOnce({ response: 1 });
  crash();
  await eventually(() => expect(electron.shell.showItemInFolder).toHaveBeenCalledWith(join(home, 'pipit.log')));
  expect(told(electron).message).toBe('Pipit’s window ran out of memory.');
  expect([(await json('project')).settings.seed, electron.app.exit.mock.calls]).toEqual([7, []]);
  expect(logIn(home)).toMatch(/Pipit \d.*exitCode: 5/s);

  [crash, crash].forEach((again) => again());
  await eventually(() => expect(electron.app.exit).toHaveBeenCalledWith(1));
  expect(window.webContents.reload).toHaveBeenCalledTimes(2);
  const [copy] = readdirSync(join(home, 'recovery'));
  expect(copy).toBeDefined();
});

test('a failure at start is told, even where no log can be written', async () => {
  const file = join(scratch(), 'file');
  writeFileSync(file, '');
  const { electron } = await launch({ env: { PIPIT_HOME: join(file, 'Pipit') } });
  await eventually(() => expect(electron.app.exit).toHaveBeenCalledWith(1));
  expect(told(electron)).toMatchObject({ message: 'Pipit could not start.', buttons: ['Quit'] });
  expect(told(electron).detail).toContain(file);
});

test('a later fault is told and logged, and the app carries on', async () => {
  const { electron, events, home } = await launch();
  events.emit('unhandledRejection', new TypeError('x is not a function'));
  await eventually(() => expect(told(electron).detail).toContain(join(home, 'pipit.log')));
  expect([logIn(home), electron.app.exit.mock.calls]).toEqual([expect.stringContaining('TypeError: x is not'), []]);
});

test('a worker that runs out of memory is put in plain words, and the next task runs', async () => {
  const folder = scratch();
  const entry = join(folder, 'worker.cjs');
  // Only the thread that starts another can limit its heap.
  const greedy = 'for (const all = []; ; ) all.push(new Array(1e5).fill(1))';
  writeFileSync(
    entry,
    `const { parentPort, Worker } = require('node:worker_threads');
    parentPort.on('message', ({ input }) => input
      ? parentPort.postMessage({ kind: 'done', output: input })
      : new Worker('${greedy}', { eval: true, resourceLimits: { maxOldGenerationSizeMb: 32 } }));`,
  );
  const pool = withFaultsLogged(createPool(1, entry), folder);
  await expect(pool.run({ name: 'test/greedy' }, 0)).rejects.toThrow(/^Pipit ran out of memory\..*pipit\.log$/);
  expect([await pool.run({ name: 'test/greedy' }, 1), logIn(folder)]).toEqual([
    1,
    expect.stringContaining('test/greedy'),
  ]);
  await pool.close();
  const refusal = new InputError('calls.csv is empty.');
  await expect(withFaultsLogged({ run: () => Promise.reject(refusal) }, folder).run({})).rejects.toBe(refusal);
});

test.skipIf(process.platform === 'win32')(
  'the command line is copied out of an AppImage, and never replaces another',
  async () => {
    const [resourcesPath, HOME] = [scratch(), scratch()];
    mkdirSync(join(resourcesPath, 'command-line'));
    writeFileSync(join(resourcesPath, 'command-line/node'), 'packed');
    const { electron, home } = await launch({ resourcesPath, env: { HOME, APPIMAGE: '/opt/Pipit.AppImage' } });
    const install = menuItems(electron).find(({ label }) => label === 'Install the Command Line…').click;
    const launcher = join(HOME, '.local/bin/pipit');
    await install();
    await install();
    expect(readFileSync(launcher, 'utf8')).toContain(`exec '${home}/command-line/node'`);
    expect([readFileSync(join(home, 'command-line/node'), 'utf8'), electron.dialog.showErrorBox.mock.calls]).toEqual([
      'packed',
      [],
    ]);
    writeFileSync(launcher, 'from npm');
    await install();
    expect([readFileSync(launcher, 'utf8'), electron.dialog.showErrorBox.mock.lastCall[1]]).toEqual([
      'from npm',
      expect.stringContaining('already there'),
    ]);
  },
);
