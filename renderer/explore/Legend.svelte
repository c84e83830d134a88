<!-- The key to the map's shapes and colours. Clicking an entry shows or hides what it stands for. -->
<script lang="ts">
  import { plural } from '../../src/core/words.js';
  import { gradient } from '../components/colour-scale.js';
  import { rampColour } from '../components/palette.js';
  import { count } from '../state/format.js';
  import { theme } from '../state/theme.svelte.js';
  import type { Colouring } from './colouring.js';
  import { explore, LAYERS } from './explore.svelte.js';
  import { SHAPES, type Shape } from './markers.js';

  interface Props {
    colouring: Colouring;
    blank?: string;
    outliers: string[];
    /** The calls that are clipped, damaged, or overlapped by another sound. */
    faulty: Record<'clipped' | 'damaged' | 'overlapped', string[]>;
    excluded: number;
    onpick: (ids: string[]) => void;
  }
  const { colouring, blank = 'None', outliers, faulty, excluded, onpick }: Props = $props();

  const TITLES = { original: 'Original', denoised: 'Denoised', synthetic: 'Synthetic' };
  const MOST_CATEGORIES = 100;

  function toggle(value: string): void {
    const { hidden } = explore;
    explore.hidden = hidden.includes(value) ? hidden.filter((other) => other !== value) : [...hidden, value];
  }
</script>

{#snippet symbol(shape: Shape)}
  <svg width="12" height="12" viewBox={shape === 'outlier' ? '-11 -12 22 22' : '-5 -5 10 10'} aria-hidden="true">
    <path d={SHAPES[shape].path} class:hollow={!SHAPES[shape].filled} vector-effect="non-scaling-stroke" />
  </svg>
{/snippet}

<div class="legend">
  <div class="row wrap layers" role="group" aria-label="Layers">
    {#each LAYERS as layer (layer)}
      <label class="row">
        <input type="checkbox" bind:checked={explore.layers[layer]} />{@render symbol(layer)}{TITLES[layer]}
      </label>
    {/each}
    <label class="row"><input type="checkbox" bind:checked={explore.spectrograms} />Spectrograms</label>
    <span class="grow"></span>
    {#if excluded > 0}<span class="row muted">{@render symbol('excluded')}{count(excluded)} excluded</span>{/if}
    {#each Object.entries(faulty).filter(([, ids]) => ids.length > 0) as [fault, ids] (fault)}
      <button
        class="quiet muted"
        title="Their measurements may be wrong. Click to select them."
        onclick={() => onpick(ids)}
      >
        {count(ids.length)}
        {fault}
      </button>
    {/each}
    {#if outliers.length > 0}
      <button
        class="quiet muted"
        title="Calls unlike any others. Click to select them."
        onclick={() => onpick(outliers)}
      >
        {@render symbol('outlier')}{plural(outliers.length, 'outlier')}
      </button>
    {/if}
  </div>
  <div class="row wrap colours" role="group" aria-label="Colours">
    {#if colouring.kind === 'categories'}
      {#each colouring.categories.slice(0, MOST_CATEGORIES) as { value, colour, count: calls } (value)}
        <button
          class="category"
          role="checkbox"
          aria-checked={!explore.hidden.includes(value)}
          title="{plural(calls, 'call')}. Click to hide or show."
          onclick={() => toggle(value)}
        >
          <span class="swatch" style:color={colour}></span><span class="clip">{value === '' ? blank : value}</span>
        </button>
      {/each}
      {#if colouring.categories.length > MOST_CATEGORIES}<span class="hint">
          and {count(colouring.categories.length - MOST_CATEGORIES)} more
        </span>{/if}
    {:else}
      <span class="row figures">
        {colouring.ends[0]}<span
          class="ramp"
          style:background={gradient((position) => rampColour(position, theme.dark))}
        ></span>{colouring.ends[1]}
      </span>
      <span class="grow"></span>
      {#if !colouring.isTime}
        <span class="row muted">
          Show from<input type="number" step="any" aria-label="Lowest value shown" bind:value={explore.range.low} />
          to<input type="number" step="any" aria-label="Highest value shown" bind:value={explore.range.high} />
        </span>
      {/if}
    {/if}
  </div>
</div>

<style>
  .legend {
    padding: 4px 12px 6px;
    border-top: 1px solid var(--line);
    font-size: 12px;
  }
  .row {
    gap: 6px;
  }
  .layers {
    gap: 0 16px;
    min-height: 26px;
  }
  button {
    min-height: 24px;
    padding: 0 6px;
    font-weight: 400;
  }
  path {
    fill: currentColor;
  }
  .hollow {
    fill: none;
    stroke: currentColor;
    stroke-width: 1.4;
  }
  .colours {
    gap: 0 2px;
    max-height: 48px;
    overflow: auto;
  }
  .category {
    max-width: 220px;
    padding: 0 8px 0 1px;
    border: 0;
    outline-offset: -2px;
  }
  .swatch {
    flex: none;
    width: 11px;
    height: 11px;
    margin: 0;
    border: 1.5px solid;
    border-radius: 50%;
    background: currentColor;
  }
  [aria-checked='false'] {
    color: var(--muted);
    text-decoration: line-through;
  }
  [aria-checked='false'] .swatch {
    background: none;
  }
  .ramp {
    width: 160px;
    height: 9px;
    border-radius: 3px;
  }
  .colours input[type='number'] {
    width: 64px;
    min-height: 24px;
    color: var(--text);
  }
</style>
