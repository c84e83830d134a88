<!-- A call as recorded, denoised, and what was removed, on one colour scale. -->
<script lang="ts">
  import CallTile from '../components/CallTile.svelte';
  import { realSource } from '../state/sources.js';

  const { index, height, columns }: { index: number; height: number; columns: 1 | 3 } = $props();

  const VERSIONS = [
    ['original', 'Original'],
    ['denoised', 'Denoised'],
    ['removed', 'Removed'],
  ] as const;
</script>

<div style:grid-template-columns="repeat({columns}, minmax(0, 1fr))">
  {#each VERSIONS as [kind, title] (kind)}
    <figure>
      <figcaption>{title}</figcaption>
      <CallTile
        source={realSource(index, kind)}
        scaleUrl={realSource(index, 'original').pictureUrl}
        {height}
        axes={kind === 'original' || columns === 1 ? 'both' : 'time'}
      />
    </figure>
  {/each}
</div>

<style>
  div {
    display: grid;
    gap: 20px 8px;
    padding: 0 0 14px 24px;
  }
  figcaption {
    margin-bottom: 4px;
    font-size: 12px;
    font-weight: 570;
  }
</style>
