// The one answer to a comparison, and its cause.
import { leading, SIGNIFICANCE } from './format.js';
import type { Cause, Condition, Effect, Floor, Unworded, Verdict } from './types.js';

/**
 * The chance of a false `differ`, by the spectrograms or by a measurement, is at most this. Any less, and no
 * measurement could count for four birds against four, which can be parted in 35 ways.
 */
const FALSE_ALARMS = 2 / 35;
/** The copies only imitate distance. In trials, distance itself made up to 1.3 times what they did, and 0.02 more. */
export const FLOOR_MARGIN = { times: 2, plus: 0.15 };

/**
 * One measurement can show what is too small a part of the spectrogram. It is a second chance of a false alarm, so it
 * gets only what PERMANOVA leaves: 0.007, or more where few permutations keep that test below its level.
 */
export function levelForMeasurements({ permanova: { smallestP } }: Unworded): number {
  const rounding = 1e-9;
  return FALSE_ALARMS + rounding - smallestP * Math.floor(SIGNIFICANCE / smallestP + rounding);
}

export const isUneven = ({ p }: Condition): boolean => p <= SIGNIFICANCE;

/** The end of an effect's interval that is nearer zero, or 0 if it holds zero. A slope is taken over the whole range. */
function leastOf(effect: Effect, comparison: Unworded): number {
  const { low = 0, high = 0 } = effect.extremes ?? effect;
  const span = comparison.kind === 'continuous' ? comparison.at[comparison.at.length - 1] - comparison.at[0] : 1;
  return span * Math.max(low, -high, 0);
}

/** The measurements that differ as recorded, with backgrounds matched, and by more than the way of recording explains. */
export function firmEffects(comparison: Unworded, level = SIGNIFICANCE): Effect[] {
  const floor = comparison.recording?.floor;
  return leading(comparison).effects.filter(
    (effect) =>
      effect.adjustedP <= level &&
      comparison.effects.some(({ name, adjustedP }) => name === effect.name && adjustedP <= level) &&
      (!floor || leastOf(effect, comparison) > FLOOR_MARGIN.times * (floor.measurements[effect.name] ?? Infinity)),
  );
}

/** What a difference must pass. Twice a high floor would be out of reach of even unrelated calls. */
export const barOf = ({ fromRecording }: Floor): number =>
  Math.min(FLOOR_MARGIN.times * fromRecording, fromRecording + FLOOR_MARGIN.plus);

const passesFloor = (floor: Floor): boolean => floor.least > barOf(floor);

export const VERDICTS: Readonly<Record<Cause, Verdict>> = {
  spectrograms: 'differ',
  measurement: 'differ',
  pattern: 'differ',
  nothing: 'no evidence',
  backgrounds: 'no evidence',
  untestable: 'cannot tell',
  circular: 'cannot tell',
  unreplicated: 'cannot tell',
  'too few': 'cannot tell',
  recording: 'cannot tell',
};

export function causeOf(comparison: Unworded): Cause {
  const { permanova, circular, recording } = comparison;
  if (circular) return 'circular';
  const groups = comparison.kind === 'groups' ? comparison.groups : undefined;
  const replicated = groups?.filter(({ replicates }) => replicates > 1).length ?? Infinity;
  if (replicated < 2) return 'unreplicated';
  if (permanova.smallestP > SIGNIFICANCE) return 'too few';
  const [recorded, matched] = [permanova, leading(comparison).permanova].map(({ p }) => p <= SIGNIFICANCE);
  const floor = recording?.floor;
  if (recorded && matched && (!floor || passesFloor(floor))) return 'spectrograms';
  const level = levelForMeasurements(comparison);
  if (firmEffects(comparison, level).length > 0) return 'measurement';
  // The noise that matching adds can hide a difference from the spectrograms, and leave it plain in the patterns.
  if (recorded && floor && floor.p <= level && passesFloor(floor)) return 'pattern';
  if ((recorded && matched) || firmEffects({ ...comparison, recording: undefined }, level).length > 0)
    return 'recording';
  // Where most groups have one replicate, a test that finds nothing had next to nothing to go on.
  if (groups && 2 * replicated <= groups.length && permanova.units < 2 * groups.length) return 'unreplicated';
  return recorded ? 'backgrounds' : 'nothing';
}
