import type { SheetOptions } from '../annotations/covariate-sheet.js';
import type { Collection, Recording } from '../collection/collection.js';
import { defineJob, defineTask } from '../core/tasks.js';
import { previewDetection } from '../detection/detect.js';
import type { DetectionOptions, Stretch } from '../detection/types.js';
import { findMoved } from '../project/relink.js';
import { preparePart } from './media/parts.js';
import { prepareSound } from './media/playback.js';
import { readSpan } from './media/readers.js';
import { computeTile, probeLevels } from './media/tiles.js';

export const tileTask = defineTask('api/tile', computeTile);
export const readSpanTask = defineTask('api/read-span', readSpan);
export const prepareSoundTask = defineTask('api/prepare-sound', prepareSound);
export const preparePartTask = defineTask('api/prepare-part', preparePart);

export const levelsTask = defineTask('api/levels', (input: { recording: Recording; windowSamples: number }) =>
  probeLevels(input.recording, input.windowSamples),
);

export const previewTask = defineTask(
  'api/preview',
  (input: { stretch: Stretch; options: DetectionOptions; sample: readonly Recording[] }) =>
    previewDetection(input.stretch, input.options, input.sample),
);

export const previewJoinTask = defineTask(
  'api/preview-join',
  async ({ collection, path, options }: { collection: Collection; path: string; options: SheetOptions }) =>
    (await import('../collection/join-preview.js')).previewJoin(collection, path, options),
);

export const findMovedJob = defineJob(
  'api/find-moved',
  (input: { recordings: readonly Recording[]; folder: string }, context) =>
    findMoved(input.recordings, input.folder, context),
);
