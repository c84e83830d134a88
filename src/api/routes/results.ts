import { Hono } from 'hono';
import { z } from 'zod';
import type { DenoisedCall } from '../../analysis/analysis.js';
import { callSpectrogram, describeRecipe, syntheticSound, syntheticSpectrogram } from '../../analysis/on-demand.js';
import { isDenoised, isFinished } from '../../analysis/results.js';
import { recipeAt, type Morph } from '../../analysis/synthesis/morph.js';
import type { Sound } from '../../audio/types.js';
import type { TaskRunner } from '../../core/tasks.js';
import { numbersResponse, queryIndex, valid } from '../http.js';
import { mapPoints, placeOf } from '../map-points.js';
import type { PlaybackRequest } from '../media/playback.js';
import { slowdownQuery, soundResponse, spectrogramResponse } from '../media/responses.js';
import { callDetail, resultsView } from '../result-views.js';
import { run } from '../run.js';
import type { Session } from '../session.js';
import { ShownCalls } from '../shown-calls.js';
import type { MorphView } from '../views.js';

const MORPH_STEPS = 32;

const oneCall = z.object({ index: queryIndex });
const realChoice = oneCall.extend({ kind: z.enum(['original', 'denoised', 'removed']) });
const ends = z.object({ from: queryIndex, to: queryIndex });
const choice = z.discriminatedUnion('kind', [
  realChoice,
  oneCall.extend({ kind: z.literal('synthetic') }),
  ends.extend({ kind: z.literal('morph'), position: z.coerce.number().min(0).max(1) }),
]);
type RealChoice = z.infer<typeof realChoice>;

const isReal = (chosen: z.infer<typeof choice>): chosen is RealChoice =>
  chosen.kind !== 'synthetic' && chosen.kind !== 'morph';

function realSound({ sampleRate, original, denoised }: DenoisedCall, kind: RealChoice['kind']): Sound {
  if (kind === 'removed') return { sampleRate, samples: original.map((value, i) => value - denoised[i]) };
  return { sampleRate, samples: kind === 'original' ? original : denoised };
}

async function playbackOf(shown: ShownCalls, { kind, index }: RealChoice): Promise<Omit<PlaybackRequest, 'slowdown'>> {
  if (kind === 'original' && !isDenoised(shown.modelOf(index).model)) {
    const { sampleRate, original } = shown.original(index).call;
    return { sound: { sampleRate, samples: original } };
  }
  const { call } = await shown.denoised(index);
  const loudnessFrom = kind === 'removed' ? realSound(call, 'original') : undefined;
  return { sound: realSound(call, kind), pitchFrom: realSound(call, 'denoised'), loudnessFrom };
}

async function morphView(morph: Morph, pool: TaskRunner): Promise<MorphView> {
  const places = [];
  // One at a time, so that the sound that the user asks for meanwhile does not wait behind them all.
  for (let step = 0; step <= MORPH_STEPS; step++)
    places.push(placeOf(await describeRecipe(recipeAt(morph, step / MORPH_STEPS), `synthetic-morph-${step}`, pool)));
  return { calls: morph.path.calls.map((call) => morph.model.members[call]), gaps: morph.path.gaps, places };
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function resultRoutes(session: Session) {
  const { workspace, pool, modeller } = session;
  const shown = new ShownCalls(session);
  const axes = z.object({ space: z.enum(['pca', 'diffusion']), x: queryIndex, y: queryIndex });
  return new Hono()
    .post('/run', (c) => c.json({ job: run(session).id }))
    .get('/', (c) => c.json(resultsView(workspace.results)))
    .get('/points', valid('query', axes), (c) => {
      const { space, x, y } = c.req.valid('query');
      const { values, details } = mapPoints(workspace.results, space, x, y);
      return numbersResponse(values, details);
    })
    .get('/call', valid('query', oneCall), (c) => c.json(callDetail(workspace.results, c.req.valid('query').index)))
    .get('/ready', valid('query', oneCall.extend({ stage: z.enum(['denoised', 'synthetic']) })), async (c) => {
      const { index, stage } = c.req.valid('query');
      if (stage === 'synthetic') await modeller.reach(shown.modelOf(index).model.key, isFinished);
      const { uncertainty, removedFraction } = (await shown.denoised(index)).call;
      return c.json({ uncertainty, removedFraction });
    })
    .get('/morph', valid('query', ends), async (c) =>
      c.json(await morphView(await shown.morph(c.req.valid('query')), pool)),
    )
    .get('/spectrogram', valid('query', choice), async (c) => {
      const chosen = c.req.valid('query');
      if (isReal(chosen)) {
        const { call, grid } =
          chosen.kind === 'original' ? shown.original(chosen.index) : await shown.denoised(chosen.index);
        return spectrogramResponse(grid, await callSpectrogram(call, grid, chosen.kind, pool));
      }
      const recipe = await shown.recipe(chosen);
      return spectrogramResponse(recipe.model.grid, await syntheticSpectrogram(recipe, pool));
    })
    .get('/sound', valid('query', choice.and(slowdownQuery)), async (c) => {
      const chosen = c.req.valid('query');
      const playback = isReal(chosen)
        ? await playbackOf(shown, chosen)
        : { sound: await syntheticSound(await shown.recipe(chosen), pool) };
      return soundResponse(session, { ...playback, slowdown: chosen.slowdown });
    });
}
