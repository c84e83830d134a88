// The app's work on results. It has a module of its own, so that a thread that only draws tiles need not load it.
import { advanceModel, beginAnalysis } from '../analysis/analyse.js';
import type { AnalysisSettings, PartialModel, Results } from '../analysis/analysis.js';
import type { Collection } from '../collection/collection.js';
import { defineJob } from '../core/tasks.js';
import { gatherClips } from '../project/clips.js';
import type { SavedProject } from '../project/project.js';
import { readProject, writeProject } from '../project/project-file.js';
import { readRecovery, writeRecovery } from '../project/recovery.js';
import { shareArrays } from '../project/shared-arrays.js';

export const beginJob = defineJob(
  'app/begin',
  async (input: { collection: Collection; settings: AnalysisSettings; earlier?: Results }, context) =>
    shareArrays(await beginAnalysis(input.collection, input.settings, context, input.earlier)),
);

export const advanceJob = defineJob('app/advance', async (model: PartialModel, context) =>
  shareArrays(await advanceModel(model, context)),
);

export const openProjectJob = defineJob('app/open-project', readProject);

/** Gives the clips that it saved. */
export const saveProjectJob = defineJob(
  'app/save-project',
  async ({ path, content }: { path: string; content: SavedProject }, context) => {
    const clips = await gatherClips(content, context);
    await writeProject(path, { ...content, clips });
    return shareArrays(clips);
  },
);

export const writeRecoveryJob = defineJob('app/write-recovery', writeRecovery);
export const readRecoveryJob = defineJob('app/read-recovery', readRecovery);
