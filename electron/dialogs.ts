import { existsSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { app, dialog, type BrowserWindow, type OpenDialogOptions } from 'electron';
import type { Access } from '../src/api/access.js';
import type { ChoiceRequest } from '../src/api/bridge.js';
import { choiceFor, withEnding } from '../src/api/choices.js';

const PROPERTIES: Record<string, OpenDialogOptions['properties']> = {
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
  folder: ['openDirectory', 'createDirectory'],
};

/** Linux adds no ending to a name. Completing it may lead to a file that the system's dialog did not ask about. */
async function mayReplace(window: BrowserWindow, path: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: `Replace ${basename(path)}?`,
    detail: 'A file of that name is already there.',
    buttons: ['Replace', 'Cancel'],
    defaultId: 1,
    cancelId: 1,
  });
  return response === 0;
}

/** Shows a native dialog, and lets the API use what the user chose in it. */
export async function choose(window: BrowserWindow, access: Access, request: ChoiceRequest): Promise<string[]> {
  const choice = choiceFor(request.purpose);
  const { title, button, mode, kind, extensions, writes } = choice;
  const suggested = extname(request.name ?? '').slice(1);
  // Windows ends a new name as its filter's first entry does. Filters on Linux heed case, and recorders write .WAV.
  const spellings =
    writes && suggested ? [suggested] : extensions.flatMap((extension) => [extension, extension.toUpperCase()]);
  const filters = kind
    ? [
        { name: kind, extensions: spellings },
        { name: 'All files', extensions: ['*'] },
      ]
    : [];
  const defaultPath = join(request.folder ?? app.getPath('documents'), request.name ?? '');
  const options = { title, buttonLabel: button, filters, defaultPath };
  if (mode === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      ...options,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled) return [];
    const path = withEnding(filePath, request.name ?? '', choice);
    const isAgreed = path === filePath || !existsSync(path) || (await mayReplace(window, path));
    return isAgreed ? [access.grant(path, 'write')] : [];
  }
  const { canceled, filePaths } = await dialog.showOpenDialog(window, { ...options, properties: PROPERTIES[mode] });
  return canceled ? [] : filePaths.map((path) => access.grant(path, writes ? 'write' : 'read'));
}
