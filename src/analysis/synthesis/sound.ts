// The one way from any blend to its sound and its spectrogram.
import { fade, limitPeak } from '../../audio/level.js';
import { dot } from '../../numerics/floats.js';
import type { Grid, Magnitudes } from '../analysis.js';
import { shapeOnGrid, type CentredSound } from '../common/clip.js';
import { changed, decode, type Decoded } from './decode.js';
import { carrierOf, donorsOf, soundAtRate, type BlendInputs, type Donor } from './donors.js';
import { mix } from './mix.js';
import { drawPoint, soundOfScores } from './paper.js';
import { through } from './traits.js';
import type { Blend } from './types.js';

const heaviest = ({ weights }: Blend): number => weights.indexOf(Math.max(...weights));

/** The real call whose waveform it has, as an index into its model's calls. The paper's method has none. */
export const carrierIn = (blend: Blend): number | undefined =>
  blend.scores ? undefined : blend.calls[heaviest(blend)];

/** Where there is no point, or no space for one, the donor stays as it is. */
function atPoint(donor: Donor, { point, correction, mixed }: Blend, grid: Grid): Decoded {
  const { space } = donor;
  if (!space || point?.length !== space.axes.length) return soundAtRate(donor, grid);
  const carrier = carrierOf(donor, space, grid);
  // A morph must be able to reach its real calls, so there each keeps what the axes leave out.
  return decode(carrier, point, mixed ? through(carrier.traits, space) : space, correction);
}

function unfinishedSound(blend: Blend, inputs: BlendInputs): Decoded {
  const { weights, point, mixed, changes, scores } = blend;
  if (scores) return soundOfScores(blend, scores, inputs);
  const [donors, { grid }] = [donorsOf(blend, inputs), inputs];
  const carrier = donors[heaviest(blend)];
  if (changes && !point) return soundAtRate(carrier, grid);
  if (mixed && Math.min(...weights) > 0)
    return mix(atPoint(donors[0], blend, grid), atPoint(donors[1], blend, grid), weights[1], grid);
  if (mixed || point) return atPoint(carrier, blend, grid);
  const middle = carrier.place.map((own, axis) =>
    dot(
      weights,
      donors.map(({ place }) => place[axis] ?? own),
    ),
  );
  return atPoint(carrier, { ...blend, point: middle }, grid);
}

/** At the rate of its model's grid, and about as long and as loud as its carrier's clip. */
export function soundOfBlend(blend: Blend, inputs: BlendInputs): Decoded {
  const sound = (blend.changes ?? []).reduce<Decoded>(
    (before, change) => changed(before, change, inputs.grid),
    unfinishedSound(blend, inputs),
  );
  const ramp = inputs.grid.windowSamples / 8;
  return { ...sound, samples: limitPeak(fade(sound.samples.slice(), ramp, ramp)) };
}

const isSameGrid = (a: Grid, b: Grid): boolean => (Object.keys(a) as (keyof Grid)[]).every((key) => a[key] === b[key]);

/**
 * On any grid, with norm 1. It is that of the sound, which a caller that has it passes; but on its own grid, the paper's
 * point is a spectrogram already.
 */
export function spectrogramOfBlend(
  blend: Blend,
  inputs: BlendInputs,
  { grid = inputs.grid, sound, into }: { grid?: Grid; sound?: CentredSound; into?: Float32Array } = {},
): Magnitudes {
  if (blend.scores && isSameGrid(grid, inputs.grid)) return drawPoint(blend.scores, inputs);
  return shapeOnGrid(sound ?? soundOfBlend(blend, inputs), grid, into);
}
