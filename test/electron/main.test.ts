import { copyFileSync, existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test, vi } from 'vitest';
import { readProject } from '../../src/project/project-file.js';
import { FIXTURE } from '../project/support.js';
import { inline } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { launch, menuItems, runBundle } from './stand-in.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });
const sent = (window) => window.webContents.send.mock.calls.map(([, command]) => command);

async function withUnsavedEdit() {
  const path = join(scratch(), 'birds & bats.pipit');
  copyFileSync(FIXTURE, path);
  const app = await launch({ args: [path] });
  await app.perform('project/open', { path });
  await app.send('project/edit', { kind: 'settings', settings: { seed: 7 } });
  return { ...app, path };
}

test('the window is sandboxed, loads the page over its own scheme, and can go nowhere else', async () => {
  const { electron, window, handler } = await launch();
  const { registerSchemesAsPrivileged } = electron.protocol;
  expect(registerSchemesAsPrivileged).toHaveBeenCalledExactlyOnceWith([
    { scheme: 'pipit', privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ]);
  expect(registerSchemesAsPrivileged).toHaveBeenCalledBefore(electron.app.whenReady);
  expect(window.options.webPreferences).toMatchObject({
    contextIsolation: true,
    sandbox: true,
    nodeIntegration: false,
  });
  expect([window.options.webPreferences.preload, window.options.icon].map(existsSync)).toEqual([true, true]);

  const { webContents } = window;
  const page = await handler(new Request(webContents.mainFrame.url));
  expect(await page.text()).toContain('<title>Pipit</title>');
  expect(page.headers.get('Content-Security-Policy')).toContain("script-src 'self';");
  expect((await handler(new Request('pipit://app/api/picker?purpose=open&folder=/'))).status).toBe(404);

  const [preventDefault, answer] = [vi.fn(), vi.fn()];
  webContents.emit('will-navigate', { preventDefault });
  webContents.session.setPermissionRequestHandler.mock.lastCall[0](webContents, 'media', answer);
  expect(preventDefault).toHaveBeenCalled();
  expect(answer).toHaveBeenCalledWith(false);
  expect(webContents.setWindowOpenHandler.mock.lastCall[0]()).toEqual({ action: 'deny' });
});

test('a path can be used once it is chosen in a dialog, and only the page may ask for one', async () => {
  const { electron, invoke, send, perform } = await launch();
  electron.dialog.showOpenDialog.mockResolvedValueOnce({ canceled: true, filePaths: [FIXTURE] });
  expect(await invoke('choose', { purpose: 'open' })).toEqual([]);
  for (const frame of [{ url: 'pipit://app/' }, null])
    await expect(invoke('dropped', [FIXTURE], frame)).rejects.toThrow(/own page/);
  expect((await send('project/open', { path: FIXTURE })).status).toBe(403);

  electron.dialog.showOpenDialog.mockResolvedValueOnce({ canceled: false, filePaths: [FIXTURE] });
  expect(await invoke('choose', { purpose: 'open' })).toEqual([FIXTURE]);
  expect(electron.dialog.showOpenDialog.mock.lastCall[1]).toMatchObject({
    defaultPath: resolve('/documents'),
    properties: ['openFile'],
  });
  expect((await perform('project/open', { path: FIXTURE })).state).toBe('done');
});

test('projects from the command line, the Finder and a second launch reach the page once it listens', async () => {
  const { electron, window, invoke } = await launch({ args: ['--flag', 'first.pipit'] });
  electron.app.emit('open-file', { preventDefault() {} }, resolve('/b/second.pipit'));
  expect(sent(window)).toEqual([]);
  await invoke('ready');
  electron.app.emit('second-instance', {}, ['pipit', 'third.PIPIT'], resolve('/c'));
  expect(sent(window)).toEqual(
    ['first.pipit', '/b/second.pipit', '/c/third.PIPIT'].map((path) => ({ name: 'open-path', path: resolve(path) })),
  );
  expect(window.restore).toHaveBeenCalled();
  expect(window.focus).toHaveBeenCalled();
});

test('a second instance quits without a window', async () => {
  const { electron, window } = await launch({ isFirstInstance: false });
  expect(electron.app.quit).toHaveBeenCalled();
  expect(window).toBeUndefined();
});

test('the menu sends its commands, and lists recent projects', async () => {
  const { electron, window, invoke, path } = await withUnsavedEdit();
  await invoke('ready');
  const items = menuItems(electron);
  items.find(({ accelerator }) => accelerator === 'CmdOrCtrl+S').click();
  const [recent] = items.find(({ label }) => label === 'Open Recent').submenu;
  recent.click();
  expect(sent(window).slice(1)).toEqual([{ name: 'save' }, { name: 'open-path', path }]);
  expect(recent.label).toContain('birds && bats');
  expect(electron.app.addRecentDocument).toHaveBeenCalledWith(path);
  const accelerators = items.flatMap(({ accelerator }) => accelerator ?? []);
  expect(new Set(accelerators).size).toBe(accelerators.length);
});

test.each(['win32', 'linux', 'darwin'])('on %s, both Shift+Z and Y redo', async (platform) => {
  const { electron, window, invoke } = await launch({ platform });
  await invoke('ready');
  for (const keys of ['CmdOrCtrl+Shift+Z', 'CmdOrCtrl+Y'])
    menuItems(electron)
      .find(({ accelerator }) => accelerator === keys)
      .click();
  expect(sent(window)).toEqual([{ name: 'redo' }, { name: 'redo' }]);
});

test('a saved table gets the ending of its format, and never replaces a file unasked', async () => {
  const { electron, invoke } = await launch();
  const folder = scratch();
  const save = (typed, name, { addsEnding = false } = {}) => {
    electron.dialog.showSaveDialog.mockImplementationOnce(async (_, { filters }) => ({
      filePath: join(folder, addsEnding ? `${typed}.${filters[0].extensions[0]}` : typed),
    }));
    return invoke('choose', { purpose: 'table', name });
  };
  const dawn = [join(folder, 'dawn.txt')];
  expect(await save('dawn', 'calls.selections.txt', { addsEnding: true })).toEqual(dawn);
  for (const typed of ['dawn', 'dawn.csv']) expect(await save(typed, 'calls.selections.txt')).toEqual(dawn);
  expect(await save('dawn.2', 'calls.csv')).toEqual([join(folder, 'dawn.2.csv')]);
  copyFileSync(FIXTURE, dawn[0]);
  electron.dialog.showMessageBox.mockResolvedValueOnce({ response: 1 });
  expect(await save('dawn', 'calls.selections.txt')).toEqual([]);
});

test('closing with unsaved work asks first: Cancel keeps the window, and Save saves', async () => {
  const { electron, window, path } = await withUnsavedEdit();
  electron.dialog.showMessageBox.mockResolvedValueOnce({ response: 2 }).mockResolvedValueOnce({ response: 0 });
  window.close();
  await new Promise(setImmediate);
  expect([window.destroyed, (await readProject(path, inline)).project.settings.seed]).toEqual([false, undefined]);
  window.close();
  await eventually(() => expect(window.destroyed).toBe(true));
  expect((await readProject(path, inline)).project.settings.seed).toBe(7);
});

test('closing during an export asks first', async () => {
  const { electron, window, invoke, json, ended } = await withUnsavedEdit();
  electron.dialog.showOpenDialog.mockResolvedValueOnce({ canceled: false, filePaths: [scratch()] });
  const [folder] = await invoke('choose', { purpose: 'export' });
  const { job } = await json('export', { folder, write: ['tables'] });
  electron.dialog.showMessageBox.mockResolvedValueOnce({ response: 0 });
  window.close();
  expect(electron.dialog.showMessageBox.mock.lastCall[1].message).toBe('Pipit is still exporting.');
  expect([(await ended(job)).state, window.destroyed]).toEqual(['done', false]);
});

test('a save that fails on closing keeps the window open', async () => {
  const { electron, window, send } = await launch();
  await send('project/edit', { kind: 'settings', settings: { seed: 7 } });
  electron.dialog.showMessageBox.mockResolvedValueOnce({ response: 0 });
  electron.dialog.showSaveDialog.mockResolvedValueOnce({
    canceled: false,
    filePath: join(scratch(), 'absent/x'),
  });
  window.close();
  await eventually(() =>
    expect(electron.dialog.showErrorBox).toHaveBeenCalledWith(expect.any(String), expect.stringMatching(/^x\.pipit: /)),
  );
  expect(window.destroyed).toBe(false);
});

test('the preload needs nothing but Electron, and passes on only files that have a path', async () => {
  const [exposeInMainWorld, invoke] = [vi.fn(), vi.fn()];
  const electron = {
    contextBridge: { exposeInMainWorld },
    ipcRenderer: { invoke },
    webUtils: { getPathForFile: (file) => file.path },
  };
  runBundle('dist/preload.cjs', (name) => (name === 'electron' ? electron : expect.unreachable(name)));
  const [name, bridge] = exposeInMainWorld.mock.lastCall;
  expect([name, ...Object.keys(bridge)]).toEqual(['pipit', 'choose', 'dropped', 'onCommand']);
  bridge.dropped([{ path: '/a.wav' }, { path: '' }]);
  expect(invoke).toHaveBeenCalledWith('pipit:dropped', ['/a.wav']);
});
