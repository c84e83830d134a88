// Synthetic calls as a project holds them, and the decoder as its cache does.
import { z } from 'zod';
import { aroundAt, callAt, countOf } from '../../analysis/synthesis/packed.js';
import type { PackedCalls, SyntheticCall } from '../../analysis/synthesis/types.js';
import { anyNumber, count, floats, id, numbers, positive } from './fields.js';

export const recipe = z.object({
  id: id.startsWith('synthetic-'),
  blend: z
    .object({
      calls: z.array(count).readonly(),
      weights: numbers,
      point: numbers.optional(),
      correction: numbers.optional(),
      scores: numbers.optional(),
      warpWeights: numbers.optional(),
    })
    .refine(
      ({ calls, weights }) => calls.length > 0 && calls.length === weights.length,
      'it needs a weight for each call',
    )
    .refine(({ point, correction }) => !correction || correction.length === point?.length, 'it does not fit its point'),
  around: count,
  nearest: count,
  nearestDistance: anyNumber,
  uncertainty: anyNumber,
  scores: numbers,
  diffusion: numbers,
});

export const packedCalls = z
  .object({
    values: z.custom<Float64Array>((value) => value instanceof Float64Array),
    ids: z.custom<Uint8Array>((value) => value instanceof Uint8Array),
    starts: z.custom<Uint32Array>((value) => value instanceof Uint32Array),
  })
  .refine(
    ({ values, ids, starts }) =>
      starts.length % 2 === 0 &&
      starts.at(-2) === values.length &&
      starts.at(-1) === ids.length &&
      starts.every((start, i) => i < 2 || start > starts[i - 2]),
    { message: 'its calls do not fill it', abort: true },
  );

/** Whether each is a recipe of which `holds` is true, and they are in order. */
export function everyRecipe(packed: PackedCalls, holds: (call: SyntheticCall) => boolean): boolean {
  for (let i = 0; i < countOf(packed); i++) {
    const call = callAt(packed, i);
    if (!recipe.safeParse(call).success || !holds(call) || (i > 0 && call.around < aroundAt(packed, i - 1)))
      return false;
  }
  return true;
}

const band = z.object({ sampleRate: positive, windowSamples: count, fftSize: count, firstBin: count, bins: count });

export const decoder = z.object({
  spaces: z
    .array(
      z.object({
        part: count,
        dim: count,
        tolerance: anyNumber,
        template: z.object({ band, envelope: floats, spectra: floats }),
        mean: floats,
        axes: z.array(floats).readonly(),
      }),
    )
    .readonly(),
  points: z.array(numbers).readonly(),
  places: z.array(numbers).readonly(),
  reaches: numbers,
});
