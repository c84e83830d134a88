// Lists the stimuli that the options ask for, each with its recipe.
import type { Analysis, Recipe } from '../../analysis/analysis.js';
import { findMade, madeCalls, type MadeCall } from '../../analysis/made-calls.js';
import { carrierIn } from '../../analysis/synthesis/sound.js';
import type { Change } from '../../analysis/synthesis/types.js';
import { InputError } from '../../core/errors.js';
import type { Context } from '../../core/tasks.js';
import { row } from '../../numerics/matrix.js';
import { indexOfCall, pathSteps } from '../path.js';
import type { StimulusOptions } from './options.js';
import { chooseSongs, type ChosenSong } from './songs.js';

interface Described {
  /** Always starts with `synthetic-`. */
  readonly id: string;
  readonly kind: 'control' | 'synthetic' | 'morph' | 'pitch' | 'duration';
  /** The id of the call or song that it is, or is a change of. */
  readonly source?: string;
  readonly percent?: number;
  readonly position?: number;
  readonly inGap?: boolean;
}

type OneCall = Described & Recipe;

export interface Stimulus extends Described {
  /** One for a call, or one for each note of a song. */
  readonly recipes: readonly Recipe[];
  readonly song?: ChosenSong;
}

const MOST_STIMULI = 2000;
/** As many sounds as fit in memory at once, with room to spare. */
const MOST_NOTES = 20_000;
/** With no change to match, a control goes about as far as a synthetic call lies from its carrier. */
const LEAST_SHAM: Change = { logPitch: 0.01, logDuration: -0.02 };

const logOf = (percent: number): number => Math.log(1 + percent / 100);

/** Half the largest change and back again: a control is then spliced about as much as any stimulus, yet is unchanged. */
function shamFor({ pitchPercents = [], durationPercents = [] }: StimulusOptions): Change[] {
  const [logPitch, logDuration] = [pitchPercents, durationPercents].map(
    (percents) => Math.max(0, ...percents.map((percent) => Math.abs(logOf(percent)))) / 2,
  );
  const larger = logPitch >= logDuration ? { logPitch, logDuration: 0 } : { logPitch: 0, logDuration };
  const there = logPitch + logDuration > 0 ? larger : LEAST_SHAM;
  return [there, { logPitch: -there.logPitch, logDuration: -there.logDuration }];
}

function realRecipe({ calls, models, settings }: Analysis, index: number, changes: readonly Change[]): Recipe {
  const { model, member } = calls[index];
  // The paper's method makes every sound from principal components, so a control is made from the call's own.
  const scores = settings.method === 'paper' ? [...row(models[model].denoisedScores, member)] : undefined;
  return { model: models[model], blend: { calls: [member], weights: [1], changes, scores } };
}

function realCall(analysis: Analysis, index: number, changes: readonly Change[]): OneCall {
  const { call, audible } = analysis.calls[index];
  if (!audible)
    throw new InputError(`In ${call.id}, nothing stands out from the background, so it cannot be a stimulus.`);
  return {
    id: `synthetic-${call.id}-control`,
    kind: 'control',
    source: call.id,
    ...realRecipe(analysis, index, changes),
  };
}

function changesOf(source: string | undefined, options: StimulusOptions): (Described & { change: Change })[] {
  const stem = source?.startsWith('synthetic-') ? source : `synthetic-${source}`;
  const by = (
    kind: 'pitch' | 'duration',
    percents: readonly number[] = [],
    [less, more]: string[],
  ): ReturnType<typeof changesOf> =>
    percents
      .filter((percent) => percent !== 0)
      .map((percent) => {
        const change = { logPitch: 0, logDuration: 0, [kind === 'pitch' ? 'logPitch' : 'logDuration']: logOf(percent) };
        return { id: `${stem}-${percent < 0 ? less : more}-${Math.abs(percent)}`, kind, source, percent, change };
      });
  return [
    ...by('pitch', options.pitchPercents, ['lower', 'higher']),
    ...by('duration', options.durationPercents, ['shorter', 'longer']),
  ];
}

const changedCalls = ({ source, model, blend }: OneCall, options: StimulusOptions): OneCall[] =>
  changesOf(source, options).map(({ change, ...described }) => ({
    ...described,
    model,
    blend: { ...blend, changes: [change] },
  }));

/** A note that is not changed is the same as in the control. */
function versionsOf(analysis: Analysis, song: ChosenSong, options: StimulusOptions): Stimulus[] {
  const sham = shamFor(options);
  const recipes = (changes: readonly Change[]): Recipe[] =>
    song.notes.map((note) => realRecipe(analysis, note, song.changed.includes(note) ? changes : sham));
  const control: Stimulus = {
    id: `synthetic-${song.id}-control`,
    kind: 'control',
    source: song.id,
    song,
    recipes: recipes(sham),
  };
  const others = (song.changed.length > 0 ? changesOf(song.id, options) : []).map(({ change, ...described }) => ({
    ...described,
    song,
    recipes: recipes([change]),
  }));
  return (options.controls ?? true) || others.length === 0 ? [control, ...others] : others;
}

export async function chooseStimuli(
  analysis: Analysis,
  options: StimulusOptions,
  context: Context,
): Promise<Stimulus[]> {
  const { around = 0, controls = true } = options;
  const { songs, others: ids } = chooseSongs(analysis, options);
  const sham = shamFor(options);
  const madeCall = ({ id, model, blend }: MadeCall): OneCall => ({ id, kind: 'synthetic', source: id, model, blend });
  const chosen = ids.flatMap((id): OneCall[] => {
    const made = findMade(analysis, id);
    if (made) return [madeCall(made), ...changedCalls(madeCall(made), options)];
    const index = indexOfCall(analysis, id);
    const neighbours = madeCalls(analysis, [index]).slice(0, around);
    if (neighbours.length < around)
      throw new InputError(
        `There are ${neighbours.length} synthetic calls around ${id}, so ${around} cannot be taken.`,
      );
    const control = realCall(analysis, index, sham);
    const others = [...changedCalls(control, options), ...neighbours.map(madeCall)];
    return controls || others.length === 0 ? [control, ...others] : others;
  });
  const steps = options.path ? await pathSteps(analysis, options.path, context) : [];
  const behind = [...chosen, ...steps.filter(({ position }) => position === 0 || position === 1)].map(
    ({ model, blend }) => model.members[carrierIn(blend) ?? blend.calls[blend.weights.indexOf(1)]],
  );
  const calls = [
    ...chosen,
    ...steps.map((step): OneCall => ({ ...step, kind: 'morph' })),
    ...(controls ? behind.map((index) => realCall(analysis, index, sham)) : []),
  ];
  const all = [
    ...songs.flatMap((song) => versionsOf(analysis, song, options)),
    ...calls.map(({ model, blend, ...described }): Stimulus => ({ ...described, recipes: [{ model, blend }] })),
  ];
  const stimuli = [...new Map(all.map((stimulus) => [stimulus.id, stimulus])).values()];
  if (stimuli.length === 0) throw new InputError('There are no stimuli to make. Choose some calls, or a morph.');
  if (stimuli.length > MOST_STIMULI)
    throw new InputError(
      `That would be ${stimuli.length} stimuli, and the limit is ${MOST_STIMULI}. Choose fewer calls or changes.`,
    );
  if (stimuli.flatMap(({ recipes }) => recipes).length > MOST_NOTES)
    throw new InputError(`Those songs and changes make over ${MOST_NOTES} notes. Choose fewer.`);
  return stimuli;
}
