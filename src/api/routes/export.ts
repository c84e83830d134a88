import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Analysis, Overview } from '../../analysis/analysis.js';
import { DISTANCES } from '../../analysis/similarity/names.js';
import { formatFor, WRITABLE_FORMATS } from '../../annotations/write.js';
import { writeTableJob } from '../../collection/tasks.js';
import { InputError } from '../../core/errors.js';
import type { Context } from '../../core/tasks.js';
import { plural } from '../../core/words.js';
import { OUTPUTS } from '../../export/outputs.js';
import { removePartialExport } from '../../export/placing.js';
import { estimateSizes } from '../../export/size.js';
import { chooseStimuli, type Stimulus } from '../../export/stimuli/choose.js';
import { presentationOf, type Presentation } from '../../export/stimuli/options.js';
import { exportJob, stimuliJob, stimulusJob } from '../../export/tasks.js';
import { findRecording } from '../../project/edits.js';
import { emptyRecordings } from '../../project/empty-recordings.js';
import { callsToAnalyse } from '../../project/project.js';
import { designSchema } from '../../statistics/design/schema.js';
import { itemAt, queryIndex, valid } from '../http.js';
import { slowdownQuery, soundResponse } from '../media/responses.js';
import type { Session } from '../session.js';

const morph = z.object({ from: z.string(), to: z.string(), steps: z.number().optional(), acrossParts: z.boolean() });
const outputs = z.array(z.enum(OUTPUTS));
const dataset = z.object({
  folder: z.string(),
  callIds: z.array(z.string()).min(1).optional(),
  matrices: z.array(z.enum(DISTANCES)).optional(),
  compare: z.array(z.string()).readonly().optional(),
  predict: z.array(z.string()).optional(),
  withinType: z.string().optional(),
  ...designSchema.shape,
  path: morph.optional(),
  write: outputs.min(1).optional(),
});
const size = dataset.pick({ callIds: true }).extend({ write: outputs });
const [number, numbers] = [z.number().optional(), z.array(z.number()).optional()];
const stimuli = z.object({
  folder: z.string(),
  ids: z.array(z.string()).optional(),
  songs: z.array(z.array(z.string()).readonly()).optional(),
  notes: z.array(z.string()).optional(),
  around: number,
  path: morph.optional(),
  pitchPercents: numbers,
  durationPercents: numbers,
  controls: z.boolean().optional(),
  ...{ levelDb: number, rampSeconds: number, spacingSeconds: number, repeats: number, seed: number },
});
const table = z.object({ path: z.string(), format: z.enum(WRITABLE_FORMATS), recording: z.string().optional() });

export interface StimulusList {
  readonly key: string;
  readonly stimuli: readonly Omit<Stimulus, 'recipes' | 'song'>[];
  readonly failure?: string;
}

/** Answers may overtake one another, so the page's list need not be the very last. */
const LISTS_KEPT = 4;

/** The map and the tests would be of the old contours, and the tables of the new. */
function checkContours(analysed: Overview, now: Overview): void {
  const contoursIn = ({ calls }: Overview): string => JSON.stringify(calls.map(({ call }) => call.contour));
  if (analysed.settings.distance === 'contour' && contoursIn(analysed) !== contoursIn(now))
    throw new InputError('Contours have been corrected since the calls were compared by them. Press Run, then export.');
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function exportRoutes(session: Session) {
  const { workspace, access, board, jobs, modeller, pool } = session;
  /** The last few lists of stimuli, by the key that the page was given to hear them with. */
  const lists = new Map<string, { stimuli: Stimulus[]; grid: Analysis['grid']; presentation: Presentation }>();

  /** `write` gives what to tell the user. */
  function startWriting(
    chosen: string,
    write: (analysis: Analysis, folder: string, control: Omit<Context, 'runner'>) => Promise<string>,
  ) {
    const folder = access.require(chosen, 'write');
    workspace.requireResults();
    const { id } = board.start('Exporting', async (control) =>
      // A cancelled job's thread is ended, and cannot clean up after itself.
      write(await modeller.finish(control), folder, control).catch(async (error: unknown) => {
        await removePartialExport(folder);
        throw error;
      }),
    );
    return { job: id };
  }
  return new Hono()
    .post('/', valid('json', dataset), (c) => {
      const request = c.req.valid('json');
      checkContours(workspace.requireResults().overview, workspace.overview);
      const { project } = workspace;
      const empty = request.predict?.length ? emptyRecordings(project, callsToAnalyse(project)) : undefined;
      const started = startWriting(request.folder, async (finished, folder, control) => {
        const analysis = { ...finished, origin: { ...finished.origin, emptyRecordings: empty } };
        await jobs.run(exportJob, { ...request, folder, analysis }, control);
        return `Exported to ${folder}.`;
      });
      return c.json(started);
    })
    .post('/size', valid('json', size), (c) => {
      const { write, callIds } = c.req.valid('json');
      return c.json(estimateSizes(workspace.results, new Set(write), callIds));
    })
    .post('/stimuli', valid('json', stimuli), (c) => {
      const request = c.req.valid('json');
      presentationOf(request);
      const started = startWriting(request.folder, async (analysis, folder, control) => {
        const { count, warnings } = await jobs.run(stimuliJob, { ...request, folder, analysis }, control);
        return [`Wrote ${plural(count, 'synthetic sound')} and a playlist to ${folder}.`, ...warnings].join(' ');
      });
      return c.json(started);
    })
    .post('/stimuli/list', valid('json', stimuli.omit({ folder: true })), async (c) => {
      const [options, key] = [c.req.valid('json'), randomUUID()];
      try {
        const [presentation, analysis] = [presentationOf(options), await modeller.finish()];
        const chosen = await chooseStimuli(analysis, options, { runner: pool });
        lists.set(key, { stimuli: chosen, grid: analysis.grid, presentation });
        for (const old of [...lists.keys()].slice(0, -LISTS_KEPT)) lists.delete(old);
        const listed = chosen.map(({ id, kind, source, percent, position }) => ({
          id,
          kind,
          source,
          percent,
          position,
        }));
        return c.json<StimulusList>({ key, stimuli: listed });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return c.json<StimulusList>({ key, stimuli: [], failure: error.message });
      }
    })
    .get('/stimuli/sound', valid('query', slowdownQuery.extend({ key: z.string(), index: queryIndex })), async (c) => {
      const { key, index, slowdown } = c.req.valid('query');
      const list = lists.get(key);
      if (!list) throw new InputError('Those stimuli have changed. Open them again to hear them.');
      const { stimuli: all, ...rest } = list;
      return soundResponse(session, {
        sound: await jobs.run(stimulusJob, { stimulus: itemAt(all, index), ...rest }),
        slowdown,
      });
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
