import { existsSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { damaged, readContainer, writeContainer } from './container.js';
import type { SavedProject } from './project.js';
import { savedProjectSchema } from './schema.js';

interface Stored extends SavedProject {
  /** From the file's folder to each recording, for when the two are moved together. */
  readonly relativePaths: readonly string[];
}

export async function writeProject(path: string, saved: SavedProject): Promise<void> {
  const fromHere = (target: string): string => relative(dirname(path), target).split(sep).join('/');
  const stored: Stored = { ...saved, relativePaths: saved.project.recordings.map((one) => fromHere(one.path)) };
  await writeContainer(path, stored);
}

export function readProject(path: string): SavedProject {
  const content = readContainer(path);
  if (!savedProjectSchema.safeParse(content).success) throw damaged(path);
  const { project, results, clips, relativePaths } = content as Stored;
  const recordings = project.recordings.map((recording, index) => {
    const nearby = resolve(dirname(path), relativePaths[index] ?? recording.path);
    return !existsSync(recording.path) && existsSync(nearby) ? { ...recording, path: nearby } : recording;
  });
  return { project: { ...project, recordings }, results, clips };
}
