// Lists the stimuli that the options ask for, each with its recipe.
import type { Analysis, Recipe, SyntheticCall } from '../../analysis/analysis.js';
import { recipeOf } from '../../analysis/results.js';
import { carrierIn } from '../../analysis/synthesis/sound.js';
import type { Change } from '../../analysis/synthesis/types.js';
import { InputError } from '../../core/errors.js';
import type { Context } from '../../core/tasks.js';
import { row } from '../../numerics/matrix.js';
import { indexOfCall, pathSteps } from '../path.js';
import type { StimulusOptions } from './options.js';

export interface Stimulus extends Recipe {
  /** Always starts with `synthetic-`. */
  readonly id: string;
  readonly kind: 'control' | 'synthetic' | 'morph' | 'pitch' | 'duration';
  /** The id of the call that it is, or is a change of. */
  readonly source?: string;
  readonly percent?: number;
  readonly position?: number;
  readonly inGap?: boolean;
}

const MOST_STIMULI = 2000;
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

function realCall({ calls, models, settings }: Analysis, index: number, changes: readonly Change[]): Stimulus {
  const { call, model, member, audible } = calls[index];
  if (!audible)
    throw new InputError(`In ${call.id}, nothing stands out from the background, so it cannot be a stimulus.`);
  // The paper's method makes every sound from principal components, so a control is made from the call's own.
  const scores = settings.method === 'paper' ? [...row(models[model].denoisedScores, member)] : undefined;
  const blend = { calls: [member], weights: [1], changes, scores };
  return { id: `synthetic-${call.id}-control`, kind: 'control', source: call.id, model: models[model], blend };
}

function changesOf({ source, model, blend }: Stimulus, options: StimulusOptions): Stimulus[] {
  const stem = source?.startsWith('synthetic-') ? source : `synthetic-${source}`;
  const by = (kind: 'pitch' | 'duration', percents: readonly number[] = [], [less, more]: string[]): Stimulus[] =>
    percents
      .filter((percent) => percent !== 0)
      .map((percent) => {
        const change = { logPitch: 0, logDuration: 0, [kind === 'pitch' ? 'logPitch' : 'logDuration']: logOf(percent) };
        const id = `${stem}-${percent < 0 ? less : more}-${Math.abs(percent)}`;
        return { id, kind, source, percent, model, blend: { ...blend, changes: [change] } };
      });
  return [
    ...by('pitch', options.pitchPercents, ['lower', 'higher']),
    ...by('duration', options.durationPercents, ['shorter', 'longer']),
  ];
}

export async function chooseStimuli(
  analysis: Analysis,
  options: StimulusOptions,
  context: Context,
): Promise<Stimulus[]> {
  const { ids = [], around = 0, controls = true } = options;
  const sham = shamFor(options);
  const madeCall = (call: SyntheticCall): Stimulus => ({
    id: call.id,
    kind: 'synthetic',
    source: call.id,
    ...recipeOf(analysis, call),
  });
  const chosen = ids.flatMap((id): Stimulus[] => {
    const made = analysis.synthetic.find((call) => call.id === id);
    if (made) return [madeCall(made), ...changesOf(madeCall(made), options)];
    const index = indexOfCall(analysis, id);
    const neighbours = analysis.synthetic.filter((call) => call.around === index).slice(0, around);
    if (neighbours.length < around)
      throw new InputError(
        `There are ${neighbours.length} synthetic calls around ${id}, so ${around} cannot be taken.`,
      );
    const control = realCall(analysis, index, sham);
    const others = [...changesOf(control, options), ...neighbours.map(madeCall)];
    return controls || others.length === 0 ? [control, ...others] : others;
  });
  const steps = options.path ? await pathSteps(analysis, options.path, context) : [];
  const behind = [...chosen, ...steps.filter(({ position }) => position === 0 || position === 1)].map(
    ({ model, blend }) => model.members[carrierIn(blend) ?? blend.calls[blend.weights.indexOf(1)]],
  );
  const all = [
    ...chosen,
    ...steps.map((step): Stimulus => ({ ...step, kind: 'morph' })),
    ...(controls ? behind.map((index) => realCall(analysis, index, sham)) : []),
  ];
  const stimuli = [...new Map(all.map((stimulus) => [stimulus.id, stimulus])).values()];
  if (stimuli.length === 0) throw new InputError('There are no stimuli to make. Choose some calls, or a morph.');
  if (stimuli.length > MOST_STIMULI)
    throw new InputError(
      `That would be ${stimuli.length} stimuli, and the limit is ${MOST_STIMULI}. Choose fewer calls or changes.`,
    );
  return stimuli;
}
