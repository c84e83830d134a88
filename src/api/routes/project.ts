import { Hono } from 'hono';
import { z } from 'zod';
import { InputError } from '../../core/errors.js';
import { VERSION } from '../../core/version.js';
import { plural } from '../../core/words.js';
import { applyEdit, describeEdit, editSchema } from '../../project/edits.js';
import type { Project } from '../../project/project.js';
import { recentProjects } from '../../project/recent.js';
import { listRecoverable, recoveryFolder, removeRecovery, type Recoverable } from '../../project/recovery.js';
import { missingRecordings } from '../../project/relink.js';
import { jsonWithCalls, valid } from '../http.js';
import type { Started } from '../job-board.js';
import { readRecoveryJob } from '../jobs.js';
import { preferencesSchema, readPreferences, writePreferences } from '../preferences.js';
import type { Session } from '../session.js';
import { findMovedJob } from '../tasks.js';
import type { ProjectView, StartView } from '../views.js';

async function findRecoverable({ stateFolder, autosave }: Session, id: string): Promise<Recoverable> {
  const found = (await listRecoverable(stateFolder, autosave.id)).find((candidate) => candidate.id === id);
  if (!found) throw new InputError('That unsaved work is no longer there.');
  return found;
}

function recover(session: Session, { id, path }: Recoverable): Started {
  const folder = recoveryFolder(session.stateFolder, id);
  return session.switchTo('Recovering your work', {
    path,
    unsaved: true,
    read: (control) => session.jobs.run(readRecoveryJob, folder, control),
    finish: async () => {
      await session.autosave.flush();
      // The old copy goes only once the new one is safe.
      if (!session.autosave.failure) await removeRecovery(folder);
      return 'Your work is back. Save it to keep it.';
    },
  });
}

function relink(session: Session, folder: string): Started {
  const { workspace } = session;
  return session.board.start('Looking for the recordings', async (control) => {
    let outcome = '';
    const work = async (project: Project): Promise<Project> => {
      const missing = new Set(await missingRecordings(project.recordings));
      const wanted = project.recordings.filter(({ name }) => missing.has(name));
      const found = await session.jobs.run(findMovedJob, { recordings: wanted, folder }, control);
      if (found.size === 0)
        throw new InputError(
          `${folder} has no file that matches a missing recording in name and length. Try another folder.`,
        );
      outcome = `Found ${found.size} of ${plural(wanted.length, 'missing recording')}.`;
      const recordings = project.recordings.map((old) => ({ ...old, path: found.get(old.name) ?? old.path }));
      return { ...project, recordings };
    };
    await workspace.revise('relinking', work, control.signal);
    await session.checkRecordings();
    return outcome;
  });
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function projectRoutes(session: Session) {
  const { workspace, access, stateFolder } = session;
  const path = z.object({ path: z.string() });
  const id = z.object({ id: z.string() });
  return new Hono()
    .get('/', () => jsonWithCalls<ProjectView>(workspace.project))
    .get('/status', (c) => c.json(session.status))
    .get('/start', async (c) => {
      // Work that is being recovered is on the list until it is back.
      await session.opened;
      const recoverable = await listRecoverable(stateFolder, session.autosave.id);
      const recent = recentProjects(stateFolder).map((project) => access.grant(project, 'read'));
      return c.json<StartView>({ version: VERSION, recent, recoverable });
    })
    .get('/preferences', (c) => c.json(readPreferences(stateFolder)))
    .post('/preferences', valid('json', preferencesSchema), async (c) => {
      await writePreferences(stateFolder, c.req.valid('json'));
      return c.json({});
    })
    .post('/cancel', valid('json', z.object({ job: z.int() })), (c) => {
      session.board.cancel(c.req.valid('json').job);
      return c.json({});
    })
    .post('/edit', valid('json', editSchema), async (c) => {
      const edit = c.req.valid('json');
      workspace.change(applyEdit(workspace.project, edit), describeEdit(edit));
      const added = edit.kind === 'add' ? workspace.project.calls.at(-1)?.id : undefined;
      if (edit.kind === 'remove-recording') await session.checkRecordings();
      return c.json({ added });
    })
    .post('/step', valid('json', z.object({ direction: z.enum(['undo', 'redo']) })), async (c) => {
      const { recordings } = workspace.project;
      workspace.step(c.req.valid('json').direction);
      if (workspace.project.recordings !== recordings) await session.checkRecordings();
      return c.json({});
    })
    .post('/check', async (c) => {
      await session.checkRecordings();
      return c.json({});
    })
    .post('/close', async (c) => {
      await session.closeProject();
      return c.json({});
    })
    .post('/open', valid('json', path), (c) =>
      c.json({ job: session.open(access.require(c.req.valid('json').path, 'read')).id }),
    )
    .post('/save', valid('json', path.partial()), (c) => {
      const chosen = c.req.valid('json').path;
      return c.json({ job: session.save(chosen === undefined ? undefined : access.require(chosen, 'write')).id });
    })
    .post('/relink', valid('json', path), (c) =>
      c.json({ job: relink(session, access.require(c.req.valid('json').path, 'read')).id }),
    )
    .post('/recover', valid('json', id), async (c) =>
      c.json({ job: recover(session, await findRecoverable(session, c.req.valid('json').id)).id }),
    )
    .post('/forget', valid('json', id), async (c) => {
      await removeRecovery(recoveryFolder(stateFolder, (await findRecoverable(session, c.req.valid('json').id)).id));
      return c.json({});
    });
}
