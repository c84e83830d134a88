// What the menus, the buttons and the shortcuts do.
import type { TableOptions } from '../../src/annotations/types.js';
import type { Command, CommandName } from '../../src/api/bridge.js';
import type { TableQuestion } from '../../src/api/views.js';
import { player } from '../sound/player.svelte.js';
import { api } from './api.js';
import { app, pause } from './app.svelte.js';
import { dialogs } from './dialogs.svelte.js';
import { isTyping, isWorkspace, openDialog } from './keyboard.js';
import { notices } from './notices.svelte.js';
import { selection } from './selection.svelte.js';
import { endTyping, isStepInField } from './typing.js';

/** A field that is being typed in reports its value when it loses the focus. */
function commitTyping(): void {
  if (isTyping(document.activeElement)) (document.activeElement as HTMLElement).blur();
}

async function saveAs(): Promise<boolean> {
  commitTyping();
  const [path] = await dialogs.choose({ purpose: 'save', name: `${app.status.title}.pipit` });
  return path !== undefined && app.perform(() => api.project.save.$post({ json: { path } }));
}

function save(): Promise<boolean> {
  commitTyping();
  return app.status.path ? app.perform(() => api.project.save.$post({ json: {} })) : saveAs();
}

/** A save is waited for. Other work is stopped, if the user agrees. */
async function mayStopWork(): Promise<boolean> {
  const job = app.status.jobs.find(({ state, cancellable }) => state === 'running' && cancellable);
  if (job) {
    const title = `Pipit is still ${job.title.toLowerCase()}`;
    if (
      !(await dialogs.ask({
        title,
        text: 'If you leave this project now, that work is dropped.',
        answers: ['Stop it'],
      }))
    )
      return false;
    await app.act(() => api.project.cancel.$post({ json: { job: job.id } }));
  }
  await app.idle();
  return true;
}

async function mayLeave(): Promise<boolean> {
  commitTyping();
  await app.act(async () => undefined);
  if (!(await mayStopWork())) return false;
  if (!app.status.unsaved) return true;
  const title = `Save the changes to ${app.status.title}?`;
  const answer = await dialogs.ask({ title, text: "They will be lost if you don't.", answers: ["Don't save", 'Save'] });
  return answer === 'Save' ? save() : answer !== undefined;
}

/** Puts another project, or none, in place of the open one. */
async function switchProject(change: () => Promise<boolean>): Promise<void> {
  await app.switching;
  if (!(await mayLeave())) return;
  app.switching = change().then((changed) => {
    app.switching = undefined;
    if (!changed) return;
    player.clear();
    selection.reset();
  });
  await app.switching;
}

export function openPath(path: string): Promise<void> {
  return switchProject(() => app.perform(() => api.project.open.$post({ json: { path } })));
}

export function recover(id: string): Promise<void> {
  return switchProject(() => app.perform(() => api.project.recover.$post({ json: { id } })));
}

/** Without `options`, the user is asked about any table that needs them. */
export async function importPaths(paths: readonly string[], options?: TableOptions): Promise<void> {
  if (paths.length === 0) return;
  await app.switching;
  const job = await app.outcomeOf(() => api.import.$post({ json: { paths: [...paths], ...options, ask: !options } }));
  if (job?.state !== 'done') return;
  selection.view = 'recordings';
  await askAbout(job.questions ?? []);
}

/** Cancelling one question leaves out the rest of the tables too. */
async function askAbout(questions: readonly TableQuestion[]): Promise<void> {
  for (const question of questions) {
    const options = await dialogs.askAboutTables(question);
    if (!options) return notices.tell('Those tables were not added.');
    await importPaths(question.paths, options);
  }
}

export async function addTablesWithOptions(): Promise<void> {
  const paths = await dialogs.choose({ purpose: 'tables' });
  if (paths.length > 0) await askAbout([{ kind: 'columns', paths }]);
}

async function joinCovariates(): Promise<void> {
  if (app.project.recordings.length === 0) return notices.tell('Add the recordings first, and then their sheet.');
  [dialogs.joining] = await dialogs.choose({ purpose: 'covariates' });
}

/** The map is shown as soon as it is there, while denoising and synthesis go on. */
export async function run(route: 'run' | 'fresh-map'): Promise<void> {
  commitTyping();
  const startedIn = selection.view;
  await app.perform(
    () => api.results[route].$post(),
    () => {
      player.clear();
      // Someone who has gone on editing meanwhile is left where they are.
      if (startedIn === 'recordings' && selection.view === startedIn && !app.status.stale) selection.view = 'explore';
    },
  );
}

export async function openDemo(): Promise<void> {
  if (await app.perform(() => api.import.demo.$post())) selection.reset();
}

async function step(direction: 'undo' | 'redo'): Promise<void> {
  // On the desktop the menu takes the shortcut, so a text field's own undo has to be passed on.
  if (isStepInField(direction)) return void document.execCommand(direction);
  endTyping();
  await app.act(() => api.project.step.$post({ json: { direction } }));
}

async function relink(): Promise<void> {
  if (app.status.missing.length === 0) return notices.tell('Every recording is where it should be.');
  const [path] = await dialogs.choose({ purpose: 'relink' });
  if (path) await app.perform(() => api.project.relink.$post({ json: { path } }));
}

export const commands: Record<CommandName, () => unknown> = {
  new: () => switchProject(() => app.act(() => api.project.close.$post())),
  open: async () => (await dialogs.choose({ purpose: 'open' })).forEach(openPath),
  save,
  'save-as': saveAs,
  'add-folder': async () => importPaths(await dialogs.choose({ purpose: 'folder' })),
  'add-recordings': async () => importPaths(await dialogs.choose({ purpose: 'recordings' })),
  'add-tables': async () => importPaths(await dialogs.choose({ purpose: 'tables' })),
  'add-covariates': joinCovariates,
  relink,
  'save-table': () =>
    app.project.calls.length > 0 ? (dialogs.open = 'table') : notices.tell('There are no calls yet.'),
  export: () =>
    app.results ? (dialogs.open = 'export') : notices.tell('There is nothing to export yet. Press Run first.'),
  stimuli: () =>
    app.results ? (dialogs.open = 'stimuli') : notices.tell('There are no results yet. Press Run first.'),
  undo: () => step('undo'),
  redo: () => step('redo'),
  run: () => run('run'),
  shortcuts: () => (dialogs.open = 'shortcuts'),
};

/** For the native menu and the shortcuts, which a dialog does not cover. Only a field's own Undo works in one. */
export async function obey(command: Command): Promise<void> {
  const isCovered = (): boolean => dialogs.isChoosing || openDialog() !== null;
  if (command.name === 'open-path') {
    // The system asks only once, so the project opens when the dialog has gone.
    while (isCovered()) await pause();
    return openPath(command.path);
  }
  const { name } = command;
  const isStep = name === 'undo' || name === 'redo';
  if (isStep && (isStepInField(name) || isWorkspace(openDialog()))) return step(name);
  if (!isCovered() && (!app.switching || name.startsWith('add-'))) await commands[name]();
}
