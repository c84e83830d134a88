import { randomInt } from 'node:crypto';
import { Hono } from 'hono';
import { z } from 'zod';
import { madeCalls, syntheticCount } from '../../analysis/made-calls.js';
import { syntheticSound } from '../../analysis/on-demand.js';
import { trimQuiet } from '../../audio/trim.js';
import { InputError } from '../../core/errors.js';
import { loaded } from '../../core/shelf.js';
import { createRandom } from '../../numerics/random.js';
import { itemAt, queryIndex, valid } from '../http.js';
import { binomialPValue, drawTrials, type Trial } from '../listening-test.js';
import { slowdownQuery, soundResponse } from '../media/responses.js';
import type { Session } from '../session.js';
import type { ListeningScore } from '../views.js';

const designSchema = z.object({ trials: z.int().min(1).max(200), real: z.enum(['denoised', 'original']) });

interface Test {
  readonly resultsRevision?: number;
  readonly real: 'denoised' | 'original';
  readonly trials: readonly Trial[];
}

// The answers stay here until the end, so that nothing on the page can give them away.
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function listeningRoutes(session: Session) {
  const { workspace, pool, modeller } = session;
  let test: Test | undefined;
  function current(): Test {
    if (test && test.resultsRevision === workspace.status.resultsRevision) return test;
    throw new InputError('The results have changed since this test began. Start a new one.');
  }
  return new Hono()
    .post('/', valid('json', designSchema), async (c) => {
      const { calls, models } = await modeller.finish();
      if (syntheticCount(models) === 0)
        throw new InputError('These results have no synthetic calls. Ask for some in Settings.');
      const { trials: count, real } = c.req.valid('json');
      const seed = randomInt(2 ** 32);
      const trials = drawTrials(count, calls.length, syntheticCount(models), createRandom(seed));
      test = { resultsRevision: workspace.status.resultsRevision, real, trials };
      return c.json({});
    })
    .get('/sound', valid('query', slowdownQuery.extend({ trial: queryIndex })), async (c) => {
      const analysis = await modeller.finish();
      const { trial, slowdown } = c.req.valid('query');
      const { real, trials } = current();
      const { synthetic, index } = itemAt(trials, trial);
      const sound = synthetic
        ? await syntheticSound(madeCalls(analysis).slice(index, index + 1)[0], pool)
        : { sampleRate: analysis.calls[index].sampleRate, samples: loaded(analysis.calls[index][real]) };
      // Clips have different amounts of quiet around the call, which could give the answer away.
      return soundResponse(session, { sound: trimQuiet(sound), slowdown });
    })
    .post('/answers', valid('json', z.object({ synthetic: z.array(z.boolean()) })), async (c) => {
      const analysis = await modeller.finish();
      const answers = c.req.valid('json').synthetic;
      if (answers.length !== current().trials.length) throw new InputError('Answer every trial first.');
      const made = madeCalls(analysis);
      const trials = current().trials.map(({ synthetic, index }, trial) => ({
        synthetic,
        correct: answers[trial] === synthetic,
        id: synthetic ? made.slice(index, index + 1)[0].id : analysis.calls[index].call.id,
      }));
      const correct = trials.filter((trial) => trial.correct).length;
      return c.json<ListeningScore>({ correct, pValue: binomialPValue(correct, trials.length), trials });
    });
}
