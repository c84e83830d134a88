import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Hono } from 'hono';
import { z } from 'zod';
import type { SheetOptions } from '../../annotations/covariate-sheet.js';
import type { TableOptions } from '../../annotations/types.js';
import type { Collection } from '../../collection/collection.js';
import { covariatesJob, demoJob, importJob, previewTableTask } from '../../collection/tasks.js';
import { InputError } from '../../core/errors.js';
import { plural } from '../../core/words.js';
import { tightenJob } from '../../detection/tasks.js';
import { findRecording } from '../../project/edits.js';
import { addImported, applyCovariates, applyTightened, joinable } from '../../project/merge.js';
import { EMPTY_PROJECT, type Project } from '../../project/project.js';
import { hasExtension, TABLES } from '../choices.js';
import { valid } from '../http.js';
import type { Control, Started } from '../job-board.js';
import type { Session } from '../session.js';
import { previewJoinTask } from '../tasks.js';
import type { TableQuestion } from '../views.js';

const name = z.string();
const tableOptions = z
  .object({
    ...{ fileColumn: name, startColumn: name, endColumn: name, durationColumn: name },
    ...{ lowColumn: name, highColumn: name, labelColumn: name },
    file: name,
    encoding: name,
    dateOrder: z.enum(['dmy', 'mdy', 'ymd']),
    tableTime: z.enum(['real', 'slowed']),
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
  if (!workspace.project.calls.some(({ id }) => ids.has(id))) return '';
  const work = async (project: Project): Promise<Project> => {
    const [{ recordings }, calls] = [project, project.calls.filter(({ id }) => ids.has(id))];
    const tightened = await jobs.run(tightenJob, { recordings, calls, options: { beyondWindow: true } }, control);
    return applyTightened(project, calls, tightened);
  };
  const { note } = await workspace.revise('tightening', work, control.signal);
  return ` BirdNET's windows were tightened to the calls inside.${note}`;
}

/** Notes say how a table was understood, which the user should see at once. */
export function notesOf({ problems }: Pick<Collection, 'problems'>): string {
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
    let news = {
      loose: new Set<string | undefined>(),
      notes: '',
      questions: [] as readonly TableQuestion[],
      isUnchanged: true,
    };
    const work = async (before: Project): Promise<Project> => {
      const { recordings } = before;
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
      // A table that was put right and added again no longer has its old problems, and channels have been checked afresh.
      const [read, opened] = [new Set(imported.tables), new Set(imported.recordings.map(({ path }) => path))];
      const problems = before.problems.filter(({ file, about }) => !(about ? opened : read).has(file));
      // Deleted rows come back when their table is asked for by name, but not with its folder.
      const deleted = paths.some((path) => hasExtension(path, TABLES)) ? undefined : before.deleted;
      const { project: added, ids } = await addImported({ ...before, problems, deleted }, imported);
      const project = { ...added, deleted: before.deleted };
      const { questions = [] } = imported;
      for (const path of questions.flatMap((question) => question.paths)) access.grant(path, 'read');
      const isUnchanged = ids.size === 0 && project.recordings.length === before.recordings.length;
      news = {
        loose: new Set(imported.looseCallIds.map((id) => ids.get(id))),
        notes: notesOf(imported),
        questions,
        isUnchanged,
      };
      return isUnchanged && isDeepStrictEqual(new Set(project.problems), new Set(before.problems)) ? before : project;
    };
    const { before } = await workspace.revise('importing', work, control.signal);
    const { loose, notes, questions, isUnchanged } = news;
    if (isUnchanged && questions.length > 0) return { questions };
    const tightened = await tightenWindows(session, loose, control);
    return { message: summary(before, workspace.project) + tightened + notes, questions };
  });
}

function joinSheet({ workspace, jobs, board }: Session, sheet: string, options: SheetOptions): Started {
  if (workspace.project.recordings.length === 0)
    throw new InputError('Add the recordings first, and then their sheet.');
  return board.start('Joining covariates', async (control) => {
    let notes = '';
    const work = async (project: Project): Promise<Project> => {
      const joined = await jobs.run(covariatesJob, { collection: joinable(project), sheet, options }, control);
      notes = notesOf(joined);
      return applyCovariates({ ...project, problems: project.problems.filter(({ file }) => file !== sheet) }, joined);
    };
    const { before, after } = await workspace.revise('joining covariates', work, control.signal);
    return `Joined the covariates.${problemsNote(before, after)}${notes}`;
  });
}

function openDemo(session: Session): Started {
  const { workspace, jobs, stateFolder } = session;
  if (workspace.project.recordings.length > 0) throw new InputError('Start a new project before opening the demo.');
  return session.switchTo('Making the demo', {
    read: async (control) => {
      const folder = join(stateFolder, 'demo');
      await jobs.run(demoJob, { folder }, control);
      const { project } = await addImported(EMPTY_PROJECT, await jobs.run(importJob, { inputs: [folder] }, control));
      return { project: { ...project, simulated: true }, clips: [] };
    },
    finish: async () => `Here are ${plural(workspace.project.calls.length, 'simulated call')}. Press Run to map them.`,
  });
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function importRoutes(session: Session) {
  const request = tableOptions.extend({ paths: z.array(z.string()).min(1), ask: z.boolean().optional() });
  const oneTable = tableOptions.extend({ path: z.string() });
  const oneSheet = oneTable.extend({ joinColumn: name.optional(), joinTo: name.optional() });
  return new Hono()
    .post('/', valid('json', request), async (c) => {
      // Files that are added while a project is being opened or recovered are meant for that project.
      await session.opened;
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
    .post('/covariates/preview', valid('json', oneSheet), async (c) => {
      const { path, ...options } = c.req.valid('json');
      const input = {
        collection: joinable(session.workspace.project),
        path: session.access.require(path, 'read'),
        options,
      };
      return c.json(await session.previews.run(previewJoinTask, input));
    })
    .post('/covariates', valid('json', oneSheet), (c) => {
      const { path, ...options } = c.req.valid('json');
      return c.json({ job: joinSheet(session, session.access.require(path, 'read'), options).id });
    })
    .post('/demo', (c) => c.json({ job: openDemo(session).id }));
}
