import { Hono } from 'hono';
import { z } from 'zod';
import type { DenoisedCall } from '../../analysis/analysis.js';
import { callSpectrogram, syntheticSound, syntheticSpectrogram } from '../../analysis/on-demand.js';
import { isDenoised, isFinished, isAligned } from '../../analysis/results.js';
import { gapsAmong, stepsOf, type Morph } from '../../analysis/synthesis/morph.js';
import { typesOf } from '../../analysis/types/names.js';
import type { Sound } from '../../audio/types.js';
import { loaded } from '../../core/shelf.js';
import { withContours } from '../contours.js';
import { jsonWithCalls, numbersResponse, queryIndex, valid } from '../http.js';
import { mapPoints, placesOf } from '../map-points.js';
import { measurementsOf } from '../measurements.js';
import type { PlaybackRequest } from '../media/playback.js';
import { slowdownQuery, soundResponse, spectrogramResponse } from '../media/responses.js';
import { callDetail, denoisingFacts, modelOfType, resultsView } from '../result-views.js';
import { run } from '../run.js';
import type { Session } from '../session.js';
import { ShownCalls } from '../shown-calls.js';
import type { MorphView } from '../views.js';

const MORPH_STEPS = 32;

const oneCall = z.object({ index: queryIndex });
/** A call can be heard with another thoroughness than its results have. */
const triedCall = oneCall.extend({ thoroughness: z.coerce.number().min(0).max(1).optional() });
const realChoice = triedCall.extend({ kind: z.enum(['original', 'denoised', 'removed']) });
const ends = z.object({ from: queryIndex, to: queryIndex });
const choice = z.discriminatedUnion('kind', [
  realChoice,
  oneCall.extend({ kind: z.literal('synthetic') }),
  ends.extend({ kind: z.literal('morph'), position: z.coerce.number().min(0).max(1) }),
]);
type RealChoice = z.infer<typeof realChoice>;

const isReal = (chosen: z.infer<typeof choice>): chosen is RealChoice =>
  chosen.kind !== 'synthetic' && chosen.kind !== 'morph';

function realSound(call: DenoisedCall, kind: RealChoice['kind']): Sound {
  const { sampleRate } = call;
  if (kind !== 'removed') return { sampleRate, samples: loaded(call[kind]) };
  const denoised = loaded(call.denoised);
  return { sampleRate, samples: loaded(call.original).map((value, i) => value - denoised[i]) };
}

async function playbackOf(
  shown: ShownCalls,
  { kind, index, thoroughness }: RealChoice,
): Promise<Omit<PlaybackRequest, 'slowdown'>> {
  if (kind === 'original' && !isDenoised(shown.modelOf(index).model)) {
    const { sampleRate, original } = shown.original(index).call;
    return { sound: { sampleRate, samples: loaded(original) } };
  }
  const { call } = await shown.denoised(index, thoroughness);
  const loudnessFrom = kind === 'removed' ? realSound(call, 'original') : undefined;
  return { sound: realSound(call, kind), pitchFrom: realSound(call, 'denoised'), loudnessFrom };
}

async function morphView({ workspace, pool }: Session, morph: Morph, byItself: boolean): Promise<MorphView> {
  const steps = [];
  // One at a time, so that the sound that the user asks for meanwhile does not wait behind them all.
  for (let step = 0; step <= MORPH_STEPS; step++)
    steps.push(...(await stepsOf(morph, [{ id: 'synthetic-morph', position: step / MORPH_STEPS }], { runner: pool })));
  const places = placesOf(workspace.overview, morph.model, steps, byItself);
  return { calls: morph.path.calls.map((call) => morph.model.members[call]), gaps: gapsAmong(morph, steps), places };
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function resultRoutes(session: Session) {
  const { workspace, pool, modeller } = session;
  const shown = new ShownCalls(session);
  const axes = z.object({
    space: z.enum(['neighbours', 'pca', 'diffusion']),
    x: queryIndex,
    y: queryIndex,
    type: z.string().optional(),
  });
  return new Hono()
    .post('/run', (c) => c.json({ job: run(session).id }))
    .post('/fresh-map', (c) => c.json({ job: run(session, true).id }))
    .get('/', async () => jsonWithCalls(await resultsView(workspace.results)))
    .get('/points', valid('query', axes), async (c) => {
      const { type: name, ...wanted } = c.req.valid('query');
      const type = typesOf(workspace.overview).find((other) => other.name === name);
      const only = type && modelOfType(workspace.results, type).key;
      if (wanted.space !== 'neighbours') await (only ? modeller.reach(only, isAligned) : modeller.scored());
      const { values, details } = await mapPoints(workspace.results, { ...wanted, only });
      return numbersResponse(values, details);
    })
    .get('/measurements', async (c) => {
      const { overview } = workspace;
      return c.json(await withContours(await measurementsOf(overview, pool), overview, pool));
    })
    .get('/call', valid('query', oneCall), (c) => c.json(callDetail(workspace.results, c.req.valid('query').index)))
    .get('/ready', valid('query', triedCall.extend({ stage: z.enum(['denoised', 'synthetic']) })), async (c) => {
      const { index, stage, thoroughness } = c.req.valid('query');
      if (stage === 'synthetic') await modeller.reach(shown.modelOf(index).model.key, isFinished);
      const { call } = await shown.denoised(index, thoroughness);
      return c.json({ uncertainty: call.uncertainty, ...denoisingFacts(call) });
    })
    .get('/morph', valid('query', ends.extend({ type: z.string().optional() })), async (c) =>
      c.json(
        await morphView(session, await shown.morph(c.req.valid('query')), c.req.valid('query').type !== undefined),
      ),
    )
    .get('/spectrogram', valid('query', choice), async (c) => {
      const chosen = c.req.valid('query');
      if (isReal(chosen)) {
        const { call, grid } =
          chosen.kind === 'original'
            ? shown.original(chosen.index)
            : await shown.denoised(chosen.index, chosen.thoroughness);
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
