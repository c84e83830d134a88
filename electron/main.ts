import { showLog, watchWindow } from './faults.js';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, protocol, type BrowserWindow } from 'electron';
import { CHANNELS, type Command } from '../src/api/bridge.js';
import { hasExtension } from '../src/api/choices.js';
import { withFaultsLogged } from '../src/api/hosts/faults.js';
import { createHandler } from '../src/api/hosts/pages.js';
import { stateFolder } from '../src/api/hosts/state-folder.js';
import { apiRoutes } from '../src/api/routes.js';
import { Session } from '../src/api/session.js';
import { makeFolder } from '../src/core/files.js';
import { VERSION } from '../src/core/version.js';
import { recentProjects } from '../src/project/recent.js';
import { createJobRunner } from '../workers/jobs.js';
import { createPool } from '../workers/pool.js';
import { guardClosing } from './closing.js';
import { hasCommandLine, installCommandLine } from './command-line.js';
import { answerPage } from './ipc.js';
import { setMenu } from './menu.js';
import { createWindow, SCHEME } from './window.js';

const DIST_FOLDER = fileURLToPath(new URL('.', import.meta.url));

const session = new Session({
  stateFolder: stateFolder(),
  createJobRunner: () => withFaultsLogged(createJobRunner(), stateFolder()),
  createPool: (threads) => withFaultsLogged(createPool(threads), stateFolder()),
  onChange: showState,
});
let window: BrowserWindow | undefined;
/** Commands wait here until the page listens. */
let waiting: Command[] | undefined = [];
let shownPath: string | undefined | null = null;

function send(command: Command): void {
  if (command.name === 'open-path') session.access.grant(command.path, 'read');
  if (waiting) waiting.push(command);
  else window?.webContents.send(CHANNELS.command, command);
}

function openNamed(args: readonly string[], folder: string): void {
  const name = args.slice(1).findLast((arg) => hasExtension(arg, ['pipit']));
  if (name) send({ name: 'open-path', path: name.startsWith('file://') ? fileURLToPath(name) : resolve(folder, name) });
}

function showState(): void {
  if (!window || window.isDestroyed()) return;
  const { path, unsaved } = session.workspace;
  if (process.platform === 'darwin') window.setDocumentEdited(unsaved);
  if (path === shownPath) return;
  shownPath = path;
  if (path) app.addRecentDocument(path);
  const owner = window;
  const install = { label: 'Install the Command Line…', click: () => installCommandLine(owner, session.stateFolder) };
  const help = [...(hasCommandLine() ? [install] : []), { label: 'Show the Log', click: showLog }];
  setMenu([...new Set([...(path ? [path] : []), ...recentProjects(session.stateFolder)])], send, help);
}

function start(): void {
  protocol.handle(SCHEME, createHandler(join(DIST_FOLDER, 'renderer'), apiRoutes(session)));
  window = createWindow(DIST_FOLDER);
  answerPage(window, session.access, () => {
    const commands = waiting ?? [];
    waiting = undefined;
    commands.forEach(send);
  });
  guardClosing(window, session);
  showState();
  watchWindow(window, () => session.autosave.flush());
}

app.setName('Pipit');
app.setAboutPanelOptions({ applicationName: 'Pipit', applicationVersion: VERSION });
makeFolder(session.stateFolder);
app.setPath('userData', session.stateFolder);

if (app.requestSingleInstanceLock()) {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, stream: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
  app.on('second-instance', (_, args, folder) => {
    if (window?.isMinimized()) window.restore();
    window?.focus();
    openNamed(args, folder);
  });
  app.on('open-file', (event, path) => {
    event.preventDefault();
    send({ name: 'open-path', path });
  });
  app.on('window-all-closed', () => app.quit());
  openNamed(process.argv, process.cwd());
  void app.whenReady().then(start);
} else {
  app.quit();
}
