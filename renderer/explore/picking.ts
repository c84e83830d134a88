import { player } from '../sound/player.svelte.js';
import { selection } from '../state/selection.svelte.js';
import { resultId, shownReal, shownSynthetic, type ShownCall } from '../state/shown-calls.js';
import { explore } from './explore.svelte.js';
import type { Marker } from './scene.js';

export function shownAt({ layer, index, call }: Marker): ShownCall {
  return layer === 'synthetic' ? shownSynthetic(index, `Made around ${resultId(call)}`) : shownReal(index, layer);
}

/** Plays a marker and shows its call, or ends a morph there if one has been started. */
export function pickMarker(marker: Marker): void {
  selection.pick([resultId(marker.call)]);
  void player.play(shownAt(marker));
  if (explore.choosingEnd) void explore.endMorph(marker.call);
}
