import { access, readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { openAudio } from '../audio/open.js';
import type { Recording } from '../collection/collection.js';
import { mapConcurrently, type Context } from '../core/tasks.js';

/** A path's steps from the file upwards, as any system would have written them. */
const stepsUp = (path: string): string[] => path.normalize().toLowerCase().split(/[\\/]/).reverse();

export async function missingRecordings(recordings: readonly Recording[]): Promise<string[]> {
  const isMissing = ({ path }: Recording): Promise<boolean> =>
    access(path).then(
      () => false,
      () => true,
    );
  const missing = await Promise.all(recordings.map(isMissing));
  return recordings.filter((_, index) => missing[index]).map(({ name }) => name);
}

async function* filesUnder(folder: string): AsyncGenerator<string> {
  for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
    if (entry.isDirectory()) yield* filesUnder(join(folder, entry.name));
    else yield join(folder, entry.name);
  }
}

async function hasSameShape(path: string, { info }: Recording): Promise<boolean> {
  const reader = await openAudio(path).catch(() => undefined);
  await reader?.close();
  return (['sampleRate', 'channels', 'frames'] as const).every((field) => reader?.info[field] === info[field]);
}

/**
 * Recorders at different sites write files of one name and length, so the folders above must tell them apart.
 * Gives how many steps agree, or nothing where two files agree equally well.
 */
async function bestMatch(
  recording: Recording,
  candidates: readonly string[],
): Promise<{ name: string; path: string; agreement: number } | undefined> {
  const wanted = stepsUp(recording.path);
  const matches = [];
  for (const path of candidates) {
    const differs = stepsUp(path).findIndex((step, index) => step !== wanted[index]);
    const agreement = differs < 0 ? wanted.length : differs;
    if (await hasSameShape(path, recording)) matches.push({ name: recording.name, path, agreement });
  }
  matches.sort((a, b) => b.agreement - a.agreement);
  return matches[0]?.agreement === matches[1]?.agreement ? undefined : matches[0];
}

/** Looks under `folder` for recordings that have moved. Gives the new path of each that it finds, by name. */
export async function findMoved(
  recordings: readonly Recording[],
  folder: string,
  context: Context,
): Promise<Map<string, string>> {
  const candidates = new Map(recordings.map(({ path }) => [stepsUp(path)[0], [] as string[]]));
  for await (const path of filesUnder(folder)) candidates.get(stepsUp(basename(path))[0])?.push(path);
  const search = (one: Recording): ReturnType<typeof bestMatch> =>
    bestMatch(one, candidates.get(stepsUp(one.path)[0]) ?? []);
  const matches = (await mapConcurrently(recordings, search, context, 'Checking files')).filter((match) => !!match);
  const unrivalled = matches.filter(
    (match) =>
      !matches.some((other) => other !== match && other.path === match.path && other.agreement >= match.agreement),
  );
  return new Map(unrivalled.map(({ name, path }) => [name, path]));
}
