<!-- Calls in rows, each under its caption and with its axes. -->
<script lang="ts">
  import CallTile from '../components/CallTile.svelte';
  import type { ShownCall } from '../state/shown-calls.js';

  const { tiles, across = 5 }: { tiles: readonly { shown: ShownCall; caption: string }[]; across?: number } = $props();
</script>

<div class="tiles" style:grid-template-columns="repeat({across}, minmax(0, 1fr))">
  {#each tiles as { shown, caption }, index (index)}
    <figure>
      <figcaption class="clip figures">{caption}</figcaption>
      <CallTile {shown} height={104} axes="both" />
    </figure>
  {/each}
</div>

<style>
  .tiles {
    display: grid;
    gap: 4px 10px;
  }
  figure {
    margin: 0;
    padding: 0 0 20px 26px;
  }
  figcaption {
    display: block;
    margin-bottom: 2px;
    font-size: 12px;
  }
</style>
