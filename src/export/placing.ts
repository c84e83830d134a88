// Moves a finished export into its folder, so that neither it nor the one before can be lost on the way.
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../core/errors.js';
import { explainMoveError, makeFolder, outlastLock } from '../core/files.js';
import { ownerOf, WORK_PREFIX } from '../core/work-folder.js';

/** Lies beside `new/` and `old/` while files are on the move, so that another thread or a later run can put them back. */
const JOURNAL = 'moves.json';
/** In a work folder that holds a finished export. */
const KEEP = 'keep';

type Move = readonly [from: string, to: string];

/** The files of `replaced` go aside, and those of `added` come in. Each is a path from the work folder's parent. */
interface Plan {
  readonly replaced: readonly string[];
  readonly added: readonly string[];
}

/** The tables and `fit.json` leave first and come last, so that half a result does not pass for a whole one. */
const lateness = (name: string): number => (name === 'fit.json' ? 2 : Number(/^[^/]+\.\w+$/.test(name)));

function movesOf(work: string, { replaced, added }: Plan): Move[] {
  return [
    ...replaced
      .toSorted((a, b) => lateness(b) - lateness(a))
      .map((name): Move => [join(dirname(work), name), join(work, 'old', name)]),
    ...added
      .toSorted((a, b) => lateness(a) - lateness(b))
      .map((name): Move => [join(work, 'new', name), join(dirname(work), name)]),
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

/** Undefined for one that was cut short, when nothing had moved yet, or that reaches outside the folder. */
function planIn(journal: string): Plan | undefined {
  const text = readFileSync(journal, 'utf8');
  try {
    const plan = JSON.parse(text) as Plan;
    return [...plan.replaced, ...plan.added].some((path) => path.split(/[\\/]/).includes('..')) ? undefined : plan;
  } catch {
    return undefined;
  }
}

const changedSince = (folder: string, milliseconds: number): boolean =>
  readdirSync(folder, { withFileTypes: true }).some((entry) =>
    entry.isDirectory()
      ? changedSince(join(folder, entry.name), milliseconds)
      : statSync(join(folder, entry.name)).mtimeMs > milliseconds,
  );

/** Puts back whatever a stopped export had moved. If the user has since worked on its half, that is kept. */
async function clearUp(work: string): Promise<void> {
  const journal = join(work, JOURNAL);
  if (existsSync(journal)) {
    const [plan, began] = [planIn(journal), statSync(journal).mtimeMs];
    if (plan) await undo(work, plan);
    else if (!existsSync(join(work, 'old'))) rmSync(journal);
    if (plan && changedSince(join(work, 'new'), began)) await setAside(work);
  }
  await removeWork(work);
}

async function workFoldersIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.filter((name) => name.startsWith(WORK_PREFIX)).map((name) => join(folder, name));
}

/** Clears up after an export of this process whose thread was stopped. */
export async function removePartialExport(folder: string): Promise<void> {
  for (const work of await workFoldersIn(folder))
    // If this fails, the journal keeps the folder for the next run.
    if (ownerOf(work).owner !== 'other') await clearUp(work).catch(() => undefined);
}

/** Moving files takes seconds, and writing them takes hours at the most. */
const LONGEST_SECONDS = { moving: 120, writing: 2 * 86_400 };

/** Clears up after exports that were killed, and leaves alone any that may still be running. */
export async function recoverKilledExports(folder: string): Promise<void> {
  for (const work of await workFoldersIn(folder)) {
    const { owner, idleSeconds } = ownerOf(work);
    const isMoving = existsSync(join(work, JOURNAL));
    const hasFailed = existsSync(join(work, KEEP));
    if (owner === 'gone' || hasFailed || idleSeconds > LONGEST_SECONDS[isMoving ? 'moving' : 'writing'])
      await clearUp(work);
    else if (isMoving)
      throw new InputError(
        `Another run of Pipit is moving its result into ${folder}. If it was stopped, try again in two minutes.`,
      );
  }
}
