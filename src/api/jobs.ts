// The app's work on results. It has a module of its own, so that a thread that only draws tiles need not load it.
import { advanceModel, continueAnalysis } from '../analysis/analyse.js';
import type { AnalysisSettings, Overview, PartialModel, Results } from '../analysis/analysis.js';
import { isScored, scoresOf } from '../analysis/pca/pca.js';
import { withScores } from '../analysis/results.js';
import type { Collection } from '../collection/collection.js';
import { defineJob } from '../core/tasks.js';
import { gatherClips } from '../project/clips.js';
import type { SavedProject } from '../project/project.js';
import { readProject, writeProject } from '../project/project-file.js';
import { readRecovery, writeRecovery } from '../project/recovery.js';
import { shareArrays } from '../project/shared-arrays.js';

export { measureMarkedTask } from './live-measurements.js';
export { markedSongsTask } from './marked-songs.js';

/** The scores of so few calls come quickly, and are not worth showing the map without. */
const SCORED_AT_ONCE = 400;

export const beginJob = defineJob(
  'app/begin',
  async (
    input: { collection: Collection; settings: AnalysisSettings; earlier?: Results; fresh?: boolean },
    context,
  ) => {
    const results = await continueAnalysis(input.collection, input.settings, context, input);
    const { overview } = results;
    const canWait = isScored(overview) || overview.calls.length > SCORED_AT_ONCE;
    return shareArrays(canWait ? results : withScores(results, await scoresOf(overview, context)));
  },
);

export const scoreJob = defineJob('app/score', async (overview: Overview, context) =>
  shareArrays(await scoresOf(overview, context)),
);

export const advanceJob = defineJob('app/advance', async (model: PartialModel, context) =>
  shareArrays(await advanceModel(model, context)),
);

export const openProjectJob = defineJob('app/open-project', async (path: string, context) =>
  shareArrays(await readProject(path, context)),
);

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
export const readRecoveryJob = defineJob('app/read-recovery', async (folder: string, context) =>
  shareArrays(await readRecovery(folder, context)),
);
