import { Hono } from 'hono';
import { z } from 'zod';
import type { FoundCalls } from '../../calls/detection/types.js';
import { detectJob, similarJob, tightenJob } from '../../calls/import/tasks.js';
import { findRecording } from '../../project/edits.js';
import { addCalls, applyTightened } from '../../project/merge.js';
import type { ProjectCall } from '../../project/project.js';
import { plural, valid } from '../http.js';
import type { Session } from '../session.js';
import { previewTask } from '../tasks.js';
import { problemsNote } from './import.js';

const amount = z.number().nonnegative();
const options = z
  .object({
    unit: z.enum(['note', 'whole', 'file']),
    lowHz: amount,
    highHz: amount,
    thresholdDb: amount,
    rangeDb: amount,
    gapSeconds: amount,
    shortestSeconds: amount,
    longestSeconds: amount,
  })
  .partial();
const previewing = z.object({ recording: z.string(), startSeconds: amount, endSeconds: amount, options });
const detecting = z.object({ recording: z.string().optional(), options, label: z.string() });
const chosen = z.object({ ids: z.array(z.string()).min(1) });

function callsWithIds({ workspace }: Session, ids: readonly string[]): ProjectCall[] {
  const wanted = new Set(ids);
  return workspace.project.calls.filter(({ id }) => wanted.has(id));
}

function addFound({ workspace }: Session, { calls, problems }: FoundCalls, action: string, advice: string): string {
  const before = workspace.project;
  if (calls.length > 0 || problems.length > 0) workspace.change(addCalls(before, calls, problems), action);
  const outcome =
    calls.length > 0 ? `Found ${plural(calls.length, 'new call')}.` : `No new calls were found. ${advice}`;
  return outcome + problemsNote(before, workspace.project);
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function detectionRoutes(session: Session) {
  const { workspace, board, jobs, previews } = session;
  return new Hono()
    .post('/preview', valid('json', previewing), async (c) => {
      const { recording, options, ...span } = c.req.valid('json');
      const stretch = { recording: findRecording(workspace.project, recording), ...span };
      return c.json(await previews.run(previewTask, { stretch, options }));
    })
    .post('/', valid('json', detecting), (c) => {
      const { recording, options, label } = c.req.valid('json');
      const { project } = workspace;
      const recordings = recording === undefined ? project.recordings : [findRecording(project, recording)];
      const { id } = board.start('Detecting', async (control) => {
        const found = await jobs.run(detectJob, { recordings, options, existing: project.calls }, control);
        const calls = found.calls.map((call) => ({ ...call, label: label.trim() }));
        return addFound(session, { ...found, calls }, 'detecting', 'Try a lower threshold, or another band.');
      });
      return c.json({ job: id });
    })
    .post('/similar', valid('json', chosen.extend({ similarity: z.number().optional() })), (c) => {
      const { ids, similarity } = c.req.valid('json');
      const { recordings, calls: existing } = workspace.project;
      const { id } = board.start('Searching', async (control) => {
        const found = await jobs.run(
          similarJob,
          { recordings, examples: callsWithIds(session, ids), existing, similarity },
          control,
        );
        return addFound(session, found, 'finding similar calls', 'Try a lower similarity, or more examples.');
      });
      return c.json({ job: id });
    })
    .post('/tighten', valid('json', chosen), (c) => {
      const calls = callsWithIds(session, c.req.valid('json').ids);
      const { id } = board.start('Tightening', async (control) => {
        const tightened = await jobs.run(tightenJob, { recordings: workspace.project.recordings, calls }, control);
        const before = workspace.project;
        workspace.change(applyTightened(before, calls, tightened), 'tightening');
        return `Tightened ${plural(calls.length - tightened.problems.length, 'call')}.${problemsNote(before, workspace.project)}`;
      });
      return c.json({ job: id });
    });
}
