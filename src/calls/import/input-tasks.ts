// Work that looks at recordings and tables without importing them.
import { defineJob } from '../../core/tasks.js';
import { changedRecordings } from './recordings.js';

export { channelTask } from './channels.js';
export { shapeTask } from './recordings.js';

export const changedRecordingsJob = defineJob('inputs/changed-recordings', changedRecordings);
