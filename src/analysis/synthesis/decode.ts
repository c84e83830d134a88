// Turns a point into sound: a real call's waveform is bent and filtered until, read again, it has the point's traits.
import { bend } from '../../audio/bend.js';
import { valueAt } from '../../audio/cells.js';
import { amplify, energy } from '../../audio/level.js';
import { allBins, applyGains } from '../../audio/stft.js';
import { dot, inScratch, scratchFloats, spareFloats } from '../../numerics/floats.js';
import { readAt } from '../../numerics/lines.js';
import { clamp } from '../../numerics/summary.js';
import { reserve, withScratch } from '../../numerics/workspace.js';
import { filterFraming, isLong, wholeSpan, type CentredSound, type Transform } from '../common/clip.js';
import { remembered } from '../common/memory.js';
import { applyWarp } from '../registration/warp.js';
import { pitchAxisOf, sliceAt, sliceOf, SLICES } from './pitch.js';
import { bendAt, frameAt, type Timing } from './timing.js';
import { BAND_STEP, pointOf, readTraits, traitsAt, type Traits } from './traits.js';
import type { Change, Template, TraitSpace } from './types.js';

/** A strength well below this is mostly what is left of the background, and is hardly changed. */
const FAINT = 0.02;
const MOST_GAIN = 4;
const MOST_TRIES = 5;

/** The inverse of `frameAt`. */
function momentAt({ centre, halfLength, bends }: Timing, frame: number): number {
  const even = (frame - centre) / halfLength;
  return even - bendAt(bends, even - bendAt(bends, even));
}

/** Each bin's place among the bands of strengths. */
const heightsOf = (bins: number, lowestBin: number): Float32Array =>
  remembered(
    `heights ${bins} ${lowestBin}`,
    () => new Float32Array(bins).map((_, bin) => Math.log(bin / lowestBin) / BAND_STEP),
    ({ byteLength }) => byteLength,
  );

/** A gain for each slice and each bin of the transform, in scratch memory. */
function gainsBySlice(from: Traits, to: Traits, { band }: Template): Float32Array {
  const [{ bins }, { lowestBin }] = [allBins(band), pitchAxisOf(band)];
  const [ratios, gains] = [to.strengths.length, SLICES * bins].map(spareFloats);
  for (let i = 0; i < ratios.length; i++)
    ratios[i] = clamp((to.strengths[i] + FAINT) / (from.strengths[i] + FAINT), 1 / MOST_GAIN, MOST_GAIN);
  const heights = inScratch(heightsOf(bins, lowestBin));
  for (let slice = 0; slice < SLICES; slice++)
    readAt(sliceOf(ratios, slice), heights, -to.pitches[slice] / BAND_STEP, sliceOf(gains, slice));
  return gains;
}

/** A sound with the traits `from`, given those of `to`, at the level that it had. */
function reshaped(sound: CentredSound, from: Traits, to: Traits, template: Template): CentredSound {
  const framing = filterFraming(template.band);
  const { hopSamples } = framing;
  const stretch = to.timing.halfLength / from.timing.halfLength;
  const frames = Math.ceil((stretch * sound.samples.length) / hopSamples) + 1;
  const rises = to.pitches.map((pitch, slice) => pitch - from.pitches[slice]);
  const samples = withScratch(() => {
    const [places, pitches, slices] = [
      reserve(Float64Array, frames),
      reserve(Float64Array, frames),
      spareFloats(frames),
    ];
    for (let frame = 0; frame < frames; frame++) {
      const moment = momentAt(to.timing, frame);
      places[frame] = hopSamples * frameAt(from.timing, moment);
      pitches[frame] = valueAt(rises, sliceAt(moment));
      slices[frame] = sliceAt(moment);
    }
    const bent = bend(sound.samples, { hopSamples, places, pitches });
    const all = allBins(framing);
    const gains = applyWarp(
      { ...all, cells: gainsBySlice(from, to, template), frames: SLICES },
      { frames: slices, pitches: scratchFloats(frames) },
      spareFloats(frames * all.bins),
    );
    const filtered = applyGains(bent, gains, framing, wholeSpan(bent, framing), spareFloats(bent.length));
    return amplify(filtered, Math.sqrt(energy(bent) / (energy(filtered) || 1))).slice();
  });
  const frameSeconds = hopSamples / sound.sampleRate;
  const middle = momentAt(from.timing, sound.centreSeconds / frameSeconds);
  return { ...sound, samples, centreSeconds: frameSeconds * frameAt(to.timing, middle) };
}

/** A denoised call at the rate of its model's grid, and what its part's template reads in it. */
export interface Carrier {
  readonly sound: CentredSound;
  readonly traits: Traits;
}

const minus = (a: readonly number[], b: readonly number[]): number[] => a.map((value, i) => value - b[i]);

export interface Decoded extends CentredSound {
  /** What had to be added to the point for the sound to land on it. */
  readonly correction?: readonly number[];
}

/**
 * Traits are not quite independent, so each try is read again, and the next makes up for what it missed. With the
 * correction that this found, one try gives the same sound.
 */
export function decode(
  { sound, traits }: Carrier,
  point: readonly number[],
  space: TraitSpace,
  known?: readonly number[],
): Decoded {
  const soundWith = (correction: readonly number[]): Required<Pick<Decoded, 'correction'>> & Decoded => {
    const asked = point.map((value, axis) => value + correction[axis]);
    return { ...reshaped(sound, traits, traitsAt(asked, space, traits), space.template), correction };
  };
  // A second try would halve what a song misses by, at the cost of a whole sound.
  if (known || isLong(sound, space.template.band)) return soundWith(known ?? point.map(() => 0));
  const missOf = ({ samples }: Decoded): number[] => minus(point, pointOf(readTraits(samples, space.template), space));
  let best = soundWith(point.map(() => 0));
  let miss = missOf(best);
  for (let tries = 1, pace = 1; tries < MOST_TRIES && Math.hypot(...miss) > space.tolerance; tries++) {
    const step = miss.map((value) => pace * value);
    const made = soundWith(best.correction.map((value, axis) => value + step[axis]));
    const left = missOf(made);
    const gained = minus(miss, left);
    // What is left is then the chance of where the splices fall, which more tries seldom mend.
    if (dot(left, left) >= dot(miss, miss)) break;
    [best, miss, pace] = [made, left, clamp(dot(step, gained) / dot(gained, gained), 0.5, 2)];
  }
  return best;
}

/** The whole call higher or longer, and otherwise as it was. */
export function changed(sound: CentredSound, { logPitch, logDuration }: Change, transform: Transform): CentredSound {
  const { hopSamples } = filterFraming(transform);
  const stretch = Math.exp(logDuration);
  const frames = Math.ceil((stretch * sound.samples.length) / hopSamples) + 1;
  const places = Array.from({ length: frames }, (_, frame) => (frame * hopSamples) / stretch);
  const samples = withScratch(() =>
    bend(sound.samples, { hopSamples, places, pitches: places.map(() => logPitch) }).slice(),
  );
  return { ...sound, samples, centreSeconds: stretch * sound.centreSeconds };
}
