// Warns where a measurement follows the way that the boxes were drawn.
import { CONTOUR_TITLES } from '../../analysis/measurements/names.js';
import type { Call } from '../../collection/collection.js';
import { listed } from '../../core/words.js';
import { correlation } from '../axes.js';
import { inWords, percent, signed } from '../format.js';
import { asColumn } from '../inference/grouping.js';
import { effectOf, restrictedHypothesis } from '../inference/linear.js';
import type { Posed } from '../design/question.js';
import { knownIn, picked, spreadOf } from '../sample.js';
import type { MeasurementColumn } from '../types.js';

/** A measurement follows a side of the boxes when their correlation is at least this. */
const FOLLOWS = 0.7;
/** Boxes matter when they move the share of variance that a column explains by this much. */
const SHIFT = 0.1;
/** Below this correlation, the measurement with boxes and the one without are not the same thing. */
const SAME = 0.9;
/** A call overflows its box when it lasts this many times as long. That matters if so large a share of calls do. */
const OVERFLOW = { times: 1.01, share: 0.5 };
/** Room around the calls matters when the column explains this share of its variance, and it varies by this factor. */
const ROOM = { share: 0.2, factor: 1.3 };
/** A contour touches its box within this share of the frequency. That matters if so large a share of calls do. */
const TOUCHING = { gap: 0.01, share: 0.25 };
const FEWEST_CALLS = 8;

const SIDES: Readonly<Record<string, (call: Call) => number>> = {
  height: ({ lowHz = NaN, highHz = NaN }) => highHz - lowHz,
  top: ({ highHz = NaN }) => highHz,
  bottom: ({ lowHz = NaN }) => lowHz,
};

export const hasBoxes = (measurements: readonly MeasurementColumn[]): boolean =>
  measurements.some(({ boxed }) => boxed);

/** The measurements that come from the boxes even in the tests: those of contours, which are traced inside them. */
export const tracedInBoxes = (measurements: readonly MeasurementColumn[]): string[] =>
  hasBoxes(measurements)
    ? measurements.map(({ name }) => name).filter((name) => Object.hasOwn(CONTOUR_TITLES, name))
    : [];

function explained(values: readonly number[], { hypothesis }: Posed): { r2: number; adjustedR2: number } {
  const calls = knownIn(values);
  if (calls.length < FEWEST_CALLS) return { r2: NaN, adjustedR2: NaN };
  return effectOf(asColumn(picked(values, calls)), restrictedHypothesis(hypothesis, calls));
}

function aboutFrequencies(posed: Posed): string[] {
  const { sample, variable } = posed;
  const swayed = sample.measurements.flatMap(({ title, values, boxed }) => {
    if (!boxed || knownIn(boxed).length < FEWEST_CALLS) return [];
    const [side] = Object.entries(SIDES)
      .map(([name, valueOf]) => ({ name, r: correlation(boxed, sample.calls.map(valueOf)) || 0 }))
      .sort((a, b) => Math.abs(b.r) - Math.abs(a.r));
    const [within, without] = [boxed, values].map((each) => explained(each, posed).r2);
    const follows = Math.abs(side.r) >= FOLLOWS;
    const matters = Math.abs(within - without) >= SHIFT || (follows && correlation(boxed, values) < SAME);
    const cause = follows ? `follows the ${side.name} of the box (r = ${signed(side.r)})` : 'depends on the box';
    return matters ? [{ name: inWords(title), cause, within, without }] : [];
  });
  if (swayed.length === 0) return [];
  const [worst, ...rest] = swayed.sort((a, b) => b.within - b.without - (a.within - a.without));
  return [
    `Measured inside each call’s box, as in calls.csv, ${worst.name} ${worst.cause}: ${variable.column} then accounts for ${percent(worst.within)} of its variance, and for ${percent(worst.without)} without the boxes. ` +
      (rest.length > 0 ? `The boxes also sway ${listed(rest.map(({ name }) => name))}. ` : '') +
      'The tests of these use the values without the boxes. Do not test the boxed values in their place.',
  ];
}

/** A box's times cannot be ignored, since they say where the call is. */
function aboutTimes(posed: Posed, { values: durations }: MeasurementColumn): string[] {
  const lengths = posed.sample.calls.map(({ startSeconds, endSeconds }) => endSeconds - startSeconds);
  const filled = durations.map((duration, call) => duration / lengths[call]);
  const known = filled.filter(Number.isFinite);
  if (known.length < FEWEST_CALLS) return [];
  const overflowing = known.filter((share) => share > OVERFLOW.times).length / known.length;
  const r = correlation(durations, lengths);
  if (overflowing >= OVERFLOW.share && r >= FOLLOWS)
    return [
      `In ${percent(overflowing)} of the calls the sound runs on past the ends of the box, so duration follows the box’s length (r = ${signed(r)}). A difference in duration may be one in how the boxes were drawn, or in echo.`,
    ];
  const room = filled.map(Math.log);
  const { r2, adjustedR2 } = explained(room, posed);
  const factor = Math.exp(2 * Math.sqrt(r2) * spreadOf(room).sd);
  if (!(adjustedR2 >= ROOM.share && factor >= ROOM.factor)) return [];
  return [
    `The boxes are looser around some calls than others, and ${posed.variable.column} accounts for ${percent(r2)} of that. A loose box lets more background into the spectrogram, which matching does not even out. Tighten the boxes, and compare again.`,
  ];
}

/** A contour is traced inside its box, which says which voice to follow. So a box that is too small cuts it short. */
function aboutContours({ sample: { calls, measurements } }: Posed): string[] {
  return Object.entries({ contour_max_hz: 'top', contour_min_hz: 'bottom' }).flatMap(([name, side]) => {
    const { title = name, values = [] } = measurements.find((column) => column.name === name) ?? {};
    const gaps = values.map((hz, call) => (hz / SIDES[side](calls[call]) - 1) * (side === 'top' ? -1 : 1));
    const known = gaps.filter(Number.isFinite);
    const touching = known.filter((gap) => gap < TOUCHING.gap).length / known.length;
    return known.length >= FEWEST_CALLS && touching >= TOUCHING.share
      ? [
          `In ${percent(touching)} of the calls the contour reaches the ${side} of the box, which may have cut it short. So ${inWords(title)} may follow the boxes, and not the birds.`,
        ]
      : [];
  });
}

export function cautionsAboutBoxes(posed: Posed): string[] {
  const duration = posed.sample.measurements.find(({ name }) => name === 'duration_s');
  return [...aboutFrequencies(posed), ...aboutContours(posed), ...(duration ? aboutTimes(posed, duration) : [])];
}
