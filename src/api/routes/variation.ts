import { Hono } from 'hono';
import { z } from 'zod';
import type { Overview } from '../../analysis/analysis.js';
import { syntheticSound, syntheticSpectrogram } from '../../analysis/on-demand.js';
import { differenceBetween } from '../../statistics/difference.js';
import { queryIndex, valid } from '../http.js';
import { slowdownQuery, soundResponse, spectrogramResponse } from '../media/responses.js';
import type { Session } from '../session.js';
import { Variation } from '../variation.js';

const compared = z.object({ compare: z.string() });
const standIn = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('axis'), axis: queryIndex, step: queryIndex }),
  compared.extend({ kind: z.literal('typical'), group: queryIndex }),
  compared.extend({ kind: z.literal('predicted'), step: queryIndex }),
]);

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function variationRoutes(session: Session) {
  const { workspace, pool, modeller } = session;
  const known = new WeakMap<Overview, Variation>();
  const current = (): Variation => {
    const variation = known.get(workspace.overview) ?? new Variation(workspace.overview, () => modeller.finish(), pool);
    known.set(variation.overview, variation);
    return variation;
  };
  return new Hono()
    .get('/', async (c) => c.json(await current().view()))
    .get('/columns', (c) => c.json(current().columns()))
    .get('/compare', valid('query', compared), async (c) =>
      c.json(await current().compare(c.req.valid('query').compare)),
    )
    .get('/difference', valid('query', compared.extend({ first: queryIndex, second: queryIndex })), async (c) => {
      const [variation, { compare, first, second }] = [current(), c.req.valid('query')];
      const groups = await Promise.all([variation.callsIn(compare, first), variation.callsIn(compare, second)]);
      return spectrogramResponse(
        variation.overview.grid,
        await differenceBetween(await modeller.finish(), groups, pool),
      );
    })
    .get('/spectrogram', valid('query', standIn), async (c) => {
      const recipe = await current().recipeFor(c.req.valid('query'));
      return spectrogramResponse(recipe.model.grid, await syntheticSpectrogram(recipe, pool));
    })
    .get('/sound', valid('query', standIn.and(slowdownQuery)), async (c) => {
      const [variation, wanted] = [current(), c.req.valid('query')];
      const sound = await syntheticSound(await variation.recipeFor(wanted), pool);
      return soundResponse(session, { sound, slowdown: wanted.slowdown });
    });
}
