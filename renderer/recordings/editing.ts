import type { Box } from '../../src/api/views.js';
import { plural } from '../../src/core/words.js';
import { api } from '../state/api.js';
import { app } from '../state/app.svelte.js';
import { MODIFIER } from '../state/keyboard.js';
import { notices } from '../state/notices.svelte.js';
import { selection } from '../state/selection.svelte.js';
import { detection } from './detection.svelte.js';

/** Calls are usually marked in runs of one kind, so a new one takes the label of the one selected. */
export async function addCall(recording: string, box: Box): Promise<void> {
  const added = await app.edit(() => ({ kind: 'add', recording, box, label: selection.call?.label ?? '' }));
  if (added) selection.pick(app.project.calls.slice(-1).map((call) => call.id));
}

/** Cuts at the pointer, if that is on the call, and otherwise in the middle. `ids` must be one call, or merging into one. */
export async function cutInTwo(ids: readonly string[]): Promise<void> {
  const at = detection.pointerSeconds ?? -1;
  detection.cutting = false;
  await app.edit(() => {
    const calls = ids.flatMap((id) => app.callsById.get(id) ?? []);
    if (calls.length !== 1) return undefined;
    const [{ id, startSeconds, endSeconds }] = calls;
    const atSeconds = at > startSeconds && at < endSeconds ? at : (startSeconds + endSeconds) / 2;
    return { kind: 'split', id, atSeconds };
  });
}

export async function mergeSelected(): Promise<void> {
  if (selection.ids.length > 0) await app.edit({ kind: 'merge', ids: selection.ids });
}

/** `judge` says which of the calls that are marked already are scored too. */
export async function findLike(ids: string[], similarity?: number, judge?: 'earlier' | 'all'): Promise<void> {
  const done = await app.perform(() => api.detection.similar.$post({ json: { ids, similarity, judge } }));
  if (done && app.project.calls.some(({ review }) => review === 'open')) detection.tool = 'review';
}

export async function deleteSelected(): Promise<void> {
  const { ids } = selection;
  if (ids.length > 0 && (await app.edit({ kind: 'delete', ids })))
    notices.tell(`Deleted ${plural(ids.length, 'call')}. ${MODIFIER} Z undoes that.`);
}
