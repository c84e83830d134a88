<script lang="ts">
  import Name from '../components/Name.svelte';
  import Spectrogram from '../components/Spectrogram.svelte';
  import SyntheticBadge from '../components/SyntheticBadge.svelte';
  import { player } from '../sound/player.svelte.js';
  import { shownAt } from './picking.js';
  import type { Marker, Point } from './scene.js';

  interface Props {
    marker: Marker;
    at: Point;
    /** The size of the map, which the card stays inside. */
    room: Point;
    note: string;
  }
  const { marker, at, room, note }: Props = $props();

  const [WIDTH, HEIGHT, GAP] = [196, 172, 14];
  const LINGER_MILLISECONDS = 150;

  const shown = $derived(shownAt(marker));
  const left = $derived(at[0] + GAP + WIDTH < room[0] ? at[0] + GAP : at[0] - GAP - WIDTH);
  const top = $derived(at[1] - GAP - HEIGHT > 0 ? at[1] - GAP - HEIGHT : at[1] + GAP);

  $effect(() => {
    const lingering = shown;
    const timer = setTimeout(() => player.prepare(lingering), LINGER_MILLISECONDS);
    return () => clearTimeout(timer);
  });
</script>

<div class="hover stack" role="tooltip" style:width="{WIDTH}px" style:translate="{left}px {top}px">
  <div class="picture"><Spectrogram url={shown.spectrogramUrl} /></div>
  <Name text={shown.title} />
  <div class="row">
    {#if marker.layer === 'synthetic'}<SyntheticBadge />{:else}<span class="tag">
        {marker.layer === 'original' ? 'Original' : 'Denoised'}
      </span>{/if}
    <span class="hint clip">{note}</span>
  </div>
</div>

<style>
  .hover {
    position: absolute;
    z-index: 2;
    gap: 4px;
    padding: 7px;
    border-radius: 8px;
    background: var(--surface);
    box-shadow: var(--shadow);
    font-size: 12px;
    pointer-events: none;
  }
  .picture {
    height: 114px;
  }
</style>
