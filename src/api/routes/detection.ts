import { Hono } from 'hono';
import { z } from 'zod';
import { levelOf } from '../../collection/finding.js';
import { InputError } from '../../core/errors.js';
import { plural } from '../../core/words.js';
import { surveyed } from '../../detection/survey.js';
import { joinIntoSongs } from '../../detection/switch-level.js';
import { detectJob, insideJob, splitJob, tightenJob } from '../../detection/tasks.js';
import { findRecording } from '../../project/edits.js';
import { addFound, replaceCalls, standingCalls } from '../../project/found.js';
import { applyTightened } from '../../project/merge.js';
import type { ProjectCall } from '../../project/project.js';
import { valid } from '../http.js';
import type { Started } from '../job-board.js';
import type { Session } from '../session.js';
import { previewTask } from '../tasks.js';
import { problemsNote } from './import.js';
import { teachingRoutes } from './teaching.js';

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
    songGapSeconds: amount,
    keep: z.enum(['near', 'all']),
  })
  .partial();
const previewing = z.object({ recording: z.string(), startSeconds: amount, endSeconds: amount, options });
const detecting = z.object({ recording: z.string().optional(), options, label: z.string() });
const chosen = z.object({ ids: z.array(z.string()).min(1) });
const inside = chosen.extend({ options });
const switching = z.object({ level: z.enum(['note', 'song']), options });

function callsWithIds({ workspace }: Session, ids: readonly string[]): ProjectCall[] {
  const wanted = new Set(ids);
  return workspace.project.calls.filter(({ id }) => wanted.has(id));
}

function describeFinds(found: number, aside: number): string {
  const outcome =
    found > 0
      ? `Found ${plural(found, 'new call')}.`
      : 'No new calls were found. Try a lower threshold, or another band.';
  return aside > 0 ? `${outcome} Set aside ${plural(aside, 'faint or unlike sound')}.` : outcome;
}

function detect(
  { workspace, board, jobs }: Session,
  { recording, options, label }: z.infer<typeof detecting>,
): Started {
  const { project } = workspace;
  const recordings = recording === undefined ? project.recordings : [findRecording(project, recording)];
  return board.start('Detecting', async (control) => {
    const found = await jobs.run(detectJob, { recordings, options, existing: standingCalls(project) }, control);
    const [calls, setAside] = [found.calls, found.setAside].map((some) =>
      some.map((call) => ({ ...call, label: label.trim() })),
    );
    const before = workspace.project;
    if (calls.length + setAside.length + found.problems.length > 0)
      workspace.change(addFound(before, { ...found, calls }, setAside), 'detecting');
    return describeFinds(calls.length, setAside.length) + problemsNote(before, workspace.project);
  });
}

function detectInside(session: Session, { ids, options }: z.infer<typeof inside>): Started {
  const { workspace, board, jobs } = session;
  const [{ project }, calls] = [workspace, callsWithIds(session, ids)];
  const existing = standingCalls(project).filter((call) => !calls.includes(call));
  const level = existing.map(levelOf).find(Boolean);
  const unit = options.unit ?? (level === 'song' ? 'whole' : 'note');
  return board.start('Detecting', async (control) => {
    const found = await jobs.run(
      insideJob,
      { recordings: project.recordings, calls, options: { ...options, unit }, existing },
      control,
    );
    const before = workspace.project;
    workspace.change(replaceCalls(before, found.emptied, found), 'detecting');
    return describeFinds(found.calls.length, 0) + problemsNote(before, workspace.project);
  });
}

/** Excluded calls change level too, so that bringing them back makes no mixture. */
function switchLevel({ workspace, board, jobs }: Session, { level, options }: z.infer<typeof switching>): Started {
  const { recordings, calls: all } = workspace.project;
  const calls = all.map((call) =>
    levelOf(call) === level || call.review === 'rejected' ? call : { ...call, review: undefined },
  );
  if (all.every((call) => levelOf(call) === level)) throw new InputError(`The calls are ${level}s already.`);
  return board.start(level === 'note' ? 'Splitting songs' : 'Joining notes', async (control) => {
    const [used, excluded] = [calls.filter((call) => !call.excluded), calls.filter((call) => call.excluded)];
    const parts =
      level === 'note'
        ? [await jobs.run(splitJob, { recordings, calls, options }, control)]
        : [used, excluded].map((some) => joinIntoSongs(recordings, some, options.songGapSeconds));
    const found = { calls: parts.flatMap((part) => part.calls), problems: parts[0].problems };
    const before = workspace.project;
    workspace.change(
      replaceCalls(
        before,
        calls.map(({ id }) => id),
        found,
      ),
      level === 'note' ? 'splitting songs' : 'joining notes',
    );
    const count = workspace.project.calls.filter((call) => !call.excluded).length;
    return `The calls are now ${plural(count, level)}.${problemsNote(before, workspace.project)}`;
  });
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function detectionRoutes(session: Session) {
  const { workspace, board, jobs, previews } = session;
  return new Hono()
    .route('/', teachingRoutes(session))
    .post('/preview', valid('json', previewing), async (c) => {
      const { recording, options, ...span } = c.req.valid('json');
      const stretch = { recording: findRecording(workspace.project, recording), ...span };
      return c.json(
        await previews.run(previewTask, { stretch, options, sample: surveyed(workspace.project.recordings) }),
      );
    })
    .post('/', valid('json', detecting), (c) => c.json({ job: detect(session, c.req.valid('json')).id }))
    .post('/inside', valid('json', inside), (c) => c.json({ job: detectInside(session, c.req.valid('json')).id }))
    .post('/level', valid('json', switching), (c) => c.json({ job: switchLevel(session, c.req.valid('json')).id }))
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
