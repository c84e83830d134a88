<!-- Beside a stretch that was dragged over: its size, and what can be done with it. -->
<script lang="ts">
  import type { Box } from '../../src/api/views.js';
  import { player } from '../sound/player.svelte.js';
  import { clamp, duration, rounded } from '../state/format.js';
  import { spanSound } from '../state/shown-calls.js';
  import { markStretch } from './editing.js';
  import type { Viewport } from './viewport.svelte.js';

  const { view, recording, stretch }: { view: Viewport; recording: string; stretch: Box } = $props();

  const [HEIGHT, GAP] = [32, 6];
  let width = $state(0);
  const { startSeconds, endSeconds, lowHz, highHz } = $derived(stretch);
  const below = $derived(view.y(lowHz ?? 0) + GAP);
  const top = $derived(below + HEIGHT < view.height ? below : Math.max(GAP, view.y(highHz ?? 0) - HEIGHT - GAP));
</script>

<div
  class="row"
  role="group"
  aria-label="Stretch"
  bind:offsetWidth={width}
  style:left="{clamp(view.x(startSeconds), GAP, view.width - width - GAP)}px"
  style:top="{top}px"
  style:height="{HEIGHT}px"
>
  <span class="hint figures">
    {duration(endSeconds - startSeconds)}{lowHz !== undefined && highHz !== undefined
      ? `, ${rounded(lowHz / 1000)} to ${rounded(highHz / 1000)} kHz`
      : ''}
  </span>
  <button class="quiet" title="Space" onclick={() => player.play(spanSound(recording, stretch))}>Hear</button>
  <button class="quiet" title="Z" onclick={() => view.zoomTo(stretch)}>Zoom to it</button>
  <button class="primary" title="Enter" onclick={() => markStretch(view, recording)}>Make a call</button>
</div>

<style>
  div {
    position: absolute;
    gap: 2px;
    padding: 0 4px 0 10px;
    border-radius: 8px;
    background: var(--surface);
    box-shadow: var(--shadow);
    white-space: nowrap;
  }
  button {
    min-height: 24px;
  }
</style>
