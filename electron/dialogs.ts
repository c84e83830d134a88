import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { app, dialog, type BrowserWindow, type OpenDialogOptions } from 'electron';
import type { Access } from '../src/api/access.js';
import type { ChoiceRequest } from '../src/api/bridge.js';
import { choiceFor } from '../src/api/choices.js';

const PROPERTIES: Record<string, OpenDialogOptions['properties']> = {
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
  folder: ['openDirectory', 'createDirectory'],
};

/** Linux adds no ending to a name. Nor is one added here if that would replace a file the user was not asked about. */
function withEnding(path: string, suggested = ''): string {
  const completed = path + extname(suggested);
  return extname(path) === extname(suggested) || existsSync(completed) ? path : completed;
}

/** Shows a native dialog, and lets the API use what the user chose in it. */
export async function choose(window: BrowserWindow, access: Access, request: ChoiceRequest): Promise<string[]> {
  const { title, button, mode, kind, extensions, writes } = choiceFor(request.purpose);
  // Filters on Linux heed letter case, and recorders write .WAV.
  const spellings = extensions.flatMap((extension) => (writes ? extension : [extension, extension.toUpperCase()]));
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
    return canceled ? [] : [access.grant(withEnding(filePath, request.name), 'write')];
  }
  const { canceled, filePaths } = await dialog.showOpenDialog(window, { ...options, properties: PROPERTIES[mode] });
  return canceled ? [] : filePaths.map((path) => access.grant(path, writes ? 'write' : 'read'));
}
