// The calls that a report shows and plays.
import type { Blend, Grid, Recipe } from '../../analysis/analysis.js';
import { shapeOnGrid, soundOf, type CentredSound } from '../../analysis/common/clip.js';
import { gridSettings } from '../../analysis/common/grid.js';
import { madeCalls } from '../../analysis/made-calls.js';
import type { RealLayer } from '../../analysis/measurements/real.js';
import { inputsFor, type BlendInputs } from '../../analysis/synthesis/donors.js';
import { soundOfBlend, spectrogramOfBlend } from '../../analysis/synthesis/sound.js';
import { amplify, peak } from '../../audio/level.js';
import type { Sound } from '../../audio/types.js';
import { loaded, type Kept } from '../../core/shelf.js';
import { defineTask, mapTask, type Context } from '../../core/tasks.js';
import { differenceBetween } from '../../statistics/difference.js';
import { alongAxis, AXIS_QUANTILES, callsInGroup, predictedAt, typicalOf } from '../../statistics/examples.js';
import { covariateText, largestGroups, shortened } from '../../statistics/format.js';
import { thinned } from '../../statistics/sample.js';
import type { Comparison } from '../../statistics/types.js';
import { realWav } from '../call-files.js';
import type { Panel } from '../figures/panels.js';
import { differenceThumbnail, thumbnailOf } from '../figures/thumbnail.js';
import { syntheticWav } from '../synthetic-wav.js';
import type { Example, Gallery, Subject } from './types.js';

type Wanted = { readonly caption: string } & (
  | { readonly kind: RealLayer; readonly sound: Kept<CentredSound> }
  | { readonly kind: 'synthetic'; readonly blend: Blend; readonly inputs: BlendInputs }
);

const PICTURE = { width: 288, height: 192 };
const LARGE_PICTURE = { width: 840, height: 500 };
const [REAL_EXAMPLES, MOST_TYPICAL, PREDICTED] = [3, 10, 5];
const LISTENING_PEAK = 0.7;
const [ULTRASOUND_HZ, COMFORTABLE_HZ] = [15_000, 8000];

function slowdownFor(grid: Grid): number {
  const { lowHz, highHz } = gridSettings(grid);
  const middleHz = Math.sqrt(lowHz * highHz);
  return middleHz > ULTRASOUND_HZ ? 2 ** Math.ceil(Math.log2(middleHz / COMFORTABLE_HZ)) : 1;
}

export function forListening({ samples: kept, sampleRate }: Kept<Sound>, grid: Grid): Sound {
  const samples = loaded(kept);
  return {
    sampleRate: sampleRate / slowdownFor(grid),
    samples: amplify(samples.slice(), LISTENING_PEAK / (peak(samples) || 1)),
  };
}

export const exampleTask = defineTask('export/example', ({ wanted, grid }: { wanted: Wanted; grid: Grid }): Example => {
  const { kind, caption } = wanted;
  if (wanted.kind !== 'synthetic') {
    const picture = thumbnailOf(shapeOnGrid(wanted.sound, grid), grid, PICTURE);
    return { kind, caption, picture, wav: realWav(forListening(wanted.sound, grid), wanted.kind, 16) };
  }
  const sound = soundOfBlend(wanted.blend, wanted.inputs);
  const wav = syntheticWav(forListening(sound, grid), 'for the report', 16);
  return {
    kind,
    caption,
    picture: thumbnailOf(spectrogramOfBlend(wanted.blend, wanted.inputs, { grid, sound }), grid, PICTURE),
    wav,
  };
});

function blended({ model, blend }: Recipe, caption: string): Wanted {
  return { kind: 'synthetic', caption, blend, inputs: inputsFor(model, [blend]) };
}

/** From the noisy to the clean, so that denoising is not shown only at its best. */
function realCalls({ analysis, indices }: Subject): Wanted[][] {
  const byNoise = indices.toSorted((a, b) => analysis.calls[b].removedFraction - analysis.calls[a].removedFraction);
  return thinned(byNoise, REAL_EXAMPLES).map((index) => {
    const call = analysis.calls[index];
    const [made] = madeCalls(analysis, [index]).slice(0, 1);
    return [
      { kind: 'original', caption: call.call.id, sound: soundOf(call, 'original') },
      { kind: 'denoised', caption: 'Denoised', sound: soundOf(call, 'denoised') },
      ...(made ? [blended(made, 'Made around it')] : []),
    ];
  });
}

function standIns({ analysis, indices }: Subject, comparison: Comparison): Wanted[] {
  if (comparison.kind === 'untestable') return [];
  if (comparison.kind === 'groups')
    return largestGroups(comparison, MOST_TYPICAL).map((group) =>
      blended(typicalOf(analysis, callsInGroup(comparison, indices, group)), comparison.groups[group].name),
    );
  return thinned([...comparison.at.keys()], PREDICTED).map((step) => {
    const caption = `${shortened(comparison.column, 13)} ${covariateText(comparison.at[step], comparison.scale)}`;
    return blended(predictedAt(analysis, indices, comparison, step), caption);
  });
}

async function differenceFor(
  { analysis, indices }: Subject,
  comparison: Comparison,
  context: Context,
): Promise<Panel | undefined> {
  if (comparison.kind !== 'groups') return undefined;
  const pair = largestGroups(comparison, 2);
  const [first, second] = pair.map((group) => callsInGroup(comparison, indices, group));
  const cells = await differenceBetween(analysis, [first, second], context.runner);
  const [red, blue] = pair.map((group) => shortened(comparison.groups[group].name, 19));
  const caption = `Red: stronger in ${red}. Blue: in ${blue}.`;
  return { kind: 'difference', caption, picture: differenceThumbnail(cells, analysis.grid, LARGE_PICTURE) };
}

export async function makeGallery(subject: Subject, context: Context): Promise<Gallery> {
  const { analysis, indices, axes, comparisons } = subject;
  const alongAxes = axes.map(({ number }, axis) =>
    AXIS_QUANTILES.map((share, step) =>
      blended(alongAxis(analysis, indices, axis, step), `Axis ${number} at ${Math.round(100 * share)}%`),
    ),
  );
  const sections = [realCalls(subject), alongAxes, comparisons.map((comparison) => standIns(subject, comparison))];
  const inputs = sections.flat(2).map((wanted) => ({ wanted, grid: analysis.grid }));
  const made = await mapTask(exampleTask, inputs, context);
  const [calls, onAxes, compared] = sections.map((rows) => rows.map((row) => made.splice(0, row.length)));
  const differences = await Promise.all(comparisons.map((comparison) => differenceFor(subject, comparison, context)));
  return {
    calls,
    axes: onAxes,
    comparisons: compared.map((examples, i) => ({ examples, difference: differences[i] })),
    slowdown: slowdownFor(analysis.grid),
  };
}
