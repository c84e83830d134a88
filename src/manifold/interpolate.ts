import { InputError } from '../core/errors.js';
import type { Context } from '../core/tasks.js';
import { getRows } from '../numerics/blocks.js';
import { sharedZeros, zeros } from '../numerics/matrix.js';
import { interpolateAuto } from './auto/interpolate.js';
import { mapParts, type FittedManifold } from './fit.js';
import { interpolatePaper } from './paper/interpolate.js';
import type { Batch, Interpolated } from './types.js';

/** 1.6 GB, which is within the largest array that Electron allows. */
const MOST_VALUES = 2e8;

/** `count` new points around each point. Those of an outlier are made where the manifold comes nearest to it. */
export async function interpolate(fit: FittedManifold, count: number, context: Context): Promise<Interpolated> {
  const { rows, columns } = fit.denoised;
  const most = Math.floor(MOST_VALUES / (rows * columns));
  if (!Number.isInteger(count) || count < 0 || count > most)
    throw new InputError(`${count} new points around each cannot be made. Ask for a whole number from 0 to ${most}.`);
  const total = rows * count;
  const around = new Uint32Array(total).map((_, i) => Math.floor(i / count));
  const made = {
    points: zeros(total, columns),
    around,
    variance: new Float64Array(total),
    radius90: new Float64Array(total),
  };
  if (count === 0) return made;
  const batches = await mapParts(
    fit.models,
    async (model, own, stream): Promise<Batch> => {
      const size = model.atlas.points.rows * count;
      const batch = {
        count,
        seed: fit.seed,
        stream,
        points: sharedZeros(size, columns),
        variance: sharedZeros(1, size).data,
        radius90: sharedZeros(1, size).data,
      };
      await (model.method === 'paper' ? interpolatePaper(model, batch, own) : interpolateAuto(model, batch, own));
      return batch;
    },
    context,
    'Interpolating',
  );
  for (let i = 0; i < rows; i++) {
    const [batch, first] = [batches[fit.part[i]], fit.place[i] * count];
    made.points.data.set(getRows(batch.points, first, count).data, i * count * columns);
    made.variance.set(batch.variance.subarray(first, first + count), i * count);
    made.radius90.set(batch.radius90.subarray(first, first + count), i * count);
  }
  return made;
}
