import type { Recording } from '../calls/collection.js';
import { previewDetection } from '../calls/detection/detect.js';
import type { DetectionOptions, Stretch } from '../calls/detection/types.js';
import { defineJob, defineTask } from '../core/tasks.js';
import { gatherClips } from '../project/clips.js';
import { readProject, writeProject } from '../project/project-file.js';
import type { SavedProject } from '../project/project.js';
import { readRecovery, writeRecovery } from '../project/recovery.js';
import { findMoved } from '../project/relink.js';
import { prepareSound } from './media/playback.js';
import { readSpan } from './media/readers.js';
import { computeTile, probeLevels } from './media/tiles.js';

export const tileTask = defineTask('api/tile', computeTile);
export const readSpanTask = defineTask('api/read-span', readSpan);
export const prepareSoundTask = defineTask('api/prepare-sound', prepareSound);

export const levelsTask = defineTask('api/levels', (input: { recording: Recording; windowSamples: number }) =>
  probeLevels(input.recording, input.windowSamples),
);

export const previewTask = defineTask('api/preview', (input: { stretch: Stretch; options: DetectionOptions }) =>
  previewDetection(input.stretch, input.options),
);

export const openProjectJob = defineJob('api/open-project', async (path: string) => readProject(path));

/** Gives the clips that it saved. */
export const saveProjectJob = defineJob(
  'api/save-project',
  async ({ path, content }: { path: string; content: SavedProject }, context) => {
    const clips = await gatherClips(content, context);
    await writeProject(path, { ...content, clips });
    return clips;
  },
);

export const writeRecoveryJob = defineJob('api/write-recovery', writeRecovery);
export const readRecoveryJob = defineJob('api/read-recovery', async (folder: string) => readRecovery(folder));

export const findMovedJob = defineJob(
  'api/find-moved',
  (input: { recordings: readonly Recording[]; folder: string }, context) =>
    findMoved(input.recordings, input.folder, context),
);
