// Calls whose sound has been changed are centred and scored again, since a background has a part in both.
import type { Context } from '../../core/tasks.js';
import type { Pca } from '../analysis.js';
import { clipOf } from '../common/clip.js';
import { featuresOf } from '../likeness/features.js';
import { lookAtCalls } from '../likeness/look.js';
import { centresOf, scoresOf } from '../pca/pca.js';

/** On the same grid. All else that was found out about each call stays as it is. */
export async function scoredAfresh(
  { settings, grid, calls: given }: Pick<Pca, 'settings' | 'grid' | 'calls'>,
  context: Context,
): Promise<Pca> {
  const looks = await lookAtCalls(given.map(clipOf), grid, context);
  const { features } = await featuresOf(looks, context);
  const centres = await centresOf(looks, features, context);
  const calls = given.map((call, i) => ({ ...call, centreSeconds: call.clipStartSeconds + centres[i] }));
  return { settings, grid, calls, ...(await scoresOf({ settings, grid, calls, features }, context)) };
}
