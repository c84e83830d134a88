import { analyse } from '../analysis/analyse.js';
import type { Analysis, AnalysisSettings, DenoisingVerdict, Recipe, SyntheticCall } from '../analysis/analysis.js';
import { madeCalls } from '../analysis/made-calls.js';
import { syntheticSound } from '../analysis/on-demand.js';
import { typeNames } from '../analysis/types/names.js';
import type { Sound } from '../audio/types.js';
import type { EmptyRecording } from '../collection/collection.js';
import { InputError } from '../core/errors.js';
import { loaded } from '../core/shelf.js';
import { inlineRunner } from '../core/tasks.js';
import { gatherCalls } from '../detection/gather.js';
import { exportDataset, type ExportOptions } from '../export/dataset.js';
import { stepsAt } from '../export/path.js';
import { row } from '../numerics/matrix.js';
import { emptyAmongImported } from '../project/empty-recordings.js';
import { withThreads, type Control } from './control.js';

export interface AnalyseOptions extends AnalysisSettings, Control {
  /** Tables of calls. Default: those found among the inputs, or else the calls are detected. */
  readonly tables?: readonly string[];
  /** Sheets of covariates, joined by file or by call. Default: none. */
  readonly covariates?: readonly string[];
  /** Keeps only the calls with this label, or one of these. Default: all. */
  readonly label?: string | readonly string[];
}

export interface RecordedCall extends DenoisingVerdict {
  readonly id: string;
  readonly file: string;
  readonly startSeconds: number;
  readonly endSeconds: number;
  readonly label: string;
  readonly covariates: Readonly<Record<string, string>>;
  /** The original call's principal components. */
  readonly scores: number[];
  /** The name of its call type. Empty where it is unsorted. */
  readonly type: string;
  /** Calls on one connected part of a type's manifold share this number. 0 is the largest part. */
  readonly part: number;
  readonly outlier: boolean;
  readonly uncertainty: number;
  readonly original: Sound;
  readonly denoised: Sound;
}

/** A synthetic call. No animal made it. */
export interface MadeCall {
  readonly id: string;
  /** The ids of the real call that it was made around, and of the one that it is most like. */
  readonly around: string;
  readonly nearest: string;
  readonly nearestDistance: number;
  readonly uncertainty: number;
  sound(): Promise<Sound>;
}

export interface CallSet {
  readonly calls: readonly RecordedCall[];
  readonly synthetic: readonly MadeCall[];
  /** What to know before trusting the result, and every file or row that was left out. */
  readonly warnings: readonly string[];
  /** The synthetic call at a position, from 0 to 1, on the path between two calls. `inGap` says that no real call is near. */
  between(
    fromId: string,
    toId: string,
    position: number,
    options?: { readonly acrossParts?: boolean },
  ): Promise<MadeCall & { readonly inGap: boolean }>;
  /** Writes the files that `pipit run` writes. */
  writeDataset(folder: string, options?: ExportOptions & Control): Promise<void>;
}

function recordedCalls(analysis: Analysis): RecordedCall[] {
  const [{ calls, scores }, types] = [analysis, typeNames(analysis)];
  return calls.map(({ call, part, outlier, uncertainty, sampleRate, original, denoised }, index) => {
    const { id, recording: file, startSeconds, endSeconds, label, covariates } = call;
    const { overlapped, unusual, borrowedFraction } = calls[index];
    const sounds = {
      original: { sampleRate, samples: loaded(original) },
      denoised: { sampleRate, samples: loaded(denoised) },
    };
    return {
      id,
      file,
      startSeconds,
      endSeconds,
      label,
      covariates,
      scores: [...row(scores, index)],
      type: types[index],
      part,
      outlier,
      uncertainty,
      overlapped,
      unusual,
      borrowedFraction,
      ...sounds,
    };
  });
}

function madeCall(
  analysis: Analysis,
  { id, nearestDistance, uncertainty, ...indices }: SyntheticCall,
  recipe: Recipe,
): MadeCall {
  const [around, nearest] = [indices.around, indices.nearest].map((index) => analysis.calls[index].call.id);
  return {
    id,
    around,
    nearest,
    nearestDistance,
    uncertainty,
    sound: () => syntheticSound(recipe, inlineRunner).then(({ sampleRate, samples }) => ({ sampleRate, samples })),
  };
}

function callSet(analysis: Analysis, empty: readonly EmptyRecording[], threads: number | undefined): CallSet {
  return {
    calls: recordedCalls(analysis),
    synthetic: madeCalls(analysis)
      .slice()
      .map((call) => madeCall(analysis, call, call)),
    warnings: [
      ...analysis.warnings,
      ...analysis.problems.filter(({ severity }) => severity !== 'note').map(({ message }) => message),
    ],
    async between(fromId, toId, position, options) {
      if (!(position >= 0 && position <= 1))
        throw new InputError(`The position is ${position}. Give a number from 0 to 1.`);
      const wanted = [{ id: `synthetic-${fromId}-to-${toId}-${position}`, position }];
      const [step] = await stepsAt(analysis, { ...options, from: fromId, to: toId }, wanted, { runner: inlineRunner });
      return { ...madeCall(analysis, step, step), inGap: step.inGap };
    },
    async writeDataset(folder, { threads: own, signal, onProgress, ...options } = {}) {
      const origin = options.predict?.length ? { ...analysis.origin, emptyRecordings: empty } : analysis.origin;
      await withThreads({ threads: own ?? threads, signal, onProgress }, (context) =>
        exportDataset({ ...analysis, origin }, folder, options, context),
      );
    },
  };
}

/** Reads recordings, or folders of them, and denoises and synthesises their calls. */
export async function analyseCalls(inputs: readonly string[], options: AnalyseOptions = {}): Promise<CallSet> {
  const { threads, signal, onProgress, tables, covariates, label, ...settings } = options;
  return withThreads({ threads, signal, onProgress }, async (context) => {
    const collection = await gatherCalls({ inputs, tables, covariates, label }, context);
    const analysis = await analyse(collection, settings, context);
    const empty = await emptyAmongImported(collection, { inputs, covariates });
    return callSet({ ...analysis, problems: [...collection.problems, ...analysis.problems] }, empty, threads);
  });
}
