import { z } from 'zod';
import type { AnalysisSettings } from './analysis.js';
import { DISTANCES } from './similarity/names.js';

const number = z.number();

/** The form of settings that come from a request or a file. Their limits are `checkSettings`'s to judge. */
export const settingsSchema = z
  .object({
    method: z.enum(['auto', 'paper']),
    windowSeconds: number,
    hopSeconds: number,
    lowHz: number,
    highHz: number,
    lengthSeconds: number,
    components: number,
    dim: number,
    dimFrom: z.enum(['direct', 'diffusion']),
    epsilon: number,
    delta: number,
    rounds: number,
    gp: z.array(z.object({ amplitude: number, rho: number, noiseVariance: number })).readonly(),
    synthetic: number,
    prior: z.boolean(),
    thoroughness: number,
    types: number.or(z.literal('labels')),
    distance: z.enum(DISTANCES),
    seed: number,
  } satisfies Record<keyof AnalysisSettings, z.ZodType>)
  .partial();
