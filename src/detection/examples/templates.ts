// Learns from example calls what to search for: their band, length, level and look.
import type { Call, Recording } from '../../collection/collection.js';
import { InputError } from '../../core/errors.js';
import { groupBy } from '../../core/group.js';
import { defineTask, mapTask, type Context } from '../../core/tasks.js';
import { dot } from '../../numerics/floats.js';
import { clamp, mean, median, quantile, sum } from '../../numerics/summary.js';
import { chooseBand, commonVoice } from '../band.js';
import { standardise } from '../curves.js';
import { lengthOf, middleOf, spread, timeScale, widen } from '../pieces.js';
import { voiceTask } from '../survey.js';
import type { Band, Stretch } from '../types.js';
import { windowOf } from '../windows.js';
import { correlate } from './correlate.js';
import { settingsThatCut } from './cutting.js';
import { cutPatch, frameSeconds, gridFor, readFeatures, type FeatureGrid, type Features } from './features.js';
import { describe, likenessOf, type Match, type Shape, type Template } from './match.js';

const MOST_EXAMPLES = 48;
/** Each of these is slid over every recording. */
const MOST_SHAPES = 8;
/** Examples whose lengths differ from the usual by more than half this many octaves get a template of their own. */
const OCTAVES_OF_LENGTH = 2.5;
/** What comes just before and after a call, if only silence, helps to tell it from a part of a longer one. */
const MARGIN = { share: 0.25, leastFrames: 4 };
/** Boxes are drawn loosely, so an example may slide by this share of its length. */
const SLIDE = 0.25;

export interface Lesson {
  readonly template: Template;
  /** The examples, each with its likeness to the others. A lone example's is NaN. */
  readonly examples: readonly (Match & { readonly recording: Recording })[];
}

export const exampleTask = defineTask(
  'detection/example',
  ({ window, grid }: { window: Stretch; grid: FeatureGrid }) => {
    const margin = 3 * timeScale(grid) + 4 * lengthOf(window);
    return readFeatures(widen(window, margin, margin), grid);
  },
);

function framesFor(seconds: number, grid: FeatureGrid): number {
  const frames = seconds / frameSeconds(grid);
  return 2 * Math.floor(frames / 2 + Math.max(MARGIN.leastFrames, MARGIN.share * frames)) + 1;
}

const total = (patches: readonly Float32Array[]): Float32Array =>
  patches[0].map((_, cell) => patches.reduce((sofar, patch) => sofar + patch[cell], 0));

/** Chooses one of each example's slides, so that they agree best. Each of the first examples is tried as the guide. */
function lineUp(slides: readonly (readonly Float32Array[])[]): number[] {
  const trials = slides.slice(0, MOST_SHAPES).map((own) => {
    let [guide, chosen] = [own[own.length >> 1], [0]];
    for (let round = 0; round < 2; round++) {
      chosen = slides.map((patches) => {
        const fits = patches.map((patch) => dot(patch, guide));
        return fits.indexOf(Math.max(...fits));
      });
      guide = total(slides.map((patches, example) => patches[chosen[example]]));
    }
    return { chosen, agreement: dot(guide, guide) };
  });
  const { chosen } = trials.reduce((best, trial) => (trial.agreement > best.agreement ? trial : best));
  return chosen.map((slide) => slide - mean(chosen));
}

/** The examples' own band, or where they have none, that of the voice in them. */
async function bandOf(examples: readonly Call[], windows: readonly Stretch[], context: Context): Promise<Band> {
  const edge = (side: keyof Band, share: number): number | undefined =>
    examples.every((call) => call[side] !== undefined)
      ? quantile(
          examples.map((call) => call[side] as number),
          share,
        )
      : undefined;
  const drawn = { lowHz: edge('lowHz', 0.25), highHz: edge('highHz', 0.75) };
  const around = drawn.highHz === undefined ? spread(windows, 5).map((window) => widen(window, 1, 1)) : [];
  const voices = (await mapTask(voiceTask, around, context)).filter((voice) => voice !== undefined);
  return chooseBand(
    windows.map(({ recording }) => recording),
    drawn,
    commonVoice(voices),
  );
}

