import { zValidator } from '@hono/zod-validator';
import type { ValidationTargets } from 'hono';
import { z } from 'zod';
import { InputError } from '../core/errors.js';

/** Checks a request's JSON or query, and names the first field at fault. */
export const valid = <Target extends keyof ValidationTargets, Schema extends z.ZodType>(
  target: Target,
  schema: Schema,
  // eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
) =>
  zValidator(target, schema, (result) => {
    if (result.success) return;
    const [{ path, message }] = result.error.issues;
    throw new InputError(`${path.length > 0 ? String(path.at(-1)) : 'The request'}: ${message}.`);
  });

export const queryIndex = z.coerce.number().int().min(0);

/** Numbers as bytes, with what describes them in a header. */
export function numbersResponse(values: Float32Array, details: object): Response {
  // The copy is needed because a response cannot be made from shared memory.
  return new Response(values.slice(), {
    headers: { 'Content-Type': 'application/octet-stream', 'Pipit-Details': JSON.stringify(details) },
  });
}

export function itemAt<Item>(items: readonly Item[], index: number): Item {
  if (index < items.length) return items[index];
  throw new InputError('That call is not in the current results.');
}
