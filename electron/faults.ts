// Tells the user when the app itself breaks. It is imported first, so that it also sees the rest fail to load.
import { app, dialog, shell, type BrowserWindow } from 'electron';
import { logFault, logPath } from '../src/api/hosts/faults.js';
import { stateFolder } from '../src/api/hosts/state-folder.js';
import { messageOf } from '../src/core/errors.js';

const SHOW_LOG = 1;
/** A page that crashes this often in this time would only crash again. */
const CRASHES = { most: 3, milliseconds: 60_000 };
/** Chromium's code for a load that another took the place of. */
const SUPERSEDED = -3;

/** Writes the copy that the next start offers. Until the app has started there is none to write. */
let keepWork: (() => Promise<void>) | undefined;
let isTelling = false;

export function showLog(): void {
  logFault(stateFolder(), 'The log was opened');
  shell.showItemInFolder(logPath(stateFolder()));
}

async function tell(message: string, detail: string, cause: unknown, isFatal: boolean): Promise<void> {
  const log = logFault(stateFolder(), message, cause);
  // One fault often brings others, which would each stack a box on the first.
  if (isTelling && !isFatal) return;
  isTelling = true;
  try {
    await Promise.all([app.whenReady(), keepWork?.()]);
    const buttons = [isFatal ? 'Quit' : 'Carry on', ...(log ? ['Show the log'] : [])];
    const { response } = await dialog.showMessageBox({
      type: 'error',
      message,
      detail: `${detail}\n\n${log}`.trim(),
      buttons,
    });
    if (response === SHOW_LOG) shell.showItemInFolder(logPath(stateFolder()));
  } finally {
    isTelling = false;
    if (isFatal) app.exit(1);
  }
}

const failToStart = (cause: unknown): Promise<void> =>
  tell('Pipit could not start.', `${messageOf(cause)}\n\nYour projects are not harmed.`, cause, true);

function onFault(error: unknown): void {
  const told = keepWork
    ? tell(
        'Something went wrong in Pipit.',
        `${messageOf(error)}\n\nYour work is still open. Save it, and start Pipit again.`,
        error,
        false,
      )
    : failToStart(error);
  told.catch((second: unknown) => logFault(stateFolder(), 'The fault could not be shown', second));
}

process.on('uncaughtException', onFault).on('unhandledRejection', onFault);

/** The project lives in this process, so a page that crashed comes back with nothing lost. */
export function watchWindow({ webContents }: BrowserWindow, keep: () => Promise<void>): void {
  keepWork = keep;
  let crashes: number[] = [];
  webContents.on('render-process-gone', (_, details) => {
    if (details.reason === 'clean-exit') return;
    crashes = [...crashes.filter((time) => Date.now() - time < CRASHES.milliseconds), Date.now()];
    const cause = details.reason === 'oom' ? 'ran out of memory' : 'crashed';
    if (crashes.length >= CRASHES.most)
      return void tell(
        `Pipit’s window ${cause} again, and Pipit must close.`,
        'Any unsaved work will be offered at the next start.',
        details,
        true,
      );
    webContents.reload();
    void tell(`Pipit’s window ${cause}.`, 'It has been opened again, with all your work.', details, false);
  });
  webContents.on('did-fail-load', (_, code, description, __, isMainFrame) => {
    if (isMainFrame && code !== SUPERSEDED) void failToStart(`Its page did not load (${description}).`);
  });
  webContents.on(
    'console-message',
    ({ level, message }) => level === 'error' && logFault(stateFolder(), 'The page reported an error', message),
  );
  app.on('child-process-gone', (_, details) => logFault(stateFolder(), 'A helper process ended', details));
}
