// A browser has no dialog for the serving machine's files, so `pipit serve` adds these routes in place of one.
import { createWriteStream, existsSync, type Dirent } from 'node:fs';
import { readdir, rm, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import { Hono } from 'hono';
import { z } from 'zod';
import { explainFileError, InputError, messageOf } from '../../core/errors.js';
import { makeFolder } from '../../core/files.js';
import { choiceFor, hasExtension, PURPOSES, withEnding, type Choice } from '../choices.js';
import { valid } from '../http.js';
import type { Session } from '../session.js';

export interface Listing {
  readonly choice: Choice;
  readonly folder: string;
  readonly parent?: string;
  readonly home: string;
  readonly entries: readonly { readonly name: string; readonly path: string; readonly isFolder: boolean }[];
  readonly failure?: string;
}

const purpose = z.enum(PURPOSES);
const plainName = z.string().regex(/^(?!\.\.?$)[^/\\\0]+$/, 'a name cannot be empty or hold a slash');
const expand = (path: string): string => resolve(path.replace(/^~(?=$|[\\/])/, homedir()));
const isFolder = (path: string): Promise<boolean | undefined> =>
  stat(path).then(
    (entry) => entry.isDirectory(),
    () => undefined,
  );

/** Shows folders, and only the kinds of file that the choice is for. A file's path lists the folder it is in. */
async function list(path: string, choice: Choice): Promise<Listing> {
  const folder = (await isFolder(path)) === false ? dirname(path) : path;
  const place = { choice, folder, parent: dirname(folder) === folder ? undefined : dirname(folder), home: homedir() };
  const describe = async (entry: Dirent): Promise<Listing['entries'][number]> => {
    const full = join(folder, entry.name);
    return {
      name: entry.name,
      path: full,
      isFolder: entry.isSymbolicLink() ? !!(await isFolder(full)) : entry.isDirectory(),
    };
  };
  try {
    const visible = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !name.startsWith('.'));
    const { compare } = new Intl.Collator('en', { numeric: true });
    const entries = (await Promise.all(visible.map(describe)))
      .filter((entry) => entry.isFolder || hasExtension(entry.name, choice.extensions))
      .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || compare(a.name, b.name));
    return { ...place, entries };
  } catch (error) {
    return { ...place, entries: [], failure: messageOf(explainFileError(folder, error)) };
  }
}

async function checkChoice(path: string, { mode, extensions, writes }: Choice): Promise<void> {
  const folder = await isFolder(path);
  if (folder === undefined && !writes) throw new InputError(`${path}: there is no such file or folder.`);
  if (mode === 'folder' ? folder === false : folder)
    throw new InputError(`${path} is not a ${mode === 'folder' ? 'folder' : 'file'}.`);
  if (mode !== 'folder' && !hasExtension(path, extensions))
    throw new InputError(`${basename(path)} should end in ${extensions.map((end) => `.${end}`).join(', ')}.`);
}

async function receive(path: string, body: Request['body']): Promise<void> {
  try {
    makeFolder(dirname(path));
    const source = body ? Readable.fromWeb(body as ReadableStream) : Readable.from([]);
    await pipeline(source, createWriteStream(path));
  } catch (error) {
    await rm(path, { force: true }).catch(() => undefined);
    throw explainFileError(basename(path), error);
  }
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function pickerRoutes({ access, stateFolder }: Session) {
  const choosing = z.object({
    purpose,
    paths: z.array(z.string()).min(1),
    name: plainName.optional(),
    suggested: z.string().optional(),
  });
  const steps = z
    .string()
    .transform((path) => path.split('/'))
    .pipe(z.array(plainName));
  return new Hono()
    .get('/picker', valid('query', z.object({ purpose, folder: z.string() })), async (c) => {
      const query = c.req.valid('query');
      return c.json(await list(expand(query.folder), choiceFor(query.purpose)));
    })
    .post('/picker', valid('json', choosing), async (c) => {
      const request = c.req.valid('json');
      const choice = choiceFor(request.purpose);
      const name = request.name ? withEnding(request.name, request.suggested ?? '', choice) : '';
      const paths = request.paths.map((path) => join(expand(path), name));
      for (const path of paths) await checkChoice(path, choice);
      const right = choice.writes ? 'write' : 'read';
      return c.json({ paths: paths.map((path) => access.grant(path, right)), exists: existsSync(paths[0]) });
    })
    .put('/dropped', valid('query', z.object({ drop: z.uuid(), path: steps })), async (c) => {
      // A browser tells nothing of where a dropped file lives, so Pipit keeps a copy.
      const { drop, path } = c.req.valid('query');
      const folder = join(stateFolder, 'dropped', drop);
      await receive(join(folder, ...path), c.req.raw.body);
      return c.json({ path: access.grant(join(folder, path[0]), 'read') });
    });
}

export type PickerApi = ReturnType<typeof pickerRoutes>;
