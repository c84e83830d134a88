import { z } from 'zod';

const column = z.string().max(1000);

/** A `Design`, as projects, fit.json and the API hold it. */
export const designSchema = z.object({
  bird: column.optional(),
  visit: column.optional(),
  adjust: z.array(column).readonly().optional(),
  coordinates: z.array(column).length(2).readonly().optional(),
  places: column.optional(),
});
