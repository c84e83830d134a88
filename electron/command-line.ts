// Makes the command line that an installer holds reachable as `pipit`, in a folder that needs no administrator.
import { existsSync, lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { cp, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import { explainFileError, InputError, messageOf } from '../src/core/errors.js';
import { makeFolder } from '../src/core/files.js';

/** Tells a launcher of Pipit's own, which may be replaced, from anything else of that name. */
const MARK = 'Written by the Pipit app.';

const packed = (): string => join(process.resourcesPath, 'command-line');

/** From a clone there is none, and npm provides the command. */
export const hasCommandLine = (): boolean => Boolean(process.resourcesPath) && existsSync(packed());

const quoted = (text: string): string => `'${text.replaceAll("'", String.raw`'\''`)}'`;

/** Windows has WindowsApps on every user's PATH. Its batch files garble accents, so the user's folder is not spelled out. */
function windowsLauncher(): { path: string; text: string } {
  const local = process.env.LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local');
  const folder = packed().startsWith(local) ? `%LOCALAPPDATA%${packed().slice(local.length)}` : packed();
  return {
    path: join(local, 'Microsoft', 'WindowsApps', 'pipit.cmd'),
    text: `@rem ${MARK}\r\n@"${folder}\\pipit.cmd" %*\r\n`,
  };
}

/** An AppImage's files are there only while it runs, so those are copied out. */
async function shellLauncher(stateFolder: string): Promise<{ path: string; text: string }> {
  const { APPIMAGE, HOME = homedir() } = process.env;
  const copy = join(stateFolder, 'command-line');
  if (APPIMAGE) {
    await rm(copy, { recursive: true, force: true });
    await cp(packed(), copy, { recursive: true });
  }
  const command = APPIMAGE
    ? `PIPIT_ELECTRON=${quoted(APPIMAGE)} exec ${quoted(join(copy, 'node'))} ${quoted(join(copy, 'dist/cli.js'))}`
    : `exec ${quoted(join(packed(), 'pipit'))}`;
  return { path: join(HOME, '.local', 'bin', 'pipit'), text: `#!/bin/sh\n# ${MARK}\n${command} "$@"\n` };
}

async function install(stateFolder: string): Promise<string> {
  const { path, text } = process.platform === 'win32' ? windowsLauncher() : await shellLauncher(stateFolder);
  try {
    const there = lstatSync(path, { throwIfNoEntry: false });
    if (there && !(there.isFile() && readFileSync(path, 'utf8').includes(MARK)))
      throw new InputError(`${path} is already there, perhaps from npm. Use that one, or remove it and try again.`);
    makeFolder(dirname(path));
    writeFileSync(path, text, { mode: 0o755 });
  } catch (error) {
    throw explainFileError(path, error);
  }
  return path;
}

export async function installCommandLine(window: BrowserWindow, stateFolder: string): Promise<void> {
  try {
    const path = await install(stateFolder);
    const isFound = (process.env.PATH ?? '').split(delimiter).some((folder) => join(folder, '.') === dirname(path));
    const detail = `In a new terminal, type:\n${isFound ? 'pipit' : `"${path}"`} --help\n\nA script, or R’s system2, can call it as:\n${path}`;
    await dialog.showMessageBox(window, { type: 'info', message: 'The command line is installed.', detail });
  } catch (error) {
    dialog.showErrorBox('The command line was not installed', messageOf(error));
  }
}
