import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { Command, CommandName } from '../src/api/bridge.js';

const SEPARATOR = { type: 'separator' } as const;

export function setMenu(
  recent: readonly string[],
  send: (command: Command) => void,
  help: readonly MenuItemConstructorOptions[] = [],
): void {
  const isMac = process.platform === 'darwin';
  const item = (label: string, name: CommandName, keys?: string): MenuItemConstructorOptions => ({
    label,
    accelerator: keys && `CmdOrCtrl+${keys}`,
    click: () => send({ name }),
  });
  // A single & would mark a mnemonic and vanish from the name.
  const recentItems = recent.map((path) => ({
    label: path.replaceAll('&', '&&'),
    click: () => send({ name: 'open-path', path }),
  }));
  const file: MenuItemConstructorOptions[] = [
    item('New Project', 'new', 'N'),
    item('Open…', 'open', 'O'),
    { label: 'Open Recent', enabled: recent.length > 0, submenu: recentItems },
    item('Save', 'save', 'S'),
    item('Save As…', 'save-as', 'Shift+S'),
    SEPARATOR,
    item('Add a Folder…', 'add-folder', 'I'),
    item('Add Recordings…', 'add-recordings'),
    item('Add Tables of Calls…', 'add-tables'),
    item('Join a Sheet…', 'add-covariates'),
    item('Find Moved Recordings…', 'relink'),
    SEPARATOR,
    item('Save the Table of Calls…', 'save-table'),
    item('Export…', 'export', 'E'),
    SEPARATOR,
    { role: isMac ? 'close' : 'quit' },
  ];
  const edit: MenuItemConstructorOptions[] = [
    item('Undo', 'undo', 'Z'),
    item('Redo', 'redo', process.platform === 'win32' ? 'Y' : 'Shift+Z'),
    // An item has one shortcut, but a hidden item's works too.
    { ...item('Redo', 'redo', process.platform === 'win32' ? 'Shift+Z' : 'Y'), visible: false },
    SEPARATOR,
    ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
  ];
  const view = (['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'] as const).map((role) => ({ role }));
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      { label: '&File', submenu: file },
      { label: '&Edit', submenu: edit },
      { label: '&View', submenu: view },
      { label: '&Analysis', submenu: [item('Run', 'run', 'Enter')] },
      ...(isMac ? [{ role: 'windowMenu' } as const] : []),
      { role: 'help', submenu: [item('Keyboard Shortcuts', 'shortcuts', '/'), ...help, { role: 'about' }] },
    ]),
  );
}
