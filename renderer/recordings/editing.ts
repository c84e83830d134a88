import type { Box } from '../../src/api/views.js';
import { plural } from '../../src/core/words.js';
import { api, read } from '../state/api.js';
import { app } from '../state/app.svelte.js';
import { editSelected } from '../state/edit-selected.js';
import { MODIFIER } from '../state/keyboard.js';
import { notices } from '../state/notices.svelte.js';
import { selection } from '../state/selection.svelte.js';
import { detection } from './detection.svelte.js';
import type { Viewport } from './viewport.svelte.js';

/** Calls are usually marked in runs of one kind, so a new one takes the label of the one selected last. */
export async function addCall(recording: string, box: Box): Promise<void> {
  const [before, arrived] = [selection.held(), selection.pickComing()];
  await app.act(async () => {
    const label = before().length === 1 ? before()[0].label : detection.lastLabel;
    const { added } = await read(api.project.edit.$post({ json: { kind: 'add', recording, box, label } }));
    if (added) arrived(added);
  });
}

export async function markStretch(view: Viewport, recording: string): Promise<void> {
  const { stretch } = view;
  view.stretch = undefined;
  if (stretch) await addCall(recording, stretch);
}

/** Cuts at the pointer, if that is on the call, and otherwise in the middle. It takes one call. */
export async function cutInTwo(chosen = selection.held()): Promise<void> {
  const at = detection.pointerSeconds ?? -1;
  detection.cutting = false;
  await app.edit(() => {
    if (chosen().length !== 1) return undefined;
    const [{ id, startSeconds, endSeconds }] = chosen();
    const atSeconds = at > startSeconds && at < endSeconds ? at : (startSeconds + endSeconds) / 2;
    return { kind: 'split', id, atSeconds };
  });
}

export async function mergeSelected(): Promise<void> {
  await editSelected((ids) => ({ kind: 'merge', ids }));
}

/** `judge` says which of the calls that are marked already are scored too. */
export async function findLike(ids: string[], similarity?: number, judge?: 'earlier' | 'all'): Promise<void> {
  const done = await app.perform(() => api.detection.similar.$post({ json: { ids, similarity, judge } }));
  if (done && app.project.calls.some(({ review }) => review === 'open')) detection.tool = 'review';
}

export async function deleteSelected(): Promise<void> {
  const count = await editSelected((ids) => ({ kind: 'delete', ids }));
  if (count > 0) notices.tell(`Deleted ${plural(count, 'call')}. ${MODIFIER} Z undoes that.`);
}
