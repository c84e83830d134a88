import { Hono } from 'hono';
import { z } from 'zod';
import type { Overview } from '../../analysis/analysis.js';
import { callSpectrogram, layerTask, syntheticSound } from '../../analysis/on-demand.js';
import { isAligned } from '../../analysis/results.js';
import { differenceBetween } from '../../statistics/difference.js';
import { gridToShow } from '../../statistics/examples.js';
import { modelOfType } from '../../statistics/scope.js';
import { queryIndex, valid } from '../http.js';
import { slowdownQuery, soundResponse, spectrogramResponse } from '../media/responses.js';
import { remembered } from '../remembered.js';
import type { Session } from '../session.js';
import { Cancelled, Variation } from '../variation.js';

/** Without a type, a question is about all the calls. */
const scoped = z.object({ type: z.string().optional() });
const compared = scoped.extend({ compare: z.string() });
const standIn = z.discriminatedUnion('kind', [
  scoped.extend({ kind: z.literal('axis'), axis: queryIndex, step: queryIndex }),
  compared.extend({ kind: z.literal('typical'), group: queryIndex }),
  compared.extend({ kind: z.literal('predicted'), step: queryIndex }),
]);

/** A test that the user cancelled has not failed, and its answer is null. */
function unlessCancelled(error: unknown): null {
  if (error instanceof Cancelled) return null;
  throw error;
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function variationRoutes(session: Session) {
  const { workspace, pool, jobs, modeller } = session;
  const known = new WeakMap<Overview, Map<string | undefined, Promise<Variation>>>();
  const current = ({ type }: z.infer<typeof scoped>): Promise<Variation> => {
    const { overview, models } = workspace.results;
    const byType = known.get(overview) ?? new Map<string | undefined, Promise<Variation>>();
    known.set(overview, byType);
    const surroundings = { runner: pool, jobs, design: workspace.project.design, finished: () => modeller.finish() };
    return remembered(byType, type, async () => {
      const model =
        type === undefined ? undefined : await modeller.reach(modelOfType(overview, models, type).key, isAligned);
      return new Variation(overview, surroundings, model);
    });
  };
  const anyType = valid('query', scoped);
  return new Hono()
    .get('/', anyType, async (c) => c.json(await (await current(c.req.valid('query'))).view()))
    .get('/columns', anyType, async (c) => c.json((await current(c.req.valid('query'))).columns()))
    .get('/design', async (c) => c.json((await current({})).designView()))
    .get('/geography', anyType, async (c) =>
      c.json(await (await current(c.req.valid('query'))).geography().catch(unlessCancelled)),
    )
    .get('/individuality', anyType, async (c) => c.json(await (await current(c.req.valid('query'))).individuality()))
    .get('/progress', anyType, async (c) => c.json((await current(c.req.valid('query'))).progress()))
    .post('/cancel', anyType, async (c) => {
      (await current(c.req.valid('query'))).cancel();
      return c.json({});
    })
    .get(
      '/real',
      valid('query', scoped.extend({ index: queryIndex, kind: z.enum(['original', 'denoised']) })),
      async (c) => {
        const { index, kind, type } = c.req.valid('query');
        const variation = await current({ type });
        const grid = gridToShow(variation.scope.grid);
        return spectrogramResponse(grid, await callSpectrogram(await variation.callAt(index, kind), grid, kind, pool));
      },
    )
    .get('/compare', valid('query', compared), async (c) => {
      const query = c.req.valid('query');
      return c.json(await (await current(query)).compare(query.compare).catch(unlessCancelled));
    })
    .get('/difference', valid('query', compared.extend({ first: queryIndex, second: queryIndex })), async (c) => {
      const { compare, first, second, type } = c.req.valid('query');
      const variation = await current({ type });
      const groups = await Promise.all([variation.callsIn(compare, first), variation.callsIn(compare, second)]);
      const { grid } = variation.scope;
      return spectrogramResponse(
        grid,
        await differenceBetween({ ...(await variation.analysis()), grid }, groups, pool),
      );
    })
    .get('/spectrogram', valid('query', standIn), async (c) => {
      const wanted = c.req.valid('query');
      const variation = await current(wanted);
      const [sound, grid] = [
        await syntheticSound(await variation.recipeFor(wanted), pool),
        gridToShow(variation.scope.grid),
      ];
      return spectrogramResponse(
        grid,
        await pool.run(layerTask, { original: sound, denoised: sound, grid, layer: 'original' }),
      );
    })
    .get('/sound', valid('query', standIn.and(slowdownQuery)), async (c) => {
      const wanted = c.req.valid('query');
      const sound = await syntheticSound(await (await current(wanted)).recipeFor(wanted), pool);
      return soundResponse(session, { sound, slowdown: wanted.slowdown });
    });
}
