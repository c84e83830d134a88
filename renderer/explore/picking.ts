import { player } from '../sound/player.svelte.js';
import { selection } from '../state/selection.svelte.js';
import { realSource, resultId, syntheticSource, type Source } from '../state/sources.js';
import { explore } from './explore.svelte.js';
import type { Marker } from './scene.js';

export function markerSource({ layer, index, call }: Marker): Source {
  return layer === 'synthetic' ? syntheticSource(index, `Made around ${resultId(call)}`) : realSource(index, layer);
}

/** Plays a marker and shows its call, or ends a morph there if one has been started. */
export function pickMarker(marker: Marker): void {
  selection.pick([resultId(marker.call)]);
  void player.play(markerSource(marker));
  if (explore.choosingEnd) void explore.endMorph(marker.call);
}
