// Unsaved work is copied to a folder named after the running process. One whose process has gone can be recovered.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { isRunning, writeAtomically } from './atomic-write.js';
import { readProject, writeProject } from './project-file.js';
import { EMPTY_PROJECT, type Project, type SavedProject } from './project.js';

/** Edits are small and frequent, and results large and rare, so each has its own file. */
const EDITS = 'edits.pipit';
const RESULTS = 'results.pipit';
const NOTE = 'note.json';

const noteSchema = z.object({ title: z.string(), path: z.string().optional(), calls: z.int(), time: z.number() });

export interface Recoverable extends z.infer<typeof noteSchema> {
  readonly id: string;
}

export interface RecoveryCopy {
  readonly folder: string;
  readonly note: z.infer<typeof noteSchema>;
  readonly project: Project;
  /** Left out when the folder has them already. */
  readonly bulk?: Omit<SavedProject, 'project'>;
}

export function recoveryFolder(stateFolder: string, id: string): string {
  return join(stateFolder, 'recovery', id);
}

export async function writeRecovery({ folder, note, project, bulk }: RecoveryCopy): Promise<void> {
  await mkdir(folder, { recursive: true });
  await writeProject(join(folder, EDITS), { project, clips: [] });
  await writeAtomically(join(folder, NOTE), [JSON.stringify(note)]);
  if (bulk) await writeProject(join(folder, RESULTS), { ...bulk, project: EMPTY_PROJECT });
}

export function readRecovery(folder: string): SavedProject {
  const edits = readProject(join(folder, EDITS));
  return existsSync(join(folder, RESULTS)) ? { ...readProject(join(folder, RESULTS)), project: edits.project } : edits;
}

export async function removeRecovery(folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true });
}

/** Newest first. `ownId` is this process's copy; any other with its process id is from an earlier run. */
export function listRecoverable(stateFolder: string, ownId: string): Recoverable[] {
  const root = recoveryFolder(stateFolder, '');
  const found = (existsSync(root) ? readdirSync(root) : []).flatMap((id) => {
    const owner = Number.parseInt(id);
    if (id === ownId || (owner !== process.pid && isRunning(owner))) return [];
    try {
      return { id, ...noteSchema.parse(JSON.parse(readFileSync(join(root, id, NOTE), 'utf8'))) };
    } catch {
      return [];
    }
  });
  return found.sort((a, b) => b.time - a.time);
}
