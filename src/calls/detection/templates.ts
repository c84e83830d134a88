// Makes templates from example calls.
import { InputError } from '../../core/errors.js';
import { defineTask, mapTask, type Context } from '../../core/tasks.js';
import { median } from '../../numerics/summary.js';
import type { Call, Recording } from '../collection.js';
import { groupBy } from '../import/match-files.js';
import { secondsOf } from '../import/recordings.js';
import { dot, findMatches, standardise } from './correlate.js';
import { cutPatch, frameSeconds, gridFor, readFeatures, type FeatureGrid } from './features.js';
import { spread, timeScale, widen } from './pieces.js';
import { chooseBand } from './settings.js';
import { windowOf } from './tighten.js';
import type { Band, Stretch } from './types.js';

export interface Template {
  readonly label: string;
  readonly grid: FeatureGrid;
  /** Standardised. It holds a call of `seconds`, centred, with `margin` frames on either side. */
  readonly pattern: Float32Array;
  readonly margin: number;
  readonly seconds: number;
  readonly band: Band;
}

/** What comes just before and after a call, if only silence, helps to tell it from a part of a longer one. */
const MARGIN_FRAMES = 10;
const MOST_EXAMPLES = 48;
const MOST_TEMPLATES_PER_LABEL = 4;
/** Examples that correlate less than this with a template start one of their own. */
const SAME_KIND = 0.35;
const REFINING = { matches: 12, least: 0.5, seconds: 180, stretchSeconds: 30, stretches: 48 };

/** An example's patch, with room to slide it by `MARGIN_FRAMES` either way. */
export const exampleTask = defineTask(
  'import/example',
  async ({ window, grid, frames }: { window: Stretch; grid: FeatureGrid; frames: number }) => {
    const margin = (3 + window.endSeconds - window.startSeconds) * timeScale(grid) + frames * frameSeconds(grid);
    const features = await readFeatures(widen(window, margin, margin), grid);
    const centre = ((window.startSeconds + window.endSeconds) / 2 - features.firstSeconds) / features.hopSeconds;
    return cutPatch(
      features,
      grid.bins,
      Math.round(centre - (frames - 1) / 2) - MARGIN_FRAMES,
      frames + 2 * MARGIN_FRAMES,
    );
  },
);

export const bestMatchesTask = defineTask(
  'import/best-matches',
  async ({ stretch, template }: { stretch: Stretch; template: Template }) => {
    const { grid, pattern, margin } = template;
    const features = await readFeatures(stretch, grid).catch(() => undefined);
    if (!features) return [];
    const matches = findMatches(features, pattern, grid.bins, margin, REFINING.least).sort(
      (a, b) => b.similarity - a.similarity,
    );
    return matches.slice(0, REFINING.matches).map(({ frame, similarity }) => ({
      similarity,
      patch: cutPatch(features, grid.bins, frame, pattern.length / grid.bins),
    }));
  },
);

function average(patches: readonly Float32Array[]): Float32Array {
  return standardise(patches[0].map((_, cell) => patches.reduce((total, patch) => total + patch[cell], 0)));
}

/** Lines the examples up, and sorts them into kinds that are alike. */
function sortIntoKinds(examples: readonly Float32Array[], bins: number, frames: number): Float32Array[][] {
  const kinds: Float32Array[][] = [];
  for (const example of examples) {
    const slides = Array.from({ length: 2 * MARGIN_FRAMES + 1 }, (_, slide) =>
      standardise(example.subarray(slide * bins, (slide + frames) * bins)),
    );
    const fits = kinds.flatMap((kind) => {
      const pattern = average(kind);
      return slides.map((patch) => ({ kind, patch, score: dot(pattern, patch, 0) }));
    });
    const [best] = fits.sort((a, b) => b.score - a.score);
    if (best && (best.score >= SAME_KIND || kinds.length >= MOST_TEMPLATES_PER_LABEL)) best.kind.push(best.patch);
    else kinds.push([slides[MARGIN_FRAMES]]);
  }
  return kinds;
}

