import { basename } from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import { DISTANCES } from '../../analysis/similarity/names.js';
import { formatFor, WRITABLE_FORMATS } from '../../annotations/write.js';
import { writeTableJob } from '../../collection/tasks.js';
import { plural } from '../../core/words.js';
import { removePartialExport } from '../../export/placing.js';
import { exportJob } from '../../export/tasks.js';
import { findRecording } from '../../project/edits.js';
import { designSchema } from '../../statistics/design-schema.js';
import { valid } from '../http.js';
import type { Session } from '../session.js';

const dataset = z.object({
  folder: z.string(),
  callIds: z.array(z.string()).min(1).optional(),
  matrices: z.array(z.enum(DISTANCES)).optional(),
  compare: z.array(z.string()).readonly().optional(),
  withinType: z.string().optional(),
  ...designSchema.shape,
  path: z.object({ from: z.string(), to: z.string(), acrossParts: z.boolean() }).optional(),
});
const table = z.object({ path: z.string(), format: z.enum(WRITABLE_FORMATS), recording: z.string().optional() });

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function exportRoutes({ workspace, access, board, jobs, modeller }: Session) {
  return new Hono()
    .post('/', valid('json', dataset), (c) => {
      const request = c.req.valid('json');
      const folder = access.require(request.folder, 'write');
      workspace.requireResults();
      const { id } = board.start('Exporting', async (control) => {
        const analysis = await modeller.finish(control);
        // A cancelled job's thread is ended, and cannot clean up after itself.
        await jobs.run(exportJob, { ...request, analysis }, control).catch(async (error: unknown) => {
          await removePartialExport(folder);
          throw error;
        });
        return `Exported to ${folder}.`;
      });
      return c.json({ job: id });
    })
    .post('/table', valid('json', table), (c) => {
      const { path: chosen, recording, ...wanted } = c.req.valid('json');
      const path = access.require(chosen, 'write');
      const format = formatFor(path, wanted.format);
      const { project } = workspace;
      const recordings = recording === undefined ? project.recordings : [findRecording(project, recording)];
      const calls = project.calls.filter(
        (call) => !call.excluded && (recording === undefined || call.recording === recording),
      );
      const { id } = board.start('Saving the table', async (control) => {
        const written = await jobs.run(writeTableJob, { recordings, calls, format, path }, control);
        return `Wrote ${plural(calls.length, 'call')} to ${written.length === 1 ? basename(written[0]) : plural(written.length, 'file')}.`;
      });
      return c.json({ job: id });
    });
}
