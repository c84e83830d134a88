// Moves a finished export into its folder, so that neither it nor the one before can be lost on the way.
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { explainMoveError, makeFolder, outlastLock } from '../core/files.js';

/** The hidden folder in which an export is built. It has `new/`, and `old/` for the files that are replaced. */
export const WORK_PREFIX = '.pipit-partial-';
/** In the work folder while files are on the move, so that another thread can put them back. */
const JOURNAL = 'moves.json';
/** In a work folder that holds a finished export. */
const KEEP = 'keep';

type Move = readonly [from: string, to: string];

/** The files of `replaced` go aside, and those of `added` come in. Each is a path from the work folder's parent. */
interface Plan {
  readonly replaced: readonly string[];
  readonly added: readonly string[];
}

function movesOf(work: string, { replaced, added }: Plan): Move[] {
  return [
    ...replaced.map((name): Move => [join(dirname(work), name), join(work, 'old', name)]),
    ...added.map((name): Move => [join(work, 'new', name), join(dirname(work), name)]),
  ];
}

async function undo(work: string, plan: Plan): Promise<void> {
  for (const [from, to] of movesOf(work, plan).reverse())
    if (!existsSync(from) && existsSync(to)) await outlastLock(() => renameSync(to, from));
  await outlastLock(() => rmSync(join(work, JOURNAL)));
}

/** Does every move, or none. */
export async function place(work: string, plan: Plan): Promise<void> {
  writeFileSync(join(work, JOURNAL), JSON.stringify(plan));
  for (const [from, to] of movesOf(work, plan)) {
    try {
      makeFolder(dirname(to));
      await outlastLock(() => renameSync(from, to));
    } catch (error) {
      // If this fails too, the journal stays, and with it the work folder.
      await undo(work, plan).catch(() => undefined);
      throw explainMoveError(from.startsWith(work) ? to : from, error);
    }
  }
  await outlastLock(() => rmSync(join(work, JOURNAL))).catch(() => undefined);
}

/** Keeps a finished export that could not take its place, and gives the folder that it is in. */
export async function setAside(work: string): Promise<string> {
  const finished = join(work, 'new');
  let copy = 1;
  while (existsSync(join(dirname(work), `pipit-unplaced-${copy}`))) copy++;
  const visible = join(dirname(work), `pipit-unplaced-${copy}`);
  // An empty folder takes no room on a disk that is full.
  makeFolder(join(work, KEEP));
  if (existsSync(join(work, JOURNAL))) return finished;
  try {
    await outlastLock(() => renameSync(finished, visible));
  } catch {
    return finished;
  }
  await rm(join(work, KEEP), { recursive: true }).catch(() => undefined);
  return visible;
}

/** Removes a work folder, unless it holds the only copy of something. Failing to is no failure of the export. */
export async function removeWork(work: string): Promise<void> {
  if ([JOURNAL, KEEP].some((name) => existsSync(join(work, name)))) return;
  await rm(work, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
}

/** Clears up after an export whose thread was stopped, and puts back whatever it had moved. */
export async function removePartialExport(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const work = join(folder, name);
    if (!name.startsWith(WORK_PREFIX) || existsSync(join(work, KEEP))) continue;
    try {
      const plan = JSON.parse(readFileSync(join(work, JOURNAL), 'utf8')) as Plan;
      if (![...plan.replaced, ...plan.added].some((path) => path.split(/[\\/]/).includes('..'))) await undo(work, plan);
    } catch {
      // Either no move had begun, or the journal now keeps the folder.
    }
    await removeWork(work);
  }
}
