// A call's own clock, on which it starts near −1 and ends near 1, and its landmarks come when the template's do.
import { smoothed, valueAt } from '../../audio/cells.js';
import { dot } from '../../numerics/floats.js';
import { clamp, sum } from '../../numerics/summary.js';

/** In frames. */
export interface Timing {
  readonly centre: number;
  readonly halfLength: number;
  /** How late the inside of the call runs, in half lengths: the amplitudes of sines that vanish at both ends. */
  readonly bends: readonly number[];
}

export const BENDS = 3;
/** A frame counts half towards the call's length at this share of its usual power. */
const SOUNDING = 0.01;
/** Standard deviations in half a call's length. An even call reaches 1.73. */
const DEVIATIONS = 1.9;
/** Within this, divided by each sine's number, the clock never runs backwards. */
const WIDEST_BEND = 0.15;
/** Only a sharp landmark outweighs this. A gentle swell is a matter of strength, not of timing. */
const BEND_PRICE = 3;
const SWEEPS = 5;
const MOMENTS = Array.from({ length: 41 }, (_, i) => i / 20 - 1);

const sineAt = (number: number, moment: number): number =>
  Math.abs(moment) < 1 ? Math.sin(((number + 1) * Math.PI * (moment + 1)) / 2) : 0;
const SINES = Array.from({ length: BENDS }, (_, number) => MOMENTS.map((moment) => sineAt(number, moment)));

export const bendAt = (bends: readonly number[], moment: number): number =>
  bends.reduce((total, bend, number) => total + bend * sineAt(number, moment), 0);

export const frameAt = ({ centre, halfLength, bends }: Timing, moment: number): number =>
  centre + halfLength * (moment + bendAt(bends, moment));

function extentOf(power: Float64Array): Omit<Timing, 'bends'> {
  const level = (SOUNDING * dot(power, power)) / sum(power);
  const sounding = power.map((value) => (level > 0 ? value / (value + level) : 1));
  const meanOf = (valueOf: (frame: number) => number): number =>
    sounding.reduce((total, weight, frame) => total + weight * valueOf(frame), 0) / sum(sounding);
  const centre = meanOf((frame) => frame);
  return { centre, halfLength: Math.max(DEVIATIONS * Math.sqrt(meanOf((frame) => (frame - centre) ** 2)), 1) };
}

/** From each frame's power: the timing, and the envelope on that clock with norm 1. With no template it has no bends. */
export function timingOf(power: Float64Array, template?: Float32Array): { timing: Timing; envelope: number[] } {
  const { centre, halfLength } = extentOf(power);
  const amplitude = smoothed(Float32Array.from(power).map(Math.sqrt), Math.max(halfLength / 20, 0.5));
  const bends = SINES.map(() => 0);
  const envelopeNow = (): number[] => {
    const values = MOMENTS.map((moment, i) => {
      for (let number = 0; number < BENDS; number++) moment += bends[number] * SINES[number][i];
      return valueAt(amplitude, clamp(centre + halfLength * moment, 0, power.length - 1));
    });
    const norm = Math.sqrt(dot(values, values)) || 1;
    return values.map((value) => value / norm);
  };
  // Gauss–Newton, one sine at a time.
  for (let turn = 0; template && turn < SWEEPS * BENDS; turn++) {
    const [number, envelope] = [turn % BENDS, envelopeNow()];
    let [pull, firmness] = [-BEND_PRICE * bends[number], BEND_PRICE];
    for (let i = 1; i + 1 < MOMENTS.length; i++) {
      const slope = (SINES[number][i] * (envelope[i + 1] - envelope[i - 1])) / (MOMENTS[i + 1] - MOMENTS[i - 1]);
      pull += slope * (template[i] - envelope[i]);
      firmness += slope ** 2;
    }
    const widest = WIDEST_BEND / (number + 1);
    bends[number] = clamp(bends[number] + pull / firmness, -widest, widest);
  }
  return { timing: { centre, halfLength, bends }, envelope: envelopeNow() };
}
