// The pieces that the schemas of a project file share.
import { z } from 'zod';
import { drawnContourSchema } from '../../analysis/contours/schema.js';
import { isShelved, type Samples } from '../../core/shelf.js';

export const positive = z.number().positive();
export const count = z.int().min(0);
export const texts = z.array(z.string()).readonly();
/** NaN and the infinities too. */
export const anyNumber = z.custom<number>((value) => typeof value === 'number');
export const numbers = z.array(anyNumber).readonly();
export const floats = z.custom<Float32Array>((value) => value instanceof Float32Array);
export const samples = z.custom<Samples>((value) => value instanceof Float32Array || isShelved(value));
export const matrix = z
  .object({ rows: count, columns: count, data: z.custom<Float64Array>((value) => value instanceof Float64Array) })
  .refine(({ rows, columns, data }) => data.length === rows * columns, 'its values do not fill it');

/** Taken whole, since a user's column may have any name, `__proto__` too. */
const textsByName = z.custom<Readonly<Record<string, string>>>(
  (value) =>
    typeof value === 'object' && value !== null && Object.values(value).every((cell) => typeof cell === 'string'),
);

export const box = z.object({
  startSeconds: z.number(),
  endSeconds: z.number(),
  lowHz: z.number().optional(),
  highHz: z.number().optional(),
});

/** Exports name their files after ids, so one from a file must not be able to point elsewhere. */
export const id = z.string().regex(/^(?!\.\.?$)[^/\\]+$/);

export const call = box.extend({
  id,
  recording: z.string(),
  channel: count.optional(),
  label: z.string(),
  labelledOn: z.enum(['map', 'types']).optional(),
  sortedAs: z.string().optional(),
  contour: drawnContourSchema.optional(),
  covariates: textsByName,
});

export const recording = z.object({
  name: z.string(),
  path: z.string(),
  channel: count,
  info: z.looseObject({
    format: z.string(),
    sampleRate: positive,
    channels: z.int().min(1),
    frames: count,
    metadata: textsByName,
    warnings: texts,
  }),
});

export const problems = z
  .array(
    z.object({
      file: z.string(),
      row: z.number().optional(),
      severity: z.enum(['skipped', 'warning', 'note']),
      message: z.string(),
      about: z.literal('channel').optional(),
    }),
  )
  .readonly();
