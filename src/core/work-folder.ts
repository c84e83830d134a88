// Folders that last only as long as some work. Their names say whose they are, so that a later run can clear them up.
import { createHash, randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, join } from 'node:path';
import { codeOf } from './errors.js';
import { SHELVED_FROM_SAMPLES, type Shelf } from './shelf.js';

/** Of the hidden folder in which an export is built, and of one that holds shelved sound. */
export const WORK_PREFIX = '.pipit-partial-';
const SHELF_PREFIX = 'pipit-sound-';
/** In full, since a user's own folder could begin the same way. */
const SHELF_NAME = /^pipit-sound-[\da-f]{8}-\d+-[\da-f]{12}$/;

const thisMachine = (): string => createHash('sha256').update(hostname()).digest('hex').slice(0, 8);

export const newWorkName = (prefix: string = WORK_PREFIX): string =>
  `${prefix}${thisMachine()}-${process.pid}-${randomBytes(6).toString('hex')}`;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Of a process on another machine, or one whose number may have been used again, only its last change is known. */
export function ownerOf(
  work: string,
  prefix: string = WORK_PREFIX,
): { owner: 'us' | 'gone' | 'other'; idleSeconds: number } {
  const [machine, pid] = basename(work).slice(prefix.length).split('-');
  const idleSeconds = (Date.now() - (statSync(work, { throwIfNoEntry: false })?.mtimeMs ?? 0)) / 1000;
  if (!/^[1-9]\d*$/.test(pid ?? '')) return { owner: 'gone', idleSeconds };
  if (machine !== thisMachine()) return { owner: 'other', idleSeconds };
  // In a container, each run has the same number.
  if (Number(pid) === process.pid) return { owner: idleSeconds > process.uptime() ? 'gone' : 'us', idleSeconds };
  return { owner: isRunning(Number(pid)) ? 'other' : 'gone', idleSeconds };
}

/** What cannot be removed now is left for a later run. */
export const removeQuietly = (folder: string): Promise<void> =>
  rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);

/** A shelf that is yet to be made within `parent`. Those that stopped runs left there are cleared away meanwhile. */
export function newShelfIn(parent: string, fromSamples: number = SHELVED_FROM_SAMPLES): Shelf {
  const own = newWorkName(SHELF_PREFIX);
  const clear = async (): Promise<void> => {
    for (const name of await readdir(parent))
      if (SHELF_NAME.test(name) && ownerOf(join(parent, name), SHELF_PREFIX).owner === 'gone')
        await removeQuietly(join(parent, name));
  };
  clear().catch(() => undefined);
  return { folder: join(parent, own), fromSamples };
}
