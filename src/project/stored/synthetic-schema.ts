// Synthetic calls as format 2 holds them, and the decoder as its cache does.
import { z } from 'zod';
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
      /** From revision 1 of synthesis. It is kept, but no longer read. */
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
