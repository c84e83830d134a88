// Draws blends, to find where each lies on the map and which real call is nearest.
import { cellsCovered } from '../../audio/cells.js';
import { defineTask } from '../../core/tasks.js';
import { addScaled, inScratch, pairwise, scratchFloats } from '../../numerics/floats.js';
import { mapWithScratch, withScratch } from '../../numerics/workspace.js';
import type { Axes } from '../analysis.js';
import { spareCells } from '../common/clip.js';
import { shapeOf, type BlendInputs, type KeyedSound } from './donors.js';
import { soundOfBlend, spectrogramOfBlend } from './sound.js';
import type { Blend, SyntheticCall } from './types.js';

export type Found = Pick<SyntheticCall, 'scores' | 'nearest' | 'nearestDistance'> &
  Pick<Blend, 'correction'> & { readonly covered: number };

interface LocateRequest {
  readonly inputs: BlendInputs;
  readonly axes: Axes;
  /** Each with the real calls to set its blends against. */
  readonly groups: readonly { readonly blends: readonly Blend[]; readonly candidates: readonly number[] }[];
  readonly sounds: ReadonlyMap<number, KeyedSound>;
}

/** Also adds each blend's spectrogram to `total`. */
function locateGroup(
  { inputs, axes, sounds }: LocateRequest,
  { blends, candidates }: LocateRequest['groups'][number],
  total: Float32Array,
): Found[] {
  const made = blends.map((blend) => (blend.scores ? undefined : soundOfBlend(blend, inputs)));
  const drawn = blends.map((blend, i) =>
    spectrogramOfBlend(blend, inputs, { sound: made[i], into: spareCells(inputs.grid) }),
  );
  const gaps = pairwise(
    'squaredGap',
    drawn,
    candidates.map((call) => shapeOf(sounds.get(call) as KeyedSound, inputs.grid)),
  );
  const covered = drawn.map(cellsCovered);
  for (const cells of drawn) {
    addScaled(total, cells, 1);
    addScaled(cells, axes.mean, -1);
  }
  return pairwise('dotFloats', drawn, axes.components).map((scores, i) => {
    const least = Math.min(...gaps[i]);
    return {
      scores: [...scores],
      nearest: candidates[gaps[i].indexOf(least)],
      nearestDistance: Math.sqrt(least),
      covered: covered[i],
      correction: made[i]?.correction,
    };
  });
}

export const locateTask = defineTask('analysis/locate', (request: LocateRequest) =>
  withScratch(() => {
    const axes = { mean: inScratch(request.axes.mean), components: request.axes.components.map(inScratch) };
    const total = scratchFloats(axes.mean.length);
    const found = mapWithScratch(request.groups, (group) => locateGroup({ ...request, axes }, group, total));
    return { found: found.flat(), total: total.slice() };
  }),
);
