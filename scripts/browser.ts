// Shared by the browser tests and the scripts that drive the app.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const CHROMIUM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
export const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

/** The Chromium that PIPIT_CHROMIUM names, or else one on PATH. Nothing means Playwright's own. */
export function systemChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = CHROMIUM_NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.PIPIT_CHROMIUM || candidates.find((path) => existsSync(path));
}

export interface Served {
  readonly address: string;
  readonly pid: number | undefined;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

async function stop(child: ChildProcess, signal: NodeJS.Signals): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, 'exit');
}

/** Starts the built `pipit serve` in `folder`, with its own state there too. */
export const servePipit = (folder: string, ...args: string[]): Promise<Served> => servePipitFrom(CLI, folder, ...args);

export async function servePipitFrom(cli: string, folder: string, ...args: string[]): Promise<Served> {
  const env = { ...process.env, PIPIT_HOME: join(folder, '.state') };
  const child = spawn(process.execPath, [cli, 'serve', ...args], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  for await (const address of createInterface(child.stdout))
    return { address, pid: child.pid, stop: (signal = 'SIGKILL') => stop(child, signal) };
  throw new Error('pipit serve ended without printing its address.');
}
