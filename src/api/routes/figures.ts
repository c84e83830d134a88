import { basename } from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import { pngTask } from '../../export/figures/png-task.js';
import { writeAtomically } from '../../project/atomic-write.js';
import { valid } from '../http.js';
import type { Session } from '../session.js';

const figure = z.object({
  path: z.string(),
  svg: z.string().startsWith('<svg '),
  /** Given for a PNG, and left out for an SVG. */
  dotsPerInch: z.number().min(50).max(1200).optional(),
});

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function figureRoutes({ access, pool }: Session) {
  return new Hono().post('/', valid('json', figure), async (c) => {
    const { path: chosen, svg, dotsPerInch } = c.req.valid('json');
    const path = access.require(chosen, 'write');
    await writeAtomically(path, [dotsPerInch ? await pool.run(pngTask, { svg, dotsPerInch }) : svg]);
    return c.json({ message: `Saved ${basename(path)}.` });
  });
}
