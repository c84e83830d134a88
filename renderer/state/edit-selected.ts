import type { Edit, ProjectCall } from '../../src/api/views.js';
import { app } from './app.svelte.js';
import { selection } from './selection.svelte.js';

/** Edits the calls that are picked now, once the edits before it have been made. Gives how many there were. */
export async function editSelected(make: (ids: string[], calls: ProjectCall[]) => Edit): Promise<number> {
  const held = selection.held();
  let count = 0;
  const done = await app.edit(() => {
    const calls = held();
    count = calls.length;
    return count > 0
      ? make(
          calls.map(({ id }) => id),
          calls,
        )
      : undefined;
  });
  return done ? count : 0;
}

/** Excludes them, or includes them if all are excluded. */
export async function toggleExcluded(): Promise<void> {
  await editSelected((ids, calls) => ({ kind: 'exclude', ids, excluded: !calls.every(({ excluded }) => excluded) }));
}
