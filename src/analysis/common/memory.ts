// What threads keep from one task to the next.
import { isShelved } from '../../core/shelf.js';
import type { Context } from '../../core/tasks.js';
import type { CentredCall } from '../analysis.js';

/** Past this many bytes, a thread forgets what it has gone longest without. */
const MOST_BYTES = 64_000_000;

const entries = new Map<string, { readonly value: unknown; readonly bytes: number }>();
let heldBytes = 0;

/** What `make` gives, made at most once while it is in use. The key must cover all that it depends on. */
export function remembered<Value>(key: string, make: () => Value, bytesOf: (value: Value) => number): Value {
  let entry = entries.get(key);
  if (!entry) {
    const value = make();
    // The rest of an entry takes about a kilobyte.
    entry = { value, bytes: bytesOf(value) + 1000 };
    heldBytes += entry.bytes;
  }
  entries.delete(key);
  entries.set(key, entry);
  for (const [oldest, { bytes }] of entries) {
    if (heldBytes <= MOST_BYTES) break;
    entries.delete(oldest);
    heldBytes -= bytes;
  }
  return entry.value as Value;
}

/** With this many calls, or with their sound on a shelf, the memory that threads keep matters more than starting them again. */
const MANY_CALLS = 10_000;

/** Between two steps of work on these calls, ends the threads if that is worth it. */
export async function restAfter(calls: readonly CentredCall[], { runner }: Context): Promise<void> {
  if (calls.length >= MANY_CALLS || isShelved(calls[0]?.original)) await runner.rest?.();
}
