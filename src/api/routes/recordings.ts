import { Hono } from 'hono';
import { z } from 'zod';
import type { Sound } from '../../audio/types.js';
import { InputError } from '../../core/errors.js';
import { storedSound } from '../../project/clips.js';
import { findRecording } from '../../project/edits.js';
import { numbersResponse, queryIndex, valid } from '../http.js';
import { slowdownQuery, soundResponse } from '../media/responses.js';
import type { Session } from '../session.js';
import { levelsTask, readSpanTask, tileTask } from '../tasks.js';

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
const spanQuery = slowdownQuery.extend({ recording: z.string(), start: seconds, end: seconds });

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
  const { workspace, readers } = session;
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
      const { recording: name, start, end, slowdown } = c.req.valid('query');
      const recording = findRecording(workspace.project, name);
      const sound = await readers.run(readSpanTask, { recording, startSeconds: start, endSeconds: end });
      return soundResponse(session, { sound, slowdown });
    })
    .get('/call-sound', valid('query', slowdownQuery.extend({ id: z.string() })), async (c) => {
      const { id, slowdown } = c.req.valid('query');
      return soundResponse(session, { sound: await callSound(session, id), slowdown });
    });
}
