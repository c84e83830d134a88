<script lang="ts">
  import type { VariationView } from '../../src/api/variation.js';
  import { correlationChart, mapChart } from '../../src/statistics/charts.js';
  import { axisTitle } from '../../src/statistics/format.js';
  import CallTile from '../components/CallTile.svelte';
  import Chart from '../components/Chart.svelte';
  import Segmented from '../components/Segmented.svelte';
  import { resultId, shownReal } from '../state/shown-calls.js';
  import { inks, standInSource } from './variation.svelte.js';

  const { view }: { view: VariationView } = $props();

  const VERSIONS = [
    ['synthetic', 'Synthetic'],
    ['denoised', 'Real, denoised'],
    ['original', 'Real, as recorded'],
  ] as const;
  let version = $state<(typeof VERSIONS)[number][0]>('synthetic');
</script>

<header class="row wrap">
  <div class="grow">
    <h2>The main axes</h2>
    <p class="muted">The directions in which the original calls differ most. Click a call to hear it.</p>
  </div>
  <Segmented label="Calls shown" options={VERSIONS} bind:value={version} />
</header>

{#each view.axes as axis, index (axis.number)}
  <div class="card stack" role="group" aria-label="Axis {axis.number}">
    <div class="row heading">
      <h3>{axisTitle(axis)}</h3>
      <p class="muted">{axis.summary}</p>
    </div>
    <div class="tiles">
      {#each view.steps[index] as { quantile, real }, step (step)}
        {@const place = `${Math.round(100 * quantile)}%`}
        <CallTile
          shown={version === 'synthetic'
            ? standInSource({ kind: 'axis', axis: index, step }, `Axis ${axis.number} at ${place}`)
            : shownReal(real, version)}
          height={104}
          caption={version === 'synthetic' ? `${place} of calls lie below` : `${place}: ${resultId(real)}`}
        />
      {/each}
    </div>
  </div>
{/each}

<div class="pair">
  <div class="card stack">
    <h3>What each axis follows (rank correlation)</h3>
    <Chart label="Rank correlations of the axes with the measurements" options={correlationChart(view.axes)} />
  </div>
  <div class="card stack">
    <h3>The original calls</h3>
    <Chart label="The calls on the first two axes" options={mapChart(view.axes, view.places, inks())} />
  </div>
</div>

<style>
  .heading {
    align-items: baseline;
  }
  h3 {
    flex: none;
  }
</style>
