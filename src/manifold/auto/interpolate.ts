// New points for the default method. Each point fills the patch of the manifold that is nearer to it than to any
// other, so the new points reach every gap between neighbours and keep the spread of the set.
import { defineTask, mapTask, ranges, type Context, type Range } from '../../core/tasks.js';
import { offsetsFrom, scaleRows } from '../../numerics/blocks.js';
import { row, type Matrix } from '../../numerics/matrix.js';
import { createRandom, type Random } from '../../numerics/random.js';
import { scratch, withScratch } from '../../numerics/workspace.js';
import { centreRows, squaredDistance } from '../geometry.js';
import type { Batch } from '../types.js';
import type { Chart } from './chart.js';
import { calibratedRadius90, predictAt, widestChart, type AutoModel } from './predict.js';

/** Each place is the one of this many draws that lies farthest from those just before it (Mitchell, 1991). */
const DRAWS = 6;
const REMEMBERED = 16;
/** Places are predicted this many at a time, which bounds the memory. */
const AT_ONCE = 64;

/** Writes a place in the origin's Voronoi cell, along a blend of two `directions`, and no farther than that blend. */
function drawInCell(
  { tangent, squaredChords }: Chart,
  near: readonly number[],
  directions: Matrix,
  place: Float64Array,
  random: Random,
): void {
  const dim = place.length;
  const [a, b, blend] = [random.below(near.length), random.below(near.length), random.uniform()];
  for (let axis = 0; axis < dim; axis++)
    place[axis] = blend * directions.data[a * dim + axis] + (1 - blend) * directions.data[b * dim + axis];
  let reach = 1;
  for (const member of near) {
    let along = 0;
    for (let axis = 0; axis < dim; axis++) along += place[axis] * tangent.data[member * dim + axis];
    if (2 * along * reach > squaredChords[member]) reach = squaredChords[member] / (2 * along);
  }
  reach *= random.uniform() ** (1 / dim);
  for (let axis = 0; axis < dim; axis++) place[axis] *= reach;
}

function drawPlaces(chart: Chart, { atlas: { trust }, clear }: AutoModel, count: number, random: Random): Matrix {
  const dim = chart.tangent.columns;
  // Member 0 is the point itself, which is all that is left if every neighbour is an outlier.
  const others = [...chart.members.keys()].filter((i) => i > 0 && trust[chart.members[i]] > 0).slice(0, 8 + 4 * dim);
  const near = others.length > 0 ? others : [0];
  // Heading for neighbours never passes an edge. A cloud has no edge, and there it would draw the new points inwards,
  // so they go up to half as far in every direction alike.
  const directions = offsetsFrom(new Float64Array(dim), chart.tangent, near);
  if (!clear) scaleRows(centreRows(directions), new Float64Array(near.length).fill(0.5));
  const [places, drawn] = [scratch(count, dim), scratch(1, dim)];
  for (let i = 0; i < count; i++)
    for (let draw = 0, farthest = -1; draw < DRAWS; draw++) {
      drawInCell(chart, near, directions, drawn.data, random);
      let clearance = squaredDistance(drawn, 0, chart.tangent, 0);
      for (let j = Math.max(0, i - REMEMBERED); j < i; j++)
        clearance = Math.min(clearance, squaredDistance(drawn, 0, places, j));
      if (clearance > farthest) places.data.set(drawn.data, i * dim);
      farthest = Math.max(farthest, clearance);
    }
  return places;
}

function interpolateAround(model: AutoModel, batch: Batch, point: number): void {
  const { atlas } = model;
  const { columns } = atlas.points;
  const random = createRandom(batch.seed, batch.stream, point);
  const chart = widestChart(model, point);
  for (const { start, end } of ranges(batch.count, AT_ONCE))
    withScratch(() => {
      const { offsets, variance } = predictAt(model, point, chart, drawPlaces(chart, model, end - start, random));
      for (let i = 0; i < end - start; i++) {
        const made = point * batch.count + start + i;
        const target = row(batch.points, made);
        for (let axis = 0; axis < columns; axis++) target[axis] = chart.origin[axis] + offsets.data[i * columns + axis];
        batch.variance[made] = variance[i];
        batch.radius90[made] = calibratedRadius90(atlas, variance[i]);
      }
    });
}

export const autoInterpolateTask = defineTask(
  'manifold/auto-interpolate',
  ({ model, batch, range }: { model: AutoModel; batch: Batch; range: Range }): void => {
    for (let point = range.start; point < range.end; point++) withScratch(() => interpolateAround(model, batch, point));
  },
);

export async function interpolateAuto(model: AutoModel, batch: Batch, context: Context): Promise<void> {
  const inputs = ranges(model.atlas.points.rows, 32).map((range) => ({ model, batch, range }));
  await mapTask(autoInterpolateTask, inputs, context, 'Interpolating');
}
