import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { getMimeType } from 'hono/utils/mime';
import { InputError } from '../../core/errors.js';

const HEADERS = {
  // Inline styles are allowed because the waveform and the charts bring their own. Inline scripts are not.
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; " +
    "font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

/** The built renderer is one flat folder, so a name with a separator or a leading dot is never one of its files. */
const FILE_NAME = /^\w[\w.-]*$/;

/** The one handler that both hosts mount: the renderer's files, and each set of routes under /api. */
export function createHandler(
  rendererFolder: string,
  ...routes: readonly Hono[]
): (request: Request) => Promise<Response> {
  const app = new Hono().use(async (c, next) => {
    await next();
    for (const [name, value] of Object.entries(HEADERS)) c.header(name, value);
  });
  for (const set of routes) app.route('/api', set);
  app.get('/*', async (c) => {
    const name = c.req.path.slice(1) || 'index.html';
    const bytes = FILE_NAME.test(name) && (await readFile(join(rendererFolder, name)).catch(() => undefined));
    if (!bytes) return c.notFound();
    return c.body(new Uint8Array(bytes), 200, { 'Content-Type': getMimeType(name) ?? 'application/octet-stream' });
  });
  app.onError((error, c) => {
    const status = error instanceof HTTPException ? error.status : error instanceof InputError ? 400 : 500;
    return c.json({ message: error.message }, status);
  });
  return async (request) => app.fetch(request);
}
