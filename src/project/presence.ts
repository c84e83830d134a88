// Tells whether the launch of Pipit with an id is still running. Its process id cannot, since ids are used again, above
// all after a restart. So each launch holds a local pipe named after it, which the system closes however it ends.
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

function pipeOf(id: string): string {
  if (process.platform === 'win32') return `\\\\.\\pipe\\pipit-${id}`;
  return process.platform === 'linux' ? `\0pipit-${id}` : join(tmpdir(), `pipit-${id}`);
}

/** Nothing is read from the pipe. Gives the function that lets go of it. */
export function announce(id: string): () => void {
  const server = createServer((socket) => socket.destroy());
  // Without the pipe, the worst that happens is that another launch offers this one's work early.
  server.on('error', () => undefined);
  server.listen(pipeOf(id)).unref();
  return () => void server.close();
}

export function isPresent(id: string): Promise<boolean> {
  return new Promise((answer) => {
    const socket = connect(pipeOf(id), () => (socket.destroy(), answer(true)));
    socket.on('error', () => answer(false));
  });
}
