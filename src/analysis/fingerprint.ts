// Tells whether results still fit their collection, and which of their stages a new run can take over.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import type { Collection } from '../collection/collection.js';
import { hashFiles } from '../core/hash.js';
import type { Context } from '../core/tasks.js';
import type { AnalysisSettings, Fingerprint, Overview, PlannedModel } from './analysis.js';
import { REVISIONS } from './common/revisions.js';
import { settingsOfStage, type Stage } from './settings.js';

const digest = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex');

/** Covers what steers an analysis. Labels, covariates and the recordings' places do not. */
export function fingerprintOf(
  { recordings, calls, otherMarks = [] }: Pick<Collection, 'recordings' | 'calls' | 'otherMarks'>,
  settings: AnalysisSettings,
): Fingerprint {
  const byName = new Map(recordings.map((recording) => [recording.name, recording]));
  const used = new Set(calls.map(({ recording }) => recording));
  const boxes = calls.map(({ id, recording, startSeconds, endSeconds, lowHz, highHz, channel }) => {
    const { info, channel: usual } = byName.get(recording) ?? {};
    return [id, recording, info?.sampleRate, info?.frames, channel ?? usual, startSeconds, endSeconds, lowHz, highHz];
  });
  const others = otherMarks
    .filter(({ recording }) => used.has(recording))
    .map(({ recording, startSeconds, endSeconds }) => [recording, startSeconds, endSeconds]);
  // Corrected contours steer nothing but the distance that compares them.
  const drawn =
    settings.distance === 'contour' ? calls.flatMap(({ id, contour }) => (contour ? [id, contour] : [])) : [];
  return { calls: digest([boxes, others, ...drawn]), settings: digest(settingsOfStage(settings, 'synthesis')) };
}

export function settingsAgree(a: AnalysisSettings, b: AnalysisSettings, stage: Stage): boolean {
  return digest(settingsOfStage(a, stage)) === digest(settingsOfStage(b, stage));
}

/** A key covers all that a model depends on, up to its denoised sound. */
export function modelKeys({
  madeFrom,
  recordings,
  settings,
  revisions,
}: Overview): (calls: Pick<PlannedModel, 'members' | 'unsorted'>) => string {
  const sounds = recordings.map(({ sha256 }) => sha256);
  const common = digest([madeFrom.calls, sounds, settingsOfStage(settings, 'denoising'), revisions]);
  return ({ members, unsorted }) => digest([common, members, unsorted]);
}

/**
 * Whether the recordings would give the same sound as they gave `earlier`. One that is away now changes nothing, since
 * the overview holds its calls. One that gave no call then may have been away.
 */
export async function holdsSameSound(earlier: Overview, collection: Collection, context: Context): Promise<boolean> {
  const used = new Set(collection.calls.map((call) => call.recording));
  const present = collection.recordings.filter(({ name, path }) => used.has(name) && existsSync(path));
  const hashesThen = new Map(earlier.recordings.map(({ name, sha256 }) => [name, sha256]));
  // What other methods made, or what was not checked for clipping, is made again where it can be.
  const isOutdated = earlier.revisions.overview !== REVISIONS.overview || earlier.calls[0].clipped === undefined;
  if ((isOutdated && present.length === used.size) || present.some(({ name }) => !hashesThen.has(name))) return false;
  const paths = present.map(({ path }) => path);
  const hashes = await hashFiles(paths, context, 'Checking the recordings').catch(() => []);
  return present.every(({ name }, index) => hashes[index] === hashesThen.get(name));
}

/** Whether a new overview would be the same as `earlier`. */
export async function stillHolds(
  earlier: Overview,
  collection: Collection,
  settings: AnalysisSettings,
  context: Context,
): Promise<boolean> {
  return (
    earlier.madeFrom.calls === fingerprintOf(collection, settings).calls &&
    settingsAgree(earlier.settings, settings, 'overview') &&
    holdsSameSound(earlier, collection, context)
  );
}
