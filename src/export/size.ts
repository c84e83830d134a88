// How large a dataset will be. It needs only the clips, so it can be told before any type is modelled.
import type { CentredCall, Results } from '../analysis/analysis.js';
import { isFinished } from '../analysis/results.js';
import { DEFAULT_SYNTHETIC } from '../analysis/settings.js';
import { aroundAt, countOf } from '../analysis/synthesis/packed.js';
import { sum } from '../numerics/summary.js';
import type { Output } from './outputs.js';

/** In bytes, as measured on real collections. A value is a sample or a cell, and padding takes next to nothing. */
const BYTES = { value: 4, cell: 4.2, row: 300, contour: 3000, tile: 9000, report: 2e6, type: 60_000 };

/** The bytes of each output, if those in `write` are written with it. */
export function estimateSizes(
  { overview, models }: Results,
  write: ReadonlySet<Output>,
  callIds?: readonly string[],
): Record<Output, number> {
  const { grid, settings, calls, scores } = overview;
  const made = calls.map(() => 0);
  for (const model of models)
    if (isFinished(model))
      for (let i = 0; i < countOf(model.synthetic); i++) made[model.members[aroundAt(model.synthetic, i)]]++;
    else if (!model.unsorted) for (const call of model.members) made[call] = settings.synthetic ?? DEFAULT_SYNTHETIC;
  const wanted = callIds && new Set(callIds);
  const total = (bytesOf: (call: CentredCall, synthetic: number) => number): number =>
    sum(calls.map((call, i) => (!wanted || wanted.has(call.call.id) ? bytesOf(call, made[i]) : 0)));
  const lengthOf = ({ original, sampleRate }: CentredCall): number => (original.length * grid.sampleRate) / sampleRate;
  const madeLength = (call: CentredCall): number =>
    settings.method === 'paper' ? grid.frames * grid.hopSamples : lengthOf(call);
  const cellBytes = (samples: number): number =>
    BYTES.cell * grid.bins * Math.min(grid.frames, (samples + grid.windowSamples) / grid.hopSamples);
  const share = Number(write.has('synthetic'));
  const clips = total(({ original }) => BYTES.value * original.length);
  return {
    report:
      BYTES.report + BYTES.type * models.length + total((_, count) => BYTES.tile * (2 + share * Math.sign(count))),
    tables: total(() => 2 * BYTES.row + BYTES.contour + 8 * scores.columns),
    original: clips,
    denoised: clips,
    synthetic: total((call, count) => count * (BYTES.value * madeLength(call) + 2 * BYTES.row)),
    spectrograms: total((call, count) => 2 * cellBytes(lengthOf(call)) + share * count * cellBytes(madeLength(call))),
  };
}
