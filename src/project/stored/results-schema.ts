// Results as format 3 holds them. This schema is the format: it does not follow the types used in computing.
import { z } from 'zod';
import { settingsSchema } from '../../analysis/settings-schema.js';
import {
  anyNumber,
  call,
  count,
  floats,
  matrix,
  numbers,
  positive,
  problems,
  recording,
  samples,
  texts,
} from './fields.js';
import { decoder, everyRecipe, packedCalls } from './synthetic-schema.js';

const indices = z.array(count).readonly();

const revisions = z.object({ overview: count, denoising: count, synthesis: count });

const clip = z
  .object({
    call,
    clipStartSeconds: z.number(),
    clipEndSeconds: z.number(),
    sampleRate: positive,
    original: samples,
    padding: z.tuple([count, count]).readonly(),
    noise: floats,
    passing: z.custom<Uint8Array>((value) => value instanceof Uint8Array).optional(),
    clipped: z.boolean().optional(),
    damaged: z.boolean().optional(),
  })
  .refine(
    ({ noise, passing }) => !passing || passing.length === 4 * noise.length,
    'its passing sounds do not fit its background',
  );

/** Some calls on one grid, and their places on the map. */
const layout = z
  .object({
    grid: z.object({
      sampleRate: positive,
      windowSamples: count,
      fftSize: count,
      hopSamples: count,
      firstBin: count,
      bins: count,
      frames: count,
    }),
    calls: z
      .array(
        z.object({ centreSeconds: z.number(), snrDb: anyNumber.optional(), audible: z.boolean(), missed: z.boolean() }),
      )
      .min(1),
    scores: matrix,
    explainedVariance: numbers,
    axes: z.object({ mean: floats, components: z.array(floats).readonly() }),
    diffusion: matrix,
  })
  .refine(
    ({ calls, scores, diffusion }) => scores.rows === calls.length && diffusion.rows === calls.length,
    'it lacks a place for some call',
  )
  .refine(
    ({ grid, axes }) => [axes.mean, ...axes.components].every(({ length }) => length === grid.bins * grid.frames),
    'its axes do not fit its grid',
  );

const part = z.object({
  size: count,
  dim: count,
  epsilon: anyNumber,
  delta: anyNumber,
  rounds: z.array(z.object({ amplitude: anyNumber, rho: anyNumber, noiseVariance: anyNumber })).readonly(),
  localEigenvalues: numbers,
});

const model = z
  .object({
    revisions,
    members: indices,
    unsorted: z.boolean(),
    clear: z.boolean(),
    layout,
    calls: z.array(
      z.object({
        part: count,
        outlier: z.boolean(),
        uncertainty: anyNumber,
        denoised: samples,
        removedFraction: anyNumber,
        borrowedFraction: anyNumber.optional(),
        overlapped: z.boolean().optional(),
        unusual: z.boolean().optional(),
      }),
    ),
    parts: z.array(part).readonly(),
    denoisedScores: matrix,
    denoisedDiffusion: matrix,
    synthetic: packedCalls,
    syntheticQuality: z.object({ spread: anyNumber, blur: anyNumber }).optional(),
    warnings: texts,
  })
  .refine(
    ({ members, layout, calls, denoisedScores, denoisedDiffusion }) =>
      [layout.calls.length, calls.length, denoisedScores.rows, denoisedDiffusion.rows].every(
        (length) => length === members.length,
      ),
    'its lists of calls differ in length',
  )
  .refine(({ calls, parts }) => calls.every((each) => each.part < parts.length), 'a call is in no part')
  .refine(
    ({ members, synthetic }) =>
      everyRecipe(
        synthetic,
        ({ blend, around, nearest }) => Math.max(around, nearest, ...blend.calls) < members.length,
      ),
    'a synthetic call is not whole, or is made from a call that is not there',
  );

const sorting = z
  .object({
    map: matrix,
    tree: z.object({
      leaves: z.array(z.int().min(-1)).readonly(),
      merges: z.array(z.tuple([count, count]).readonly()).readonly(),
      found: z.int().min(1),
      added: count.optional(),
      names: texts.optional(),
      formerNames: texts.optional(),
    }),
  })
  .refine(
    ({ tree }) => [...tree.leaves, ...tree.merges.flat()].every((leaf) => leaf <= tree.merges.length),
    'its tree lacks a leaf',
  );

export const resultsSchema = z
  .object({
    madeFrom: z.object({ calls: z.string(), settings: z.string() }),
    revisions,
    settings: settingsSchema,
    recordings: z.array(recording.extend({ sha256: z.string() })).readonly(),
    otherMarks: z
      .array(call.pick({ recording: true, startSeconds: true, endSeconds: true }))
      .readonly()
      .optional(),
    origin: z.looseObject({}).optional(),
    warnings: texts,
    problems,
    clips: z.array(clip),
    newCalls: count.optional(),
    layout,
    /** Absent in results that were made without types. */
    sorting: sorting.optional(),
    similarity: z
      .object({
        distance: z.enum(['cross-correlation', 'contour']),
        points: matrix,
        fidelity: anyNumber,
        unpitched: count,
      })
      .optional(),
    /** Only those that were finished. */
    models: z.array(model),
    /** Checked by `cacheSchema`, and dropped if it does not fit. */
    cache: z.unknown().optional(),
  })
  .refine(
    ({ clips, layout, sorting, similarity }) =>
      [layout.calls.length, sorting?.map.rows, sorting?.tree.leaves.length, similarity?.points.rows].every(
        (length = clips.length) => length === clips.length,
      ),
    'it lacks a place for some call',
  )
  .refine(
    ({ clips, models }) =>
      models.every(({ members, calls }) =>
        members.every((index, i) => clips[index]?.original.length === calls[i]?.denoised.length),
      ),
    'a denoised call does not fit its original',
  );

/** What can be computed again from the rest. */
export const cacheSchema = z.object({
  revision: count,
  overview: z.object({ features: matrix, extents: matrix }),
  models: z.array(z.object({ neighbours: z.array(indices).readonly(), decoder })),
});

export type StoredResults = z.infer<typeof resultsSchema>;
export type StoredLayout = StoredResults['layout'];
export type StoredCache = z.infer<typeof cacheSchema>;
