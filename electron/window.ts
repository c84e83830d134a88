import { join } from 'node:path';
import { BrowserWindow, nativeTheme } from 'electron';

export const SCHEME = 'pipit';
export const PAGE = `${SCHEME}://app/`;

/** A sandboxed window that can show Pipit's page and nothing else. */
export function createWindow(distFolder: string): BrowserWindow {
  const window = new BrowserWindow({
    width: 1360,
    height: 860,
    minWidth: 980,
    minHeight: 600,
    show: false,
    icon: join(distFolder, '../assets/icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#15181a' : '#f5f4f0',
    webPreferences: {
      preload: join(distFolder, 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      // The spell checker would fetch dictionaries, and Pipit makes no use of the network.
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.session.setPermissionRequestHandler((_, __, answer) => answer(false));
  webContents.session.setPermissionCheckHandler(() => false);
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  window.once('ready-to-show', () => window.show());
  // A failure is told by the window's own event.
  window.loadURL(PAGE).catch(() => undefined);
  return window;
}
