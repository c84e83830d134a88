<!-- The mean spectrogram of one group less that of another. -->
<script lang="ts">
  import type { PlotOptions } from '@observablehq/plot';
  import { divergingColour, largestGroups } from '../../src/statistics/format.js';
  import type { GroupComparison } from '../../src/statistics/types.js';
  import Chart from '../components/Chart.svelte';
  import { loadSpectrogram, type LoadedSpectrogram } from '../components/load-spectrogram.js';
  import { spectrogramChart } from '../figures/spectrograms.js';
  import { resource } from '../state/resource.svelte.js';
  import { variationAddress } from './variation.svelte.js';

  const { comparison, compare }: { comparison: GroupComparison; compare: string } = $props();

  let [first, second] = $derived(largestGroups(comparison, 2));
  const picture = resource((signal) =>
    loadSpectrogram(variationAddress('/difference', { compare, first, second }), signal),
  );

  function chartOf(loaded: LoadedSpectrogram): PlotOptions {
    const largest = loaded.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
    return {
      ...spectrogramChart(loaded, (cell) => cell / largest),
      height: 280,
      color: { type: 'linear', domain: [-1, 1], interpolate: (position: number) => divergingColour(2 * position - 1) },
    };
  }
</script>

{#snippet options()}
  {#each comparison.groups as { name }, group (name)}<option value={group}>{name}</option>{/each}
{/snippet}

<div class="card stack" aria-busy={picture.loading}>
  <div class="row">
    <h3 class="grow">Difference</h3>
    <select aria-label="First group" bind:value={first}>{@render options()}</select>
    minus
    <select aria-label="Second group" bind:value={second}>{@render options()}</select>
  </div>
  {#if picture.value}
    <Chart label="The difference between the two groups, as a spectrogram" options={chartOf(picture.value)} />
  {:else if picture.failure}
    <p class="note danger" role="alert">{picture.failure}</p>
  {/if}
  <p class="hint">
    Means of the denoised real calls. Red is stronger in {comparison.groups[first].name}, and blue in {comparison
      .groups[second].name}.
  </p>
</div>

<style>
  select {
    max-width: 34%;
  }
  p {
    overflow-wrap: anywhere;
  }
  [aria-busy='true'] :global([role='img']) {
    opacity: 0.2;
  }
</style>
