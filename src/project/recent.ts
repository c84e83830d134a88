import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { makeFolder } from '../core/files.js';
import { writeAtomically } from './atomic-write.js';

const MOST_RECENT = 8;
const FILE_NAME = 'recent.json';

/** Projects that were opened or saved lately and are still there, newest first. */
export function recentProjects(stateFolder: string): string[] {
  try {
    const paths = z.array(z.string()).parse(JSON.parse(readFileSync(join(stateFolder, FILE_NAME), 'utf8')));
    return paths.filter((path) => existsSync(path));
  } catch {
    return [];
  }
}

export async function rememberProject(stateFolder: string, path: string): Promise<void> {
  const paths = [...new Set([path, ...recentProjects(stateFolder)])].slice(0, MOST_RECENT);
  makeFolder(stateFolder);
  await writeAtomically(join(stateFolder, FILE_NAME), [JSON.stringify(paths)]);
}
