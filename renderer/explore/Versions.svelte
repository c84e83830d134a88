<!-- A call as recorded, denoised, and what was removed, on one colour scale. -->
<script lang="ts">
  import CallTile from '../components/CallTile.svelte';
  import SaveFigure from '../figures/SaveFigure.svelte';
  import { spectrogramsFigure } from '../figures/spectrograms.js';
  import { app } from '../state/app.svelte.js';
  import { shownReal } from '../state/shown-calls.js';
  import Thoroughness from './Thoroughness.svelte';

  const { index, isDenoised, height, columns }: { index: number; isDenoised: boolean; height: number; columns: 1 | 3 } =
    $props();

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
      {#if kind !== 'original' && !isDenoised}<p class="hint" role="status" style:height="{height}px">
          Denoising…
        </p>{:else}<CallTile
          shown={shownReal(index, kind)}
          scaleUrl={shownReal(index, 'original').spectrogramUrl}
          {height}
          axes={kind === 'original' || columns === 1 ? 'both' : 'time'}
        />{/if}
    </figure>
  {/each}
  {#if isDenoised}
    {@const versions = VERSIONS.map(([kind, caption]) => ({ shown: shownReal(index, kind), caption }))}
    <span>
      <SaveFigure
        title="Original, denoised and removed"
        draw={spectrogramsFigure(versions, 3, true)}
        widthMm={175}
        heightMm={55}
      />
    </span>
  {/if}
</div>
{#if app.results?.method !== 'paper'}<Thoroughness {index} />{/if}

<style>
  span {
    position: absolute;
    top: -8px;
    right: 0;
  }
  div {
    position: relative;
    display: grid;
    gap: 20px 8px;
    padding: 0 0 14px 24px;
  }
  p {
    align-content: center;
    border-radius: 3px;
    background: var(--hover);
    text-align: center;
  }
  figcaption {
    margin-bottom: 4px;
    font-size: 12px;
    font-weight: 570;
  }
</style>
