// Learns from some calls of one type how to turn any of them into a few numbers.
import { marginals } from '../../audio/cells.js';
import { normalise } from '../../audio/level.js';
import type { Kept } from '../../core/shelf.js';
import { defineTask } from '../../core/tasks.js';
import { centreRows, principalDirections } from '../../manifold/geometry.js';
import { dot } from '../../numerics/floats.js';
import { fromRows, row } from '../../numerics/matrix.js';
import { mean } from '../../numerics/summary.js';
import { mapWithScratch, scratchCopy, withScratch } from '../../numerics/workspace.js';
import { prepare, type CentredSound } from '../common/clip.js';
import type { Band } from '../common/grid.js';
import { clipMagnitudes } from '../common/wiener.js';
import { pitchAxisOf, pitchesOf, SLICES, spectraAlong } from './pitch.js';
import { timingOf } from './timing.js';
import { pointOf, readTraits, rowOf } from './traits.js';
import type { Template, TraitAxes } from './types.js';

/** Whatever varies beyond these stays as the carrier has it. */
const MOST_AXES = 10;
const MOST_IN_TEMPLATE = 32;
const PASSES = 2;

/** The mean of the calls, each laid over an earlier template if there is one. */
function averaged(sounds: readonly Kept<CentredSound>[], band: Band, earlier?: Template): Template {
  const axis = pitchAxisOf(band);
  const { columns, step } = axis;
  const total = new Float32Array(SLICES * columns);
  const envelopes = mapWithScratch(sounds, (sound) => {
    const cells = clipMagnitudes(prepare(sound, band), band, band);
    const { timing, envelope } = timingOf(marginals(cells, band.bins).byFrame, earlier?.envelope);
    const spectra = spectraAlong(cells, band, timing);
    const pitches = earlier && pitchesOf(spectra, earlier.spectra, axis);
    for (let slice = 0; slice < SLICES; slice++) {
      const shift = Math.round((pitches?.[slice] ?? 0) / step);
      for (let column = Math.max(0, -shift); column < Math.min(columns, columns - shift); column++)
        total[slice * columns + column] += spectra[slice * columns + column + shift];
    }
    return envelope;
  });
  const envelope = Float32Array.from(envelopes[0], (_, i) => mean(envelopes.map((values) => values[i])));
  return { band, envelope: normalise(envelope), spectra: normalise(total) };
}

/** The template starts from the first sound, which should be a typical one. Calls that are all alike give no axes. */
export const traitAxesTask = defineTask(
  'analysis/trait-axes',
  ({ sounds, band }: { sounds: readonly Kept<CentredSound>[]; band: Band }): TraitAxes => {
    const some = sounds.filter((_, i) => i % Math.ceil(sounds.length / MOST_IN_TEMPLATE) === 0);
    let template = averaged(sounds.slice(0, 1), band);
    for (let pass = 0; pass < PASSES; pass++) template = averaged(some, band, template);
    const rows = mapWithScratch(sounds, (sound) => rowOf(readTraits(prepare(sound, band), template), template));
    const axes = withScratch(() => {
      const count = Math.min(MOST_AXES, Math.ceil(sounds.length / 2));
      const { basis, values } = principalDirections(centreRows(scratchCopy(fromRows(rows))), count);
      const all = Array.from({ length: count }, (_, i) => Float32Array.from(row(basis, i)));
      return all.filter((axis, i) => values[i] > 1e-12 && dot(axis, axis) > 0.5);
    });
    return { template, mean: Float32Array.from(rows[0], (_, i) => mean(rows.map((values) => values[i]))), axes };
  },
);

/** The point of any sound. */
export const encode = (sound: Kept<CentredSound>, space: TraitAxes): number[] =>
  withScratch(() => pointOf(readTraits(prepare(sound, space.template.band), space.template), space));

export const encodeTask = defineTask(
  'analysis/encode',
  ({ sounds, space }: { sounds: readonly Kept<CentredSound>[]; space: TraitAxes }) =>
    sounds.map((sound) => encode(sound, space)),
);
