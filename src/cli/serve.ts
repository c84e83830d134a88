import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { InputError } from '../core/errors.js';
import { threadsOption, wholeNumber } from './options.js';

interface ServeOptions {
  readonly port?: number;
  readonly threads?: number;
}

/** Serves the app until the process is told to stop, and gives its address. */
export async function serve(project: string | undefined, { port = 0, threads }: ServeOptions): Promise<string> {
  const [{ Session }, { listen }, { stateFolder }, { withFaultsLogged }, { createJobRunner }, { createPool }] =
    await Promise.all([
      import('../api/session.js'),
      import('../api/hosts/server.js'),
      import('../api/hosts/state-folder.js'),
      import('../api/hosts/faults.js'),
      import('../../workers/jobs.js'),
      import('../../workers/pool.js'),
    ]);
  const session = new Session({
    stateFolder: stateFolder(),
    createJobRunner: () => withFaultsLogged(createJobRunner(threads), stateFolder()),
    createPool: (size) => withFaultsLogged(createPool(size), stateFolder()),
  });
  const opened = project === undefined ? undefined : await session.open(resolve(project)).ended;
  if (opened?.state === 'failed') throw new InputError(opened.message);
  const server = await listen(session, fileURLToPath(new URL('renderer', import.meta.url)), port);
  const stop = (): void => {
    server.close();
    if (session.workspace.unsaved) console.error('pipit: your unsaved work will be offered when Pipit next starts.');
    void session.close();
  };
  process.once('SIGINT', stop).once('SIGTERM', stop);
  console.log(server.address);
  return server.address;
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the app on this computer for a browser, and print its address')
    .argument('[PROJECT]', 'a .pipit file to open')
    .option('--port <N>', 'the port (default: any that is free)', wholeNumber(0, 65535))
    .addOption(threadsOption())
    .action(async (project: string | undefined, options: ServeOptions) => void (await serve(project, options)));
}
