// A call's traits: its length and inner timing, its pitch in each slice, and its strength in each slice and band, which
// is its envelope and timbre. Each can be read from a sound, and each can be imposed on one (decode.ts).
import { marginals } from '../../audio/cells.js';
import { addressOf, addScaled, paddedFloats, pairwise, spareFloats } from '../../numerics/floats.js';
import { spreadSquares } from '../../numerics/lines.js';
import { clamp } from '../../numerics/summary.js';
import { kernels, withScratch } from '../../numerics/workspace.js';
import { clipMagnitudes } from '../common/wiener.js';
import { pitchAxisOf, pitchesOf, sliceOf, SLICES, spectraAlong, type PitchAxis } from './pitch.js';
import { BENDS, timingOf, type Timing } from './timing.js';
import type { Template, TraitAxes } from './types.js';

export interface Traits {
  readonly timing: Timing;
  readonly pitches: readonly number[];
  /** Slice by slice, with norm 1. The bands move with the pitch. */
  readonly strengths: Float32Array;
}

/** The logarithm of the ratio between neighbouring bands: about a fifth of an octave. */
export const BAND_STEP = 0.13;
/** These count alike: 1% in pitch, 2.5% in length, and about 1 dB in every strength. */
const WEIGHTS = { pitch: 10, length: 4 };

function strengthsOf(spectra: Float32Array, pitches: readonly number[], { step, columns }: PitchAxis): Float32Array {
  const bands = Math.ceil((columns * step) / BAND_STEP) + 1;
  const [power, strengths] = [spareFloats(SLICES * bands), new Float32Array(SLICES * bands)];
  for (let slice = 0; slice < SLICES; slice++)
    spreadSquares(sliceOf(spectra, slice), -pitches[slice] / BAND_STEP, step / BAND_STEP, sliceOf(power, slice));
  addScaled(strengths, power, 1, true);
  return strengths;
}

/** The samples are at the rate of the template's band. */
export function readTraits(samples: Float32Array, { band, envelope, spectra }: Template): Traits {
  return withScratch(() => {
    const [cells, axis] = [clipMagnitudes(samples, band, band), pitchAxisOf(band)];
    const { timing } = timingOf(marginals(cells, band.bins).byFrame, envelope);
    const own = spectraAlong(cells, band, timing);
    const pitches = pitchesOf(own, spectra, axis);
    return { timing, pitches, strengths: strengthsOf(own, pitches, axis) };
  });
}

const knownWeights = new WeakMap<Template['spectra'], readonly number[]>();

/** A slice's pitch counts by how loud that slice usually is. */
function pitchWeights({ spectra }: Template): readonly number[] {
  const weights =
    knownWeights.get(spectra) ??
    Array.from(marginals(spectra, spectra.length / SLICES).byFrame, (share) => WEIGHTS.pitch * Math.sqrt(share + 1e-6));
  knownWeights.set(spectra, weights);
  return weights;
}

/** The traits as one row, in units that count alike. */
export function rowOf({ timing, pitches, strengths }: Traits, template: Template): Float32Array {
  const values = new Float32Array(1 + BENDS + SLICES + strengths.length);
  values.set([Math.log(timing.halfLength), ...timing.bends].map((value) => WEIGHTS.length * value));
  values.set(
    pitchWeights(template).map((weight, slice) => weight * pitches[slice]),
    1 + BENDS,
  );
  values.set(strengths, 1 + BENDS + SLICES);
  return values;
}

export function pointOf(traits: Traits, { template, mean, axes }: TraitAxes): number[] {
  const offset = rowOf(traits, template);
  addScaled(offset, mean, -1);
  return [...pairwise('dotFloats', [offset], axes)[0]];
}

export function traitsBetween(from: Traits, to: Traits, share: number): Traits {
  const between = (a: number, b: number): number => a + share * (b - a);
  return {
    timing: {
      centre: between(from.timing.centre, to.timing.centre),
      halfLength: from.timing.halfLength * (to.timing.halfLength / from.timing.halfLength) ** share,
      bends: from.timing.bends.map((bend, i) => between(bend, to.timing.bends[i])),
    },
    pitches: from.pitches.map((pitch, i) => between(pitch, to.pitches[i])),
    strengths: from.strengths.map((strength, i) => between(strength, to.strengths[i])),
  };
}

/** The same axes, moved sideways to pass through a call, so that what they leave out stays as that call has it. */
export function through<Space extends TraitAxes>(traits: Traits, space: Space): Space {
  const onAxes = rowAt(pointOf(traits, space), space);
  const own = rowOf(traits, space.template);
  return { ...space, mean: space.mean.map((value, i) => value + own[i] - onAxes[i]) };
}

function rowAt(point: readonly number[], { mean, axes }: TraitAxes): Float32Array {
  return withScratch(() => {
    const values = paddedFloats(mean);
    axes.forEach((axis, number) =>
      kernels.addFloats(values.length, point[number], 0, addressOf(axis), values.byteOffset),
    );
    return values.slice();
  });
}

/** The most that a logarithm of pitch or length is moved. */
const FARTHEST = 1;

/** The traits of a point, for a carrier that has these. The call keeps its place within its clip. */
export function traitsAt(point: readonly number[], space: TraitAxes, { timing, pitches }: Traits): Traits {
  const values = rowAt(point, space);
  const within = (wanted: number, own: number): number => clamp(wanted, own - FARTHEST, own + FARTHEST);
  const halfLength = Math.exp(within(values[0] / WEIGHTS.length, Math.log(timing.halfLength)));
  return {
    timing: {
      centre: (timing.centre * halfLength) / timing.halfLength,
      halfLength,
      bends: timing.bends.map((_, i) => values[1 + i] / WEIGHTS.length),
    },
    pitches: pitchWeights(space.template).map((weight, i) => within(values[1 + BENDS + i] / weight, pitches[i])),
    strengths: values.subarray(1 + BENDS + SLICES).map((strength) => Math.max(strength, 0)),
  };
}