async function learn(
  calls: readonly Call[],
  recordings: readonly Recording[],
  context: Context,
): Promise<Lesson | undefined> {
  const byName = new Map(recordings.map((recording) => [recording.name, recording]));
  const windows = calls.map((call) => windowOf(call, byName));
  const band = await bandOf(calls, windows, context);
  // Empty bins beside a narrow call tell it from a broad one.
  const padding = Math.max(0.15 * band.highHz - (band.highHz - band.lowHz) / 8, 0);
  const heard = chooseBand(recordings, {
    lowHz: Math.max(band.lowHz - padding, 0.75 * band.lowHz),
    highHz: band.highHz + padding,
  });
  const seconds = median(calls.map(lengthOf));
  const grid = gridFor(heard, seconds);
  const [frames, reach] = [framesFor(seconds, grid), Math.ceil((SLIDE * seconds) / frameSeconds(grid))];
  const features: Features[] = await mapTask(
    exampleTask,
    windows.map((window) => ({ window, grid })),
    context,
  );
  const middles = features.map(({ firstSeconds, hopSeconds }, i) => (middleOf(calls[i]) - firstSeconds) / hopSeconds);
  const shifts = lineUp(
    features.map(({ values }, i) =>
      Array.from({ length: 2 * reach + 1 }, (_, slide) => cutPatch(values, grid, middles[i] + slide - reach, frames)),
    ),
  );
  const cut = (i: number, length: number): Float32Array =>
    cutPatch(features[i].values, grid, middles[i] + shifts[i], length);
  const patches = calls.map((_, i) => cut(i, frames));
  const together = total(patches);
  if (sum(together.map(Math.abs)) === 0) return undefined;
  const shapeOf = (i: number): Shape => ({
    pattern: cut(i, framesFor(lengthOf(calls[i]), grid)),
    seconds: lengthOf(calls[i]),
    offsetSeconds: -shifts[i] * frameSeconds(grid),
  });
  const usual = { pattern: standardise(together.slice()), seconds, offsetSeconds: 0 };
  const cutting = await settingsThatCut(windows, heard, context);
  const template = {
    cutting,
    correction: Math.max(
      ...features.map(({ values }, i) =>
        correlate(values, grid.bins, [usual.pattern]).correction(
          clamp(Math.round(middles[i]), 0, values.length / grid.bins - 1),
          frames,
        ),
      ),
    ),
    label: calls[0].label,
    grid,
    band,
    usual,
    shapes: spread([...calls.keys()], MOST_SHAPES).map(shapeOf),
  };
  const examples = calls.map(({ startSeconds, endSeconds, lowHz = band.lowHz, highHz = band.highHz }, i) => {
    const others = patches.filter((_, other) => other !== i);
    const likeness =
      others.length === 0
        ? NaN
        : likenessOf(
            dot(patches[i], standardise(total(others))),
            Math.max(...others.map((other) => dot(patches[i], other))),
          );
    const traits = describe(features[i], template, Math.round(middles[i] + shifts[i]));
    return {
      recording: byName.get(calls[i].recording) as Recording,
      startSeconds,
      endSeconds,
      lowHz,
      highHz,
      likeness,
      similarity: 1,
      isCut: cutting && true,
      ...traits,
    };
  });
  return { template, examples };
}

/** One lesson for each label, and more where its examples differ much in length. */
export async function learnFrom(
  examples: readonly Call[],
  recordings: readonly Recording[],
  context: Context,
): Promise<Lesson[]> {
  const groups = [...groupBy(examples, ({ label }) => label).values()].flatMap((calls) => {
    const usual = median(calls.map(lengthOf));
    const byLength = groupBy(calls, (call) => Math.round(Math.log2(lengthOf(call) / usual) / OCTAVES_OF_LENGTH) + 0);
    return [...byLength.values()].map((group) => spread(group, MOST_EXAMPLES));
  });
  const lessons: Lesson[] = [];
  for (const [index, group] of groups.entries()) {
    context.onProgress?.({ stage: 'Learning the examples', fraction: index / groups.length });
    const lesson = await learn(group, recordings, context);
    if (lesson) lessons.push(lesson);
  }
  if (lessons.length === 0) throw new InputError('There is no example with any sound in it to search for.');
  return lessons;
}
