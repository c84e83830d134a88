import { existsSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { ZodError } from 'zod';
import type { Shelf } from '../core/shelf.js';
import type { Context } from '../core/tasks.js';
import { damaged, readContainer, writeContainer } from './container.js';
import type { SavedProject } from './project.js';
import { fileSchema } from './stored/project-schema.js';
import { restoreResults, storeResults } from './stored/results.js';
import { resultsSchema, type StoredResults } from './stored/results-schema.js';
import { fromVersion1 } from './stored/version-1.js';
import { fromVersion2 } from './stored/version-2.js';

export async function writeProject(path: string, { project, results, clips }: SavedProject): Promise<void> {
  const fromHere = (target: string): string => relative(dirname(path), target).split(sep).join('/');
  const relativePaths = project.recordings.map((one) => fromHere(one.path));
  await writeContainer(path, { project, results: results && storeResults(results), clips, relativePaths });
}

type Stored = Omit<SavedProject, 'results'> & {
  readonly results?: StoredResults;
  readonly relativePaths: readonly string[];
};

/** The fields whose arrays are the calls' sound. */
const SOUND = ['original', 'denoised'];

function readStored(path: string, shelf: Shelf | undefined): Stored {
  const { version, content } = readContainer(path, shelf && { shelf, fields: SOUND });
  try {
    const { results } = fileSchema.parse(content);
    // The user's own work is taken as it is, so that nothing of it can be lost in passing.
    const stored = content as Stored;
    if (results === undefined) return stored;
    const second = version === 1 ? fromVersion1(results, stored.project) : results;
    return { ...stored, results: resultsSchema.parse(version <= 2 ? fromVersion2(second) : results) };
  } catch (error) {
    if (!(error instanceof ZodError)) throw error;
    const [{ path: place, message }] = error.issues;
    throw damaged(path, `at ${place.join('.') || 'the top'}: ${message}`);
  }
}

export async function readProject(path: string, context: Context): Promise<SavedProject> {
  const { project, results, clips, relativePaths } = readStored(path, context.shelf);
  const recordings = project.recordings.map((recording, index) => {
    const nearby = resolve(dirname(path), relativePaths[index] ?? recording.path);
    return !existsSync(recording.path) && existsSync(nearby) ? { ...recording, path: nearby } : recording;
  });
  return { project: { ...project, recordings }, results: results && (await restoreResults(results, context)), clips };
}
