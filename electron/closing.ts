import { dialog, type BrowserWindow } from 'electron';
import type { Session } from '../src/api/session.js';
import { choose } from './dialogs.js';

const [SAVE, DISCARD, CANCEL] = [0, 1, 2];
const LET_FINISH = 0;

async function saveWork(window: BrowserWindow, session: Session): Promise<boolean> {
  const { path, title } = session.workspace;
  const [target] = path ? [path] : await choose(window, session.access, { purpose: 'save', name: `${title}.pipit` });
  if (!target) return false;
  const { state, message } = await session.save(target).ended;
  if (state !== 'done') dialog.showErrorBox('The project was not saved', message ?? '');
  return state === 'done';
}

async function mayClose(window: BrowserWindow, session: Session): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: `Save the changes to ${session.workspace.title}?`,
    detail: "They will be lost if you don't.",
    buttons: ['Save', "Don't save", 'Cancel'],
    defaultId: SAVE,
    cancelId: CANCEL,
  });
  if (response === DISCARD) await session.closeProject();
  return response === DISCARD || (response === SAVE && (await saveWork(window, session)));
}

/** A save needs no question, since it is waited for. */
async function mayStopWork(window: BrowserWindow, session: Session): Promise<boolean> {
  const job = session.board.list().find(({ state, cancellable }) => state === 'running' && cancellable);
  if (!job) return true;
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: `Pipit is still ${job.title.toLowerCase()}.`,
    detail: 'If you close it now, that work is dropped.',
    buttons: ['Let it finish', 'Stop and close'],
    defaultId: LET_FINISH,
    cancelId: LET_FINISH,
  });
  return response !== LET_FINISH;
}

/** Asks about work that is running or unsaved, then lets a save finish and the threads stop before the window goes. */
export function guardClosing(window: BrowserWindow, session: Session): void {
  let closing = false;
  async function close(): Promise<void> {
    if (!(await mayStopWork(window, session))) return;
    if (session.workspace.unsaved && !(await mayClose(window, session))) return;
    await session.close();
    window.destroy();
  }
  window.on('close', (event) => {
    event.preventDefault();
    if (closing) return;
    closing = true;
    void close().finally(() => (closing = false));
  });
}
