import { zValidator } from '@hono/zod-validator';
import type { TypedResponse, ValidationTargets } from 'hono';
import type { JSONParsed } from 'hono/utils/types';
import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { pacer } from '../core/pace.js';
import { inBatches } from '../core/tasks.js';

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

/** Calls in a piece, which takes a few milliseconds to write. */
const CALLS_AT_ONCE = 1000;

/** As `c.json`, for a view with many calls. Other requests are answered while it is written. */
export async function jsonWithCalls<View extends { readonly calls: readonly object[] }>(
  view: View,
): Promise<Response & TypedResponse<JSONParsed<View>, 200, 'json'>> {
  const [pieces, pause] = [[Buffer.from('{"calls":[')], pacer()];
  for (const [number, some] of inBatches(view.calls, CALLS_AT_ONCE).entries()) {
    pieces.push(Buffer.from((number > 0 ? ',' : '') + JSON.stringify(some).slice(1, -1)));
    await pause();
  }
  const rest = JSON.stringify({ ...view, calls: undefined }).slice(1);
  pieces.push(Buffer.from(rest === '}' ? ']}' : `],${rest}`));
  const response = new Response(Buffer.concat(pieces), { headers: { 'Content-Type': 'application/json' } });
  return response as Awaited<ReturnType<typeof jsonWithCalls<View>>>;
}

export function itemAt<Item>(items: readonly Item[], index: number): Item {
  if (index < items.length) return items[index];
  throw new InputError('That call is not in the current results.');
}
