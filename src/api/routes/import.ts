import { join } from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import type { TableOptions } from '../../annotations/types.js';
import { covariatesJob, importJob, tightenJob } from '../../calls/import/tasks.js';
import { demoJob } from '../../calls/tasks.js';
import { InputError } from '../../core/errors.js';
import { addImported, applyCovariates, applyTightened } from '../../project/merge.js';
import { EMPTY_PROJECT, type Project } from '../../project/project.js';
import { hasExtension, TABLES } from '../choices.js';
import { plural, valid } from '../http.js';
import type { Control, Started } from '../job-board.js';
import type { Session } from '../session.js';

export function problemsNote(before: Project, after: Project): string {
  const known = new Set(before.problems.map(({ message }) => message));
  const added = after.problems.filter(({ severity, message }) => severity !== 'note' && !known.has(message)).length;
  return added > 0 ? ` See the ${plural(added, 'new problem')} listed in Recordings.` : '';
}

function summary(before: Project, after: Project): string {
  const counts = {
    recording: after.recordings.length - before.recordings.length,
    call: after.calls.length - before.calls.length,
  };
  const added = Object.entries(counts).flatMap(([noun, count]) => (count > 0 ? plural(count, noun) : []));
  return (
    (added.length > 0 ? `Added ${added.join(' and ')}.` : 'There was nothing new to add.') + problemsNote(before, after)
  );
}

/** BirdNET marks fixed windows. Finding the calls inside is its own step, so that undo brings the windows back. */
async function tightenWindows(
  { workspace, jobs }: Session,
  ids: ReadonlySet<string | undefined>,
  control: Control,
): Promise<string> {
  const { recordings } = workspace.project;
  const calls = workspace.project.calls.filter(({ id }) => ids.has(id));
  if (calls.length === 0) return '';
  const tightened = await jobs.run(tightenJob, { recordings, calls, options: { beyondWindow: true } }, control);
  workspace.change(applyTightened(workspace.project, calls, tightened), 'tightening');
  return " BirdNET's windows were tightened to the calls inside.";
}

function importPaths(session: Session, paths: readonly string[], options: TableOptions): Started {
  const { workspace, jobs } = session;
  return session.board.start('Importing', async (control) => {
    const present = workspace.project.recordings.filter(({ name }) => !session.missing.includes(name));
    // Tables by themselves are about the recordings that are already here.
    const onlyTables = present.length > 0 && paths.every((path) => hasExtension(path, TABLES));
    const sources = onlyTables ? { inputs: present.map(({ path }) => path), tables: paths } : { inputs: paths };
    const offsets = Object.fromEntries(present.map(({ path, offsetSeconds = 0 }) => [path, offsetSeconds]));
    const imported = await jobs.run(importJob, { ...sources, ...options, offsets }, control);
    const before = workspace.project;
    // A table that was put right and added again no longer has its old problems.
    const problems = before.problems.filter(({ file }) => !imported.tables.includes(file));
    const { project, ids } = addImported({ ...before, problems }, imported);
    workspace.change(project, 'importing');
    const loose = new Set(imported.looseCallIds.map((id) => ids.get(id)));
    const tightened = await tightenWindows(session, loose, control);
    return summary(before, workspace.project) + tightened;
  });
}

function joinSheet({ workspace, jobs, board }: Session, sheet: string): Started {
  if (workspace.project.calls.length === 0)
    throw new InputError('Covariates are joined to calls. Add or detect the calls first.');
  return board.start('Joining covariates', async (control) => {
    const { recordings, calls } = workspace.project;
    const joined = await jobs.run(covariatesJob, { collection: { recordings, calls, problems: [] }, sheet }, control);
    const before = workspace.project;
    workspace.change(applyCovariates(before, joined), 'joining covariates');
    return `Joined the covariates.${problemsNote(before, workspace.project)}`;
  });
}

function openDemo({ workspace, jobs, board, stateFolder }: Session): Started {
  if (workspace.project.recordings.length > 0) throw new InputError('Start a new project before opening the demo.');
  return board.start('Making the demo', async (control) => {
    const folder = join(stateFolder, 'demo');
    await jobs.run(demoJob, { folder }, control);
    const { project } = addImported(EMPTY_PROJECT, await jobs.run(importJob, { inputs: [folder] }, control));
    workspace.replace({ project: { ...project, simulated: true }, clips: [] });
    return `Here are ${plural(project.calls.length, 'simulated call')}. Press Run to map them.`;
  });
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function importRoutes(session: Session) {
  const request = z.object({
    paths: z.array(z.string()).min(1),
    labelColumn: z.string().optional(),
    encoding: z.string().optional(),
  });
  return new Hono()
    .post('/', valid('json', request), (c) => {
      const { paths, ...options } = c.req.valid('json');
      return c.json({
        job: importPaths(
          session,
          paths.map((path) => session.access.require(path, 'read')),
          options,
        ).id,
      });
    })
    .post('/covariates', valid('json', z.object({ path: z.string() })), (c) =>
      c.json({ job: joinSheet(session, session.access.require(c.req.valid('json').path, 'read')).id }),
    )
    .post('/demo', (c) => c.json({ job: openDemo(session).id }));
}
