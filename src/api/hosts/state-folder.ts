import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where both hosts keep the recent list, recovery copies and the demo. It is Electron's own folder for the app. */
export function stateFolder(): string {
  const { PIPIT_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (PIPIT_HOME) return resolve(PIPIT_HOME);
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Pipit');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Pipit');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'Pipit');
}
