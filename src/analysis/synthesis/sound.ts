// The one way from any blend to its sound and its spectrogram.
import { fade, limitPeak } from '../../audio/level.js';
import { dot } from '../../numerics/floats.js';
import type { Grid, Magnitudes } from '../analysis.js';
import { shapeOnGrid, type CentredSound } from '../common/clip.js';
import { changed, decode, type Decoded } from './decode.js';
import { carrierOf, donorsOf, soundAtRate, type BlendInputs, type Donor } from './donors.js';
import { mix } from './mix.js';
import { drawPoint, soundOfScores } from './paper.js';
import { through, traitsBetween } from './traits.js';
import type { Blend } from './types.js';

const heaviest = ({ weights }: Blend): number => weights.indexOf(Math.max(...weights));

/** The real call whose waveform it has, as an index into its model's calls. The paper's method has none. */
export const carrierIn = (blend: Blend): number | undefined =>
  blend.scores ? undefined : blend.calls[heaviest(blend)];

/** The two carriers are mixed, and the mixture is then moved onto the manifold. */
function onMorph(donors: readonly Donor[], { weights: [, share], point }: Blend, grid: Grid): CentredSound {
  const [first, second] = donors.map((donor) => soundAtRate(donor, grid));
  const sound = share === 0 ? first : share === 1 ? second : mix(first, second, share, grid);
  const { space } = donors[0];
  if (!space || !point) return sound;
  const [from, to] = donors.map((donor) => carrierOf(donor, space, grid).traits);
  const traits = traitsBetween(from, to, share);
  // It keeps what the axes leave out, so that it can reach its real calls. Corrections would come in jumps.
  return decode(
    { sound, traits },
    point,
    through(traits, space),
    point.map(() => 0),
  );
}

function unchangedSound(blend: Blend, inputs: BlendInputs): Decoded {
  const { weights, mixed, changes, scores, correction } = blend;
  if (scores) return soundOfScores(blend, scores, inputs);
  const [donors, { grid }] = [donorsOf(blend, inputs), inputs];
  if (mixed) return onMorph(donors, blend, grid);
  const carrier = donors[heaviest(blend)];
  const { space } = carrier;
  if (!space || carrier.place.length === 0 || (changes && !blend.point)) return soundAtRate(carrier, grid);
  // A point that another release stored may be on other axes.
  if (blend.point?.length === space.axes.length)
    return decode(carrierOf(carrier, space, grid), blend.point, space, correction);
  const middle = carrier.place.map((own, axis) =>
    dot(
      weights,
      donors.map(({ place }) => place[axis] ?? own),
    ),
  );
  return decode(carrierOf(carrier, space, grid), middle, space);
}

/** At the rate of its model's grid, and about as long and as loud as its carrier's clip. */
export function soundOfBlend(blend: Blend, inputs: BlendInputs): Decoded {
  const sound = (blend.changes ?? []).reduce<Decoded>(
    (before, change) => changed(before, change, inputs.grid),
    unchangedSound(blend, inputs),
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
