import { Hono } from 'hono';
import { z } from 'zod';
import { levelOf } from '../../collection/finding.js';
import { InputError } from '../../core/errors.js';
import { plural } from '../../core/words.js';
import { surveyed } from '../../detection/survey.js';
import { joinIntoSongs } from '../../detection/switch-level.js';
import { detectJob, insideJob, splitJob, tightenJob } from '../../detection/tasks.js';
import { findRecording } from '../../project/edits.js';
import { deletedTest } from '../../project/deleted.js';
import { addFound, replaceCalls, standingCalls } from '../../project/found.js';
import { applyTightened } from '../../project/merge.js';
import type { Project, ProjectCall } from '../../project/project.js';
import { valid } from '../http.js';
import type { Control, Started } from '../job-board.js';
import type { Session } from '../session.js';
import { previewTask } from '../tasks.js';
import { notesOf, problemsNote } from './import.js';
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
const detecting = z.object({
  recording: z.string().optional(),
  /** Only the recordings in which nothing is marked yet. */
  unmarked: z.boolean().optional(),
  options,
  label: z.string(),
});
const chosen = z.object({ ids: z.array(z.string()).min(1) });
const inside = chosen.extend({ options });
const switching = z.object({ level: z.enum(['note', 'song']), options });

function callsWithIds({ calls }: Project, ids: readonly string[]): ProjectCall[] {
  const wanted = new Set(ids);
  return calls.filter(({ id }) => wanted.has(id));
}

function describeFinds(found: number, aside = 0, deleted = 0): string {
  const advice = deleted > 0 ? '' : ' Try a lower threshold, or another band.';
  return (
    (found > 0 ? `Found ${plural(found, 'new call')}.` : `No new calls were found.${advice}`) +
    (aside > 0 ? ` Excluded ${plural(aside, 'faint or unlike sound')}.` : '') +
    (deleted > 0 ? ` Passed over ${plural(deleted, 'call')} that you had deleted.` : '')
  );
}

/** Starts a job that changes the calls. `work` gives the new project, and what to tell the user. */
function startRevising(
  { workspace, board }: Session,
  title: string,
  work: (project: Project, control: Control) => Promise<[Project, string]>,
): Started {
  return board.start(title, async (control) => {
    let outcome = '';
    const made = async (project: Project): Promise<Project> => ([, outcome] = await work(project, control))[0];
    const { before, after, note } = await workspace.revise(title.toLowerCase(), made, control.signal);
    return outcome + note + problemsNote(before, after);
  });
}

function detect(session: Session, { recording, unmarked, options, label }: z.infer<typeof detecting>): Started {
  const only = recording === undefined ? undefined : [findRecording(session.workspace.project, recording)];
  return startRevising(session, 'Detecting', async (project, control) => {
    const marked = new Set(unmarked ? project.calls.map((call) => call.recording) : []);
    const recordings = only ?? project.recordings.filter(({ name }) => !marked.has(name));
    if (recordings.length === 0) return [project, describeFinds(0)];
    const input = { recordings, options, existing: standingCalls(project) };
    const found = await session.jobs.run(detectJob, input, control);
    const isDeleted = deletedTest(project);
    const [calls, setAside] = [found.calls, found.setAside].map((some) =>
      some.filter((call) => !isDeleted(call)).map((call) => ({ ...call, label: label.trim() })),
    );
    const hasNews = calls.length + setAside.length + found.problems.length > 0;
    return [
      hasNews ? addFound(project, { ...found, calls }, setAside) : project,
      describeFinds(calls.length, setAside.length, found.calls.length - calls.length) + notesOf(found),
    ];
  });
}

function detectInside(session: Session, { ids, options }: z.infer<typeof inside>): Started {
  return startRevising(session, 'Detecting', async (project, control) => {
    const calls = callsWithIds(project, ids);
    const existing = standingCalls(project).filter((call) => !calls.includes(call));
    const unit = options.unit ?? (existing.map(levelOf).find(Boolean) === 'song' ? 'whole' : 'note');
    const input = { recordings: project.recordings, calls, options: { ...options, unit }, existing };
    const found = await session.jobs.run(insideJob, input, control);
    return [replaceCalls(project, found.emptied, found), describeFinds(found.calls.length)];
  });
}

/** Excluded calls change level too, so that bringing them back makes no mixture. */
function switchLevel(session: Session, { level, options }: z.infer<typeof switching>): Started {
  if (session.workspace.project.calls.every((call) => levelOf(call) === level))
    throw new InputError(`The calls are ${level}s already.`);
  return startRevising(session, level === 'note' ? 'Splitting songs' : 'Joining notes', async (project, control) => {
    const { recordings } = project;
    const calls = project.calls.map((call) =>
      levelOf(call) === level || call.review === 'rejected' ? call : { ...call, review: undefined },
    );
    const [used, excluded] = [calls.filter((call) => !call.excluded), calls.filter((call) => call.excluded)];
    const parts =
      level === 'note'
        ? [await session.jobs.run(splitJob, { recordings, calls, options }, control)]
        : [used, excluded].map((some) => joinIntoSongs(recordings, some, options.songGapSeconds));
    const found = { calls: parts.flatMap((part) => part.calls), problems: parts[0].problems };
    const made = replaceCalls(
      project,
      calls.map(({ id }) => id),
      found,
    );
    return [made, `The calls are now ${plural(made.calls.filter((call) => !call.excluded).length, level)}.`];
  });
}

function tighten(session: Session, ids: readonly string[]): Started {
  return startRevising(session, 'Tightening', async (project, control) => {
    const calls = callsWithIds(project, ids);
    const tightened = await session.jobs.run(tightenJob, { recordings: project.recordings, calls }, control);
    const outcome = `Tightened ${plural(calls.length - tightened.problems.length, 'call')}.`;
    return [applyTightened(project, calls, tightened), outcome];
  });
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function detectionRoutes(session: Session) {
  const { workspace, previews } = session;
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
    .post('/tighten', valid('json', chosen), (c) => c.json({ job: tighten(session, c.req.valid('json').ids).id }));
}
