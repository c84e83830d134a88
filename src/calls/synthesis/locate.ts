// Draws blends, to find where each lies on the map and which real call is nearest.
import { defineTask, ranges } from '../../core/tasks.js';
import { addressOf, addScaled, inScratch, scratchFloats } from '../../numerics/floats.js';
import { kernels, mapWithScratch, withScratch } from '../../numerics/workspace.js';
import type { Axes, Blend, SyntheticCall } from '../analysis.js';
import { cellsCovered } from '../cells.js';
import { spareCells } from '../clip.js';
import { renderBlend } from './render.js';
import { Sources, type Material } from './sources.js';

export type Found = Pick<SyntheticCall, 'scores' | 'nearest' | 'nearestDistance'> & { readonly covered: number };

interface LocateRequest {
  readonly material: Material;
  readonly axes: Axes;
  /** Each with the real calls to set its blends against. */
  readonly groups: readonly { readonly blends: readonly Blend[]; readonly candidates: readonly number[] }[];
}

/** Few enough cells of every spectrogram to stay in the cache, while each is compared with all the others. */
const CELLS_AT_ONCE = 2048;

/** What a kernel sums over the cells, for each of the first spectrograms with each of the others. */
function pairwise(
  kernel: typeof kernels.dotFloats,
  rows: Float32Array[],
  columns: readonly Float32Array[],
): Float64Array[] {
  const sums = rows.map(() => new Float64Array(columns.length));
  const [rowsAt, columnsAt] = [rows.map(addressOf), columns.map(addressOf)];
  for (const { start, end } of ranges(rows[0].length, CELLS_AT_ONCE))
    for (let j = 0; j < columns.length; j++)
      for (let i = 0; i < rows.length; i++)
        sums[i][j] += kernel(end - start, rowsAt[i] + 4 * start, columnsAt[j] + 4 * start);
  return sums;
}

/** Also adds each blend's spectrogram to `total`. */
function locateGroup(
  { material, axes }: LocateRequest,
  { blends, candidates }: LocateRequest['groups'][number],
  total: Float32Array,
): Found[] {
  const sources = new Sources(material).stage(blends);
  const drawn = blends.map((blend) => renderBlend(blend, sources, material.grid, spareCells(material.grid)));
  const gaps = pairwise(
    kernels.squaredGap,
    drawn,
    candidates.map((call) => sources.shape(call)),
  );
  const covered = drawn.map(cellsCovered);
  for (const cells of drawn) {
    addScaled(total, cells, 1);
    addScaled(cells, axes.mean, -1);
  }
  return pairwise(kernels.dotFloats, drawn, axes.components).map((scores, i) => {
    const least = Math.min(...gaps[i]);
    return {
      scores: [...scores],
      nearest: candidates[gaps[i].indexOf(least)],
      nearestDistance: Math.sqrt(least),
      covered: covered[i],
    };
  });
}

export const locateTask = defineTask('calls/locate', (request: LocateRequest) =>
  withScratch(() => {
    const axes = { mean: inScratch(request.axes.mean), components: request.axes.components.map(inScratch) };
    const total = scratchFloats(axes.mean.length);
    const found = mapWithScratch(request.groups, (group) => locateGroup({ ...request, axes }, group, total));
    return { found: found.flat(), total: total.slice() };
  }),
);
