import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Hono } from 'hono';
import { z } from 'zod';
import type { TableOptions } from '../../annotations/types.js';
import type { Collection } from '../../collection/collection.js';
import { covariatesJob, demoJob, importJob, previewTableTask } from '../../collection/tasks.js';
import { InputError } from '../../core/errors.js';
import { plural } from '../../core/words.js';
import { tightenJob } from '../../detection/tasks.js';
import { findRecording } from '../../project/edits.js';
import { addImported, applyCovariates, applyTightened } from '../../project/merge.js';
import { EMPTY_PROJECT, type Project } from '../../project/project.js';
import { hasExtension, TABLES } from '../choices.js';
import { valid } from '../http.js';
import type { Control, Started } from '../job-board.js';
import type { Session } from '../session.js';

const name = z.string();
const tableOptions = z
  .object({
    ...{ fileColumn: name, startColumn: name, endColumn: name, durationColumn: name },
    ...{ lowColumn: name, highColumn: name, labelColumn: name },
    file: name,
    encoding: name,
    dateOrder: z.enum(['dmy', 'mdy', 'ymd']),
    minConfidence: z.number().min(0).max(1),
  })
  .partial();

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

/** Notes say how a table was understood, which the user should see at once. */
function notesOf({ problems }: Collection): string {
  const notes = problems.filter(({ severity }) => severity === 'note');
  const shown = notes
    .slice(0, 1)
    .map(({ file, message }) => message.replace(file, basename(file)).replace(/ To use another.*/, ''));
  return shown.map((note) => ` ${note}`).join('');
}

function importPaths(session: Session, paths: readonly string[], options: TableOptions & { ask?: boolean }): Started {
  const { workspace, jobs, access } = session;
  // The page names a recording of the project, and never a path.
  const file = options.file && findRecording(workspace.project, options.file).path;
  return session.board.start('Importing', async (control) => {
    const { recordings } = workspace.project;
    const away = new Set(session.missing);
    // Tables by themselves are about the recordings that are already here, or that were.
    const onlyTables = recordings.length > away.size && paths.every((path) => hasExtension(path, TABLES));
    const sources = onlyTables ? { inputs: recordings.map(({ path }) => path), tables: paths } : { inputs: paths };
    const offsets = Object.fromEntries(
      recordings.flatMap(({ path, offsetSeconds }) => (offsetSeconds ? [[path, offsetSeconds]] : [])),
    );
    const found = await jobs.run(importJob, { ...sources, ...options, file, offsets }, control);
    const settled = new Set(
      recordings.filter(({ name, channel }) => away.has(name) || channel > 0).map(({ path }) => path),
    );
    const imported = { ...found, problems: found.problems.filter(({ file }) => !settled.has(file)) };
    const before = workspace.project;
    // A table that was put right and added again no longer has its old problems, and channels have been checked afresh.
    const [read, opened] = [new Set(imported.tables), new Set(imported.recordings.map(({ path }) => path))];
    const problems = before.problems.filter(({ file, about }) => !(about ? opened : read).has(file));
    const { project, ids } = addImported({ ...before, problems }, imported);
    const { questions = [] } = imported;
    for (const path of questions.flatMap((question) => question.paths)) access.grant(path, 'read');
    const isUnchanged = ids.size === 0 && project.recordings.length === before.recordings.length;
    if (!isUnchanged || !isDeepStrictEqual(new Set(project.problems), new Set(before.problems)))
      workspace.change(project, 'importing');
    if (isUnchanged && questions.length > 0) return { questions };
    const loose = new Set(imported.looseCallIds.map((id) => ids.get(id)));
    const tightened = await tightenWindows(session, loose, control);
    return { message: summary(before, workspace.project) + tightened + notesOf(imported), questions };
  });
}

function joinSheet({ workspace, jobs, board }: Session, sheet: string, options: TableOptions): Started {
  if (workspace.project.calls.length === 0)
    throw new InputError('Covariates are joined to calls. Add or detect the calls first.');
  return board.start('Joining covariates', async (control) => {
    const { recordings, calls } = workspace.project;
    const joined = await jobs.run(
      covariatesJob,
      { collection: { recordings, calls, problems: [] }, sheet, options },
      control,
    );
    const before = workspace.project;
    const problems = before.problems.filter(({ file }) => file !== sheet);
    workspace.change(applyCovariates({ ...before, problems }, joined), 'joining covariates');
    return `Joined the covariates.${problemsNote(before, workspace.project)}${notesOf(joined)}`;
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
  const request = tableOptions.extend({ paths: z.array(z.string()).min(1), ask: z.boolean().optional() });
  const oneTable = tableOptions.extend({ path: z.string() });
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
    .post('/preview', valid('json', oneTable), async (c) => {
      const { path, ...options } = c.req.valid('json');
      return c.json(
        await session.previews.run(previewTableTask, { path: session.access.require(path, 'read'), options }),
      );
    })
    .post('/covariates', valid('json', oneTable), (c) => {
      const { path, ...options } = c.req.valid('json');
      return c.json({ job: joinSheet(session, session.access.require(path, 'read'), options).id });
    })
    .post('/demo', (c) => c.json({ job: openDemo(session).id }));
}
