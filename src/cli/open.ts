import { execFile, spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Command } from 'commander';
import { serve } from './serve.js';

const DOWNLOAD_MILLISECONDS = 300_000;
/** Electron that fails later than this did start, so a browser is no remedy. */
const START_MILLISECONDS = 20_000;

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  return ['darwin', 'win32'].includes(process.platform) ? !SSH_CONNECTION : Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/** Electron's package is read rather than imported, because importing it prints a stack trace when it cannot download. */
async function findElectron(): Promise<string> {
  if (process.env.PIPIT_ELECTRON) return process.env.PIPIT_ELECTRON;
  let folder: string;
  try {
    folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    throw new Error('Electron is not installed');
  }
  const pathFile = join(folder, 'path.txt');
  if (!existsSync(pathFile)) {
    if (process.stderr.isTTY) console.error('pipit: downloading Electron, which is needed only once.');
    await promisify(execFile)(process.execPath, [join(folder, 'install.js')], { timeout: DOWNLOAD_MILLISECONDS }).catch(
      () => {
        throw new Error('Electron could not be downloaded');
      },
    );
  }
  return join(folder, 'dist', readFileSync(pathFile, 'utf8').trim());
}

/** Settles when the app is closed. Rejects, with the reason, if it never started. */
async function runElectron(project: string | undefined): Promise<void> {
  const main = fileURLToPath(new URL('electron.cjs', import.meta.url));
  const child = spawn(await findElectron(), project ? [main, resolve(project)] : [main], {
    stdio: ['ignore', 'inherit', 'pipe'],
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  const startedAt = Date.now();
  let log = '';
  child.stderr.on('data', (chunk) => (log = (log + String(chunk)).slice(-2000)));
  await new Promise<void>((done, fail) => {
    child.on('error', (error) => fail(new Error(`Electron could not start (${error.message})`)));
    child.on('close', (code, signal) => {
      const stoppedByUser = signal === 'SIGINT' || signal === 'SIGTERM';
      if (code === 0 || stoppedByUser) return done();
      const cause =
        log
          .trim()
          .split('\n')
          .at(-1)
          ?.replace(/^\[.*?\]\s*/, '') || `exit ${code ?? signal}`;
      if (Date.now() - startedAt < START_MILLISECONDS) return fail(new Error(`Electron could not start (${cause})`));
      console.error(
        `pipit: the window closed unexpectedly (${cause}). Unsaved work will be offered at the next start.`,
      );
      process.exitCode = 1;
      done();
    });
  });
}

function openBrowser(address: string): void {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [command, ...args] = process.env.BROWSER ? [process.env.BROWSER] : (openers[process.platform] ?? ['xdg-open']);
  spawn(command, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('pipit: no browser could be started. Open that address in one.'))
    .unref();
}

async function open(project: string | undefined): Promise<void> {
  if (!hasDisplay()) {
    await serve(project, {});
    console.error('pipit: there is no display for a window. Open that address in a browser; Ctrl-C stops Pipit.');
    return;
  }
  await runElectron(project).catch(async (error: Error) => {
    console.error(`pipit: ${error.message}, so Pipit opens in your browser. Ctrl-C stops it.`);
    openBrowser(await serve(project, {}));
  });
}

export function addOpenCommand(program: Command): void {
  program
    .command('open', { isDefault: true })
    .description('open the app: in its own window where Electron can start, else in the browser')
    .argument('[PROJECT]', 'a .pipit file to open')
    .allowExcessArguments()
    .allowUnknownOption()
    .action(async (project: string | undefined, _options: object, command: Command) => {
      // Being the default, this is also where a mistyped command ends up.
      const stray = command.args.find((arg, index) => index > 0 || !/\.pipit$/i.test(arg));
      if (stray !== undefined)
        program.error(`error: unknown ${stray.startsWith('-') ? 'option' : 'command'} '${stray}'`);
      await open(project);
    });
}
