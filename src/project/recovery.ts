// Unsaved work is copied to a folder named after the launch. One whose launch has ended can be recovered.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { makeFolder } from '../core/files.js';
import type { Context } from '../core/tasks.js';
import { writeAtomically } from './atomic-write.js';
import { isPresent } from './presence.js';
import { EMPTY_PROJECT, type Project, type SavedProject } from './project.js';
import { readProject, writeProject } from './project-file.js';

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
  makeFolder(folder);
  await writeProject(join(folder, EDITS), { project, clips: [] });
  await writeAtomically(join(folder, NOTE), [JSON.stringify(note)]);
  if (bulk) await writeProject(join(folder, RESULTS), { ...bulk, project: EMPTY_PROJECT });
}

export async function readRecovery(folder: string, context: Context): Promise<SavedProject> {
  const edits = await readProject(join(folder, EDITS), context);
  if (!existsSync(join(folder, RESULTS))) return edits;
  return { ...(await readProject(join(folder, RESULTS), context)), project: edits.project };
}

export async function removeRecovery(folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** Newest first. `ownId` is this launch's copy; any other with its process id is from an earlier one. */
export async function listRecoverable(stateFolder: string, ownId: string): Promise<Recoverable[]> {
  const root = recoveryFolder(stateFolder, '');
  const found: Recoverable[] = [];
  for (const id of existsSync(root) ? readdirSync(root) : []) {
    try {
      const note = noteSchema.parse(JSON.parse(readFileSync(join(root, id, NOTE), 'utf8')));
      if (id !== ownId && (Number.parseInt(id) === process.pid || !(await isPresent(id)))) found.push({ id, ...note });
    } catch {
      // A folder without a note holds nothing yet.
    }
  }
  return found.sort((a, b) => b.time - a.time);
}
