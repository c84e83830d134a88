// The hidden folder in which an export is built. Its name says whose it is, so that a later run can clear it up.
import { createHash, randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename } from 'node:path';
import { codeOf } from '../core/errors.js';

export const WORK_PREFIX = '.pipit-partial-';

const thisMachine = (): string => createHash('sha256').update(hostname()).digest('hex').slice(0, 8);

export const newWorkName = (): string =>
  `${WORK_PREFIX}${thisMachine()}-${process.pid}-${randomBytes(6).toString('hex')}`;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Of a process on another machine, or one whose number may have been used again, only its last change is known. */
export function ownerOf(work: string): { owner: 'us' | 'gone' | 'other'; idleSeconds: number } {
  const [machine, pid] = basename(work).slice(WORK_PREFIX.length).split('-');
  const idleSeconds = (Date.now() - (statSync(work, { throwIfNoEntry: false })?.mtimeMs ?? 0)) / 1000;
  if (!/^[1-9]\d*$/.test(pid ?? '')) return { owner: 'gone', idleSeconds };
  if (machine !== thisMachine()) return { owner: 'other', idleSeconds };
  // In a container, each run has the same number.
  if (Number(pid) === process.pid) return { owner: idleSeconds > process.uptime() ? 'gone' : 'us', idleSeconds };
  return { owner: isRunning(Number(pid)) ? 'other' : 'gone', idleSeconds };
}
