import { z } from 'zod';
import { settingsSchema } from '../../analysis/settings-schema.js';
import { designSchema } from '../../statistics/design/schema.js';
import { box, call, positive, problems, recording, texts } from './fields.js';

/** A project file of any format, but for its results. */
export const fileSchema = z.object({
  project: z.object({
    recordings: z.array(
      recording.extend({ offsetSeconds: z.number().optional(), covariates: call.shape.covariates.optional() }),
    ),
    calls: z.array(
      call.extend({
        excluded: z.boolean().optional(),
        tableRows: texts.optional(),
        review: z.enum(['open', 'accepted', 'rejected']).optional(),
        stillChosen: z.boolean().optional(),
        cutOffSeconds: z.object({ before: z.number(), after: z.number() }).optional(),
      }),
    ),
    deleted: z.array(box.extend({ recording: z.string(), tableRows: texts.optional() })).optional(),
    problems,
    labels: texts,
    settings: settingsSchema,
    design: designSchema.optional(),
    typeNames: texts.optional(),
    simulated: z.boolean(),
  }),
  results: z.unknown().optional(),
  clips: z.array(
    z.object({ key: z.string(), sampleRate: positive, peak: z.number(), samples: z.instanceof(Int16Array) }),
  ),
  /** From the file's folder to each recording, for when the two are moved together. */
  relativePaths: texts,
});
