import type { analyseJob } from '../analysis/tasks.js';
import type { Recording } from '../collection/collection.js';
import { defineJob, defineTask } from '../core/tasks.js';
import { previewDetection } from '../detection/detect.js';
import type { DetectionOptions, Stretch } from '../detection/types.js';
import { gatherClips } from '../project/clips.js';
import type { SavedProject } from '../project/project.js';
import { readProject, writeProject } from '../project/project-file.js';
import { readRecovery, writeRecovery } from '../project/recovery.js';
import { findMoved } from '../project/relink.js';
import { shareArrays } from '../project/shared-arrays.js';
import { prepareSound } from './media/playback.js';
import { readSpan } from './media/readers.js';
import { computeTile, probeLevels } from './media/tiles.js';

export const tileTask = defineTask('api/tile', computeTile);
export const readSpanTask = defineTask('api/read-span', readSpan);
export const prepareSoundTask = defineTask('api/prepare-sound', prepareSound);

export const levelsTask = defineTask('api/levels', (input: { recording: Recording; windowSamples: number }) =>
  probeLevels(input.recording, input.windowSamples),
);

export const previewTask = defineTask(
  'api/preview',
  (input: { stretch: Stretch; options: DetectionOptions; sample: readonly Recording[] }) =>
    previewDetection(input.stretch, input.options, input.sample),
);

export const runJob = defineJob('api/run', async (input: Parameters<typeof analyseJob.run>[0], context) => {
  // Loaded here, so that a thread that only draws tiles starts without the whole pipeline.
  const calls = await import('../analysis/tasks.js');
  return shareArrays(await calls.analyseJob.run(input, context));
});

export const openProjectJob = defineJob('api/open-project', async (path: string) => readProject(path));

/** Gives the clips that it saved. */
export const saveProjectJob = defineJob(
  'api/save-project',
  async ({ path, content }: { path: string; content: SavedProject }, context) => {
    const clips = await gatherClips(content, context);
    await writeProject(path, { ...content, clips });
    return shareArrays(clips);
  },
);

export const writeRecoveryJob = defineJob('api/write-recovery', writeRecovery);
export const readRecoveryJob = defineJob('api/read-recovery', async (folder: string) => readRecovery(folder));

export const findMovedJob = defineJob(
  'api/find-moved',
  (input: { recordings: readonly Recording[]; folder: string }, context) =>
    findMoved(input.recordings, input.folder, context),
);
