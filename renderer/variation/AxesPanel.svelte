<script lang="ts">
  import type { VariationView } from '../../src/api/variation.js';
  import { correlationChart, mapChart } from '../../src/statistics/charts/charts.js';
  import { axisTitle } from '../../src/statistics/format.js';
  import Chart from '../components/Chart.svelte';
  import Segmented from '../components/Segmented.svelte';
  import SaveFigure from '../figures/SaveFigure.svelte';
  import { spectrogramsFigure } from '../figures/spectrograms.js';
  import { resultId, type ShownCall } from '../state/shown-calls.js';
  import Tiles from './Tiles.svelte';
  import { inks, realSource, standInSource } from './variation.svelte.js';

  const { view }: { view: VariationView } = $props();

  const VERSIONS = [
    ['synthetic', 'Synthetic'],
    ['denoised', 'Real, denoised'],
    ['original', 'Real, as recorded'],
  ] as const;
  let version = $state<(typeof VERSIONS)[number][0]>('synthetic');

  function tilesAlong(axis: number): { shown: ShownCall; caption: string }[] {
    return view.steps[axis].map(({ quantile, real }, step) => {
      const place = `${Math.round(100 * quantile)}%`;
      if (version !== 'synthetic') return { shown: realSource(real, version), caption: `${place}: ${resultId(real)}` };
      return {
        shown: standInSource({ kind: 'axis', axis, step }, `Axis ${axis + 1} at ${place}`),
        caption: `${place} lie below`,
      };
    });
  }
</script>

<header class="row wrap">
  <div class="grow">
    <h2>The main axes</h2>
    <p class="muted">The directions in which the original calls differ most. Click a call to hear it.</p>
  </div>
  <Segmented label="Calls shown" options={VERSIONS} bind:value={version} />
</header>

{#each view.axes as axis, index (axis.number)}
  {@const tiles = tilesAlong(index)}
  <div class="card stack" role="group" aria-label="Axis {axis.number}">
    <div class="row heading">
      <h3>{axisTitle(axis)}</h3>
      <p class="muted grow">{axis.summary}</p>
      <SaveFigure
        title="Calls along axis {axis.number}, {version}"
        draw={spectrogramsFigure(tiles, tiles.length)}
        widthMm={175}
        heightMm={45}
      />
    </div>
    <Tiles {tiles} />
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
