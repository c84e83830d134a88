import { Hono } from 'hono';
import { z } from 'zod';
import type { Sound } from '../../audio/types.js';
import { valuesFromNames, type NameExample } from '../../collection/name-parts.js';
import { InputError } from '../../core/errors.js';
import { storedSound } from '../../project/clips.js';
import { findRecording } from '../../project/edits.js';
import type { Project } from '../../project/project.js';
import { numbersResponse, queryIndex, valid } from '../http.js';
import { measureNow } from '../live-measurements.js';
import { markedSongs } from '../marked-songs.js';
import { slowdownQuery, soundResponse } from '../media/responses.js';
import type { Session } from '../session.js';
import { levelsTask, preparePartTask, readSpanTask, tileTask } from '../tasks.js';

const powerOfTwo = (least: number, most: number): z.ZodType<number, unknown> =>
  z.coerce
    .number()
    .min(least)
    .max(most)
    .refine((value) => Number.isInteger(Math.log2(value)), 'give a power of two');

const viewQuery = z.object({ recording: z.string(), window: powerOfTwo(64, 4096) });
const tileQuery = viewQuery.extend({
  step: powerOfTwo(1, 2 ** 18),
  first: queryIndex,
  columns: queryIndex.min(1).max(512),
});
const seconds = z.coerce.number().nonnegative();
const heardQuery = slowdownQuery.extend({ lowHz: seconds.optional(), highHz: seconds.optional() });
const spanQuery = heardQuery.extend({ recording: z.string(), start: seconds, end: seconds });
const partQuery = spanQuery.refine(({ start, end }) => end > start && end - start <= 10, 'a part lasts up to 10 s');
const examples = z.object({ examples: z.array(z.object({ recording: z.string(), value: z.string() })).min(1) });

/** An example that is half typed is no fault of the request. */
function previewNames({ recordings }: Project, given: readonly NameExample[]): { values: string[]; failure?: string } {
  try {
    return { values: valuesFromNames(recordings, given) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { values: [], failure: error.message };
  }
}

/** From the recording where it can be read, else from the project's own copy. */
async function callSound({ workspace, readers }: Session, id: string): Promise<Sound> {
  const call = workspace.project.calls.find((candidate) => candidate.id === id);
  if (!call) throw new InputError(`There is no call ${id}.`);
  const recording = findRecording(workspace.project, call.recording);
  const { startSeconds, endSeconds, channel = recording.channel } = call;
  try {
    return await readers.run(readSpanTask, { recording: { ...recording, channel }, startSeconds, endSeconds });
  } catch (error) {
    const stored = storedSound(workspace.content, call);
    if (!stored) throw error;
    return stored;
  }
}

// Recordings are named, never given by path, so these routes can reach only those of the open project.
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function recordingRoutes(session: Session) {
  const { workspace, readers, previews } = session;
  return new Hono()
    .get('/levels', valid('query', viewQuery), async (c) => {
      const query = c.req.valid('query');
      const recording = findRecording(workspace.project, query.recording);
      session.warmUp();
      return c.json(await readers.run(levelsTask, { recording, windowSamples: query.window }));
    })
    .get('/tile', valid('query', tileQuery), async (c) => {
      const { recording: name, window, step, first, columns } = c.req.valid('query');
      const recording = findRecording(workspace.project, name);
      const request = { recording, windowSamples: window, samplesPerColumn: step, firstColumn: first, columns };
      const { values, details } = await readers.run(tileTask, request);
      return numbersResponse(values, details);
    })
    .get('/sound', valid('query', spanQuery), async (c) => {
      const { recording: name, start, end, slowdown, ...band } = c.req.valid('query');
      const recording = findRecording(workspace.project, name);
      const sound = await readers.run(readSpanTask, { recording, startSeconds: start, endSeconds: end });
      return soundResponse(session, { sound, slowdown, band });
    })
    .get('/part', valid('query', partQuery), async (c) => {
      const { recording: name, start, end, ...heard } = c.req.valid('query');
      const span = { recording: findRecording(workspace.project, name), startSeconds: start, endSeconds: end };
      const { values, details } = await session.pool.run(preparePartTask, { ...span, ...heard });
      return numbersResponse(values, details);
    })
    .get('/call-sound', valid('query', heardQuery.extend({ id: z.string() })), async (c) => {
      const { id, slowdown, ...band } = c.req.valid('query');
      return soundResponse(session, { sound: await callSound(session, id), slowdown, band });
    })
    .get('/songs', valid('query', z.object({ recording: z.string() })), async (c) =>
      c.json(await markedSongs(workspace.project, c.req.valid('query').recording, previews)),
    )
    .post('/from-names', valid('json', examples), (c) =>
      c.json(previewNames(workspace.project, c.req.valid('json').examples)),
    )
    .post('/measurements', valid('json', z.object({ ids: z.array(z.string()).max(200) })), async (c) => {
      const { project, results } = workspace.content;
      return c.json(await measureNow(project, results?.overview, c.req.valid('json').ids, previews));
    });
}