/** Sound near the examples, and then from the other recordings, in which to look for more of them. */
function stretchesToLearnFrom(windows: readonly Stretch[], recordings: readonly Recording[], band: Band): Stretch[] {
  const reach = (REFINING.stretchSeconds * timeScale(band)) / 2;
  const middles = spread(recordings, REFINING.stretches).map((recording) => ({
    recording,
    startSeconds: secondsOf(recording) / 2,
    endSeconds: secondsOf(recording) / 2,
  }));
  const firsts = [...groupBy([...windows, ...middles], ({ recording }) => recording.name).values()].map(([first]) =>
    widen(first, reach, reach),
  );
  let seconds = 0;
  return firsts.filter(
    ({ startSeconds, endSeconds }, index) =>
      (seconds += endSeconds - startSeconds) < REFINING.seconds * timeScale(band) || index === 0,
  );
}

/** Averaging the examples with their closest matches takes the noise, and the quirks of one rendition, out of them. */
async function refine(
  template: Template,
  members: readonly Float32Array[],
  stretches: readonly Stretch[],
  context: Context,
): Promise<Template> {
  const found = await mapTask(
    bestMatchesTask,
    stretches.map((stretch) => ({ stretch, template })),
    context,
  );
  const best = found
    .flat()
    .sort((a, b) => b.similarity - a.similarity)
    .slice(0, REFINING.matches);
  const pattern = average([...members, ...best.map(({ patch }) => standardise(patch))]);
  return { ...template, pattern };
}

async function templatesFor(
  examples: readonly Call[],
  recordings: readonly Recording[],
  context: Context,
): Promise<Template[]> {
  const byName = new Map(recordings.map((recording) => [recording.name, recording]));
  const windows = examples.map((call) => windowOf(call, byName));
  const edge = (side: 'lowHz' | 'highHz'): number | undefined =>
    examples.every((call) => call[side] !== undefined)
      ? median(examples.map((call) => call[side] as number))
      : undefined;
  const sources = windows.map(({ recording }) => recording);
  const band = chooseBand(sources, { lowHz: edge('lowHz'), highHz: edge('highHz') });
  // Empty bins beside a narrow call tell it from a broad one.
  const padding = Math.max(0.15 * band.highHz - (band.highHz - band.lowHz) / 8, 0);
  const heard = chooseBand(sources, {
    lowHz: Math.max(band.lowHz - padding, 0.8 * band.lowHz),
    highHz: band.highHz + padding,
  });
  const seconds = median(examples.map((call) => call.endSeconds - call.startSeconds));
  const grid = gridFor(heard, seconds);
  const frames = Math.max(1, Math.round(seconds / frameSeconds(grid))) + 2 * MARGIN_FRAMES;
  const patches = await mapTask(
    exampleTask,
    windows.map((window) => ({ window, grid, frames })),
    context,
  );
  const stretches = stretchesToLearnFrom(windows, recordings, band);
  const templates: Template[] = [];
  for (const members of sortIntoKinds(patches, grid.bins, frames)) {
    const first = {
      label: examples[0].label,
      grid,
      pattern: average(members),
      margin: MARGIN_FRAMES,
      seconds,
      band,
    };
    if (first.pattern.some((value) => value !== 0)) templates.push(await refine(first, members, stretches, context));
  }
  return templates;
}

/** At least one template for each label, and more where its examples differ much in length or in shape. */
export async function makeTemplates(
  examples: readonly Call[],
  recordings: readonly Recording[],
  context: Context,
): Promise<Template[]> {
  const lengthOf = (call: Call): number => call.endSeconds - call.startSeconds;
  const groups = [...groupBy(examples, ({ label }) => label).values()].flatMap((calls) => {
    const usual = median(calls.map(lengthOf));
    return [...groupBy(spread(calls, MOST_EXAMPLES), (call) => Math.round(Math.log2(lengthOf(call) / usual))).values()];
  });
  const templates: Template[] = [];
  for (const [index, group] of groups.entries()) {
    context.onProgress?.({ stage: 'Learning the examples', fraction: index / groups.length });
    templates.push(...(await templatesFor(group, recordings, context)));
  }
  if (templates.length === 0) throw new InputError('There is no example with any sound in it to search for.');
  return templates;
}
