import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { InputError } from '../../core/errors.js';
import { apiRoutes } from '../routes.js';
import type { Session } from '../session.js';
import { guardLoopback } from './loopback.js';
import { createHandler } from './pages.js';
import { pickerRoutes } from './picker.js';

export interface Server {
  readonly address: string;
  close(): void;
}

/** Serves the app on loopback. Port 0 takes any that is free. */
export async function listen(session: Session, rendererFolder: string, port: number): Promise<Server> {
  const token = randomBytes(18).toString('hex');
  const handler = guardLoopback(token, createHandler(rendererFolder, apiRoutes(session), pickerRoutes(session)));
  // A large recording dropped through a slow tunnel may take longer than any limit on a request would allow.
  const server = createServer({ requestTimeout: 0 }, getRequestListener(handler, { overrideGlobalObjects: false }));
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = { EADDRINUSE: 'is in use', EACCES: 'is not open to this user' }[error.code ?? ''];
    throw cause ? new InputError(`Port ${port} ${cause}. Choose another with --port, or leave that out.`) : error;
  });
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    close: () => server.close().closeAllConnections(),
  };
}
