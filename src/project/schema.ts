import { z } from 'zod';

const positive = z.number().positive();
const texts = z.record(z.string(), z.string());

export const settingsSchema = z
  .object({
    windowSeconds: positive,
    hopSeconds: positive,
    lowHz: z.number().nonnegative(),
    highHz: positive,
    lengthSeconds: positive,
    components: z.int().min(1),
    synthetic: z.int().min(0).max(1000),
    prior: z.boolean(),
    method: z.enum(['auto', 'paper']),
    dim: z.int().min(1),
    dimFrom: z.enum(['direct', 'diffusion']),
    epsilon: positive,
    delta: positive,
    rounds: z.int().min(1).max(100),
    gp: z.array(z.object({ amplitude: positive, rho: positive, noiseVariance: positive })).min(1),
    seed: z.int().min(0),
  })
  .partial();

export const boxSchema = z.object({
  startSeconds: z.number(),
  endSeconds: z.number(),
  lowHz: z.number().optional(),
  highHz: z.number().optional(),
});

/** Exports name their files after ids, so one from a file must not be able to point elsewhere. */
const idSchema = z.string().regex(/^(?!\.\.?$)[^/\\]+$/);

const callSchema = boxSchema.extend({ id: idSchema, recording: z.string(), label: z.string(), covariates: texts });

const recordingSchema = z.object({
  name: z.string(),
  path: z.string(),
  channel: z.int().min(0),
  info: z.object({ sampleRate: positive, channels: z.int().min(1), frames: z.int().min(0), metadata: texts }),
});

const analysisSchema = z.object({
  calls: z.array(z.object({ call: callSchema, original: z.instanceof(Float32Array) })),
  synthetic: z.array(z.object({ id: idSchema.startsWith('synthetic-') })),
});

/** The outline of a project file. Its checksum vouches for the detail. */
export const savedProjectSchema = z.object({
  project: z.object({
    recordings: z.array(recordingSchema),
    calls: z.array(
      callSchema.extend({
        tableRows: z.array(z.string()).optional(),
        review: z.enum(['open', 'accepted', 'rejected']).optional(),
      }),
    ),
    problems: z.array(z.object({ message: z.string() })),
    labels: z.array(z.string()),
    settings: settingsSchema,
    simulated: z.boolean(),
  }),
  results: z.object({ analysis: analysisSchema, madeFrom: texts }).optional(),
  clips: z.array(z.object({ key: z.string(), samples: z.instanceof(Int16Array) })),
  relativePaths: z.array(z.string()),
});
