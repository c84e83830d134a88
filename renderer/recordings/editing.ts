import type { Box } from '../../src/api/views.js';
import { app } from '../state/app.svelte.js';
import { plural } from '../state/format.js';
import { MODIFIER } from '../state/keyboard.js';
import { notices } from '../state/notices.svelte.js';
import { selection } from '../state/selection.svelte.js';

/** Calls are usually marked in runs of one kind, so a new one takes the label of the one selected. */
export async function addCall(recording: string, box: Box): Promise<void> {
  const added = await app.edit(() => ({ kind: 'add', recording, box, label: selection.call?.label ?? '' }));
  if (added) selection.pick(app.project.calls.slice(-1).map((call) => call.id));
}

export async function deleteSelected(): Promise<void> {
  const { ids } = selection;
  if (ids.length > 0 && (await app.edit({ kind: 'delete', ids })))
    notices.tell(`Deleted ${plural(ids.length, 'call')}. ${MODIFIER} Z undoes that.`);
}
