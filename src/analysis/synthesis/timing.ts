// A call's own clock, on which it starts near −1 and ends near 1, and its landmarks come when the template's do.
import { smoothed } from '../../audio/cells.js';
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
const MOMENTS = Float64Array.from({ length: 41 }, (_, i) => i / 20 - 1);

const sineAt = (number: number, moment: number): number =>
  Math.abs(moment) < 1 ? Math.sin(((number + 1) * Math.PI * (moment + 1)) / 2) : 0;
const SINES = Array.from({ length: BENDS }, (_, number) => MOMENTS.map((moment) => sineAt(number, moment)));

export function bendAt(bends: readonly number[], moment: number): number {
  let total = 0;
  for (let number = 0; number < bends.length; number++) total += bends[number] * sineAt(number, moment);
  return total;
}

export const frameAt = ({ centre, halfLength, bends }: Timing, moment: number): number =>
  centre + halfLength * (moment + bendAt(bends, moment));

function extentOf(power: Float64Array): Omit<Timing, 'bends'> {
  const level = (SOUNDING * dot(power, power)) / sum(power);
  let [total, first, second] = [0, 0, 0];
  for (let frame = 0; frame < power.length; frame++) {
    const sounding = level > 0 ? power[frame] / (power[frame] + level) : 1;
    total += sounding;
    first += sounding * frame;
    second += sounding * frame * frame;
  }
  const centre = first / total;
  return { centre, halfLength: Math.max(DEVIATIONS * Math.sqrt(Math.max(second / total - centre ** 2, 0)), 1) };
}

/** From each frame's power: the timing, and the envelope on that clock with norm 1. With no template it has no bends. */
export function timingOf(power: Float64Array, template?: Float32Array): { timing: Timing; envelope: Float32Array } {
  const { centre, halfLength } = extentOf(power);
  const amplitude = smoothed(new Float32Array(power).map(Math.sqrt), Math.max(halfLength / 20, 0.5));
  const bends = SINES.map(() => 0);
  const envelope = new Float32Array(MOMENTS.length);
  const last = power.length - 1.001;
  const readEnvelope = (): void => {
    let total = 0;
    for (let i = 0; i < MOMENTS.length; i++) {
      let moment = MOMENTS[i];
      for (let number = 0; number < BENDS; number++) moment += bends[number] * SINES[number][i];
      const frame = Math.min(Math.max(centre + halfLength * moment, 0), last);
      const below = frame | 0;
      envelope[i] = amplitude[below] + (frame - below) * (amplitude[below + 1] - amplitude[below]);
      total += envelope[i] * envelope[i];
    }
    for (let i = 0, norm = Math.sqrt(total) || 1; i < envelope.length; i++) envelope[i] /= norm;
  };
  readEnvelope();
  // Gauss–Newton, one sine at a time.
  for (let turn = 0; template && turn < SWEEPS * BENDS; turn++) {
    const number = turn % BENDS;
    let [pull, firmness] = [-BEND_PRICE * bends[number], BEND_PRICE];
    for (let i = 1; i + 1 < MOMENTS.length; i++) {
      const slope = (SINES[number][i] * (envelope[i + 1] - envelope[i - 1])) / (MOMENTS[i + 1] - MOMENTS[i - 1]);
      pull += slope * (template[i] - envelope[i]);
      firmness += slope ** 2;
    }
    const widest = WIDEST_BEND / (number + 1);
    bends[number] = clamp(bends[number] + pull / firmness, -widest, widest);
    readEnvelope();
  }
  return { timing: { centre, halfLength, bends }, envelope };
}
