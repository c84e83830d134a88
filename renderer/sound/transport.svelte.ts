import { selection } from '../state/selection.svelte.js';
import { callSound } from '../state/shown-calls.js';
import { player, type Playable } from './player.svelte.js';

/** What Space and the Play button do. */
class Transport {
  /** A view may say what is to be played, and be told where it was stopped. */
  offer = $state.raw<{ next(): Playable; onstop?(): void }>();

  get next(): Playable | undefined {
    return this.offer?.next() ?? player.current ?? (selection.call && callSound(selection.call));
  }

  toggle(): void {
    if (player.state === 'idle') return player.toggle(this.next);
    this.offer?.onstop?.();
    player.stop();
  }
}

export const transport = new Transport();
