// Runs the built main process against a stand-in for Electron, whose binary is not always to be had.
import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { clientOf } from '../api/client.js';
import { scratch } from '../support/files.js';

const spies = (...names) => Object.fromEntries(names.map((name) => [name, vi.fn()]));
const emitter = (members) => Object.assign(new EventEmitter(), members);

function standIn(isFirstInstance) {
  const windows = [];
  class BrowserWindow extends EventEmitter {
    destroyed = false;
    webContents = emitter({
      ...spies('send', 'setWindowOpenHandler', 'reload'),
      session: spies('setPermissionRequestHandler', 'setPermissionCheckHandler'),
      mainFrame: { url: '' },
    });
    constructor(options) {
      super();
      windows.push(Object.assign(this, { options }, spies('show', 'focus', 'restore', 'setDocumentEdited')));
    }
    loadURL = async (url) => void (this.webContents.mainFrame.url = url);
    isMinimized = () => true;
    isDestroyed = () => this.destroyed;
    destroy = () => void (this.destroyed = true);
    close = () => this.emit('close', { preventDefault() {} });
  }
  const electron = {
    BrowserWindow,
    app: emitter({
      ...spies('setName', 'setAboutPanelOptions', 'setPath', 'addRecentDocument', 'quit', 'exit'),
      getPath: () => resolve('/documents'),
      requestSingleInstanceLock: () => isFirstInstance,
      whenReady: vi.fn(async () => {}),
    }),
    protocol: spies('registerSchemesAsPrivileged', 'handle'),
    ipcMain: spies('handle'),
    dialog: spies('showOpenDialog', 'showSaveDialog', 'showMessageBox', 'showErrorBox'),
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: vi.fn() },
    shell: spies('showItemInFolder'),
    nativeTheme: { shouldUseDarkColors: false },
  };
  return { electron, windows };
}

/** Evaluates a CommonJS bundle with its own `require` and `process`. */
export function runBundle(path, require, ownProcess) {
  new Function('require', 'process', '__filename', 'module', readFileSync(path, 'utf8'))(
    require,
    ownProcess,
    resolve(path),
    {},
  );
}

export async function launch({
  main = 'dist/electron.cjs',
  args = [],
  isFirstInstance = true,
  platform = process.platform,
  env = {},
  resourcesPath,
} = {}) {
  const { electron, windows } = standIn(isFirstInstance);
  const nodeRequire = createRequire(resolve(main));
  const require = (name) => (name === 'electron' ? electron : nodeRequire(name));
  const [events, home] = [new EventEmitter(), env.PIPIT_HOME ?? scratch()];
  const own = {
    platform,
    argv: ['pipit', ...args],
    env: { ...env, PIPIT_HOME: home },
    resourcesPath,
    on: events.on.bind(events),
  };
  electron.dialog.showMessageBox.mockResolvedValue({ response: 0 });
  try {
    runBundle(main, require, Object.create(process, Object.getOwnPropertyDescriptors(own)));
  } catch (error) {
    if (!events.emit('uncaughtException', error)) throw error;
  }
  await new Promise(setImmediate);
  const [window] = windows;
  if (!window) return { electron };
  onTestFinished(async () => {
    electron.dialog.showMessageBox.mockResolvedValue({ response: 1 });
    await vi.waitFor(() => window.destroyed || (window.close(), Promise.reject()), { timeout: 60_000 });
  });
  const handler = electron.protocol.handle.mock.calls[0][1];
  const invoke = async (channel, payload, senderFrame = window.webContents.mainFrame) =>
    electron.ipcMain.handle.mock.calls.find(([name]) => name === `pipit:${channel}`)[1]({ senderFrame }, payload);
  return { electron, events, home, window, handler, invoke, ...clientOf(handler) };
}

export const menuItems = (electron) =>
  electron.Menu.setApplicationMenu.mock.lastCall[0].flatMap((menu) => menu.submenu ?? []);
