import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createHandler } from '../../src/api/hosts/pages.js';
import { pickerRoutes } from '../../src/api/hosts/picker.js';
import { apiRoutes } from '../../src/api/routes.js';
import { Session } from '../../src/api/session.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { scratch } from '../support/files.js';
import { clientOf } from './client.js';

const close = async () => {};
const inlineJobs = () => ({
  run: (job, input, control) => job.run(input, { ...control, runner: inlineRunner }),
  close,
});

/** The API on this thread, with its state in `folder`. */
export function start({ folder = scratch(), jobs = inlineJobs, shelvedFromSamples } = {}) {
  const session = new Session({
    stateFolder: join(folder, 'state'),
    shelvedFromSamples,
    createJobRunner: jobs,
    createPool: () => ({ ...inlineRunner, close }),
  });
  onTestFinished(() => session.close());
  const handler = createHandler(join(folder, 'renderer'), apiRoutes(session), pickerRoutes(session));
  return { session, folder, handler, ...clientOf(handler) };
}
