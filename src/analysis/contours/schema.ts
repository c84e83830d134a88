import { z } from 'zod';

/** The form of a corrected contour in a request, a project or a fit.json. */
export const drawnContourSchema = z.object({
  startSeconds: z.number(),
  stepSeconds: z.number().positive(),
  hz: z.array(z.number().min(0).max(1e6)).max(2_000_000).readonly(),
});
