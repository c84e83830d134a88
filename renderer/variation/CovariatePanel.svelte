<script lang="ts">
  import { ruleX } from '@observablehq/plot';
  import type { VariationView } from '../../src/api/variation.js';
  import { curveChart, strongestAxis } from '../../src/statistics/charts/charts.js';
  import { axisTitle, covariateText } from '../../src/statistics/format.js';
  import { effectsTable, testedMeasurements } from '../../src/statistics/words/tables.js';
  import type { ContinuousComparison, Curve } from '../../src/statistics/types.js';
  import CallTile from '../components/CallTile.svelte';
  import Chart from '../components/Chart.svelte';
  import SyntheticBadge from '../components/SyntheticBadge.svelte';
  import SaveFigure from '../figures/SaveFigure.svelte';
  import { spectrogramsFigure } from '../figures/spectrograms.js';
  import { player } from '../sound/player.svelte.js';
  import Table from './Table.svelte';
  import { inks, standInSource } from './variation.svelte.js';

  const { view, comparison, compare }: { view: VariationView; comparison: ContinuousComparison; compare: string } =
    $props();

  const { column, scale, at, position, curves } = $derived(comparison);
  let step = $derived(at.length >> 1);
  let axis = $derived(strongestAxis(comparison, view.axes));
  const measurements = $derived(testedMeasurements(comparison));
  let measurement = $derived(measurements.at(0));
  const value = $derived(covariateText(at[step], scale));
  const source = $derived(standInSource({ kind: 'predicted', compare, step }, `Predicted for ${column} ${value}`));
</script>

{#snippet chart(title: string, curve: Curve, responses: readonly (number | undefined)[])}
  <Chart
    label="{title} against {column}, with the regression and its 95% band"
    options={curveChart(comparison, title, curve, responses, inks())}
    overlay={ruleX([at[step]], { stroke: 'var(--synthetic)', strokeDasharray: '4 3' })}
  />
{/snippet}

<div class="card predicted" role="group" aria-label="Predicted call">
  <CallTile shown={source} height={130} axes="both" />
  <div class="stack">
    <div class="row">
      <h3 class="clip figures">The predicted call at {column} {value}</h3>
      <SyntheticBadge />
      <SaveFigure title={source.title} draw={spectrogramsFigure([{ shown: source, caption: source.title }], 1)} />
    </div>
    <div class="row hint figures">
      {covariateText(at[0], scale)}
      <input
        class="grow"
        type="range"
        aria-label={column}
        aria-valuetext={value}
        min="0"
        max={at.length - 1}
        bind:value={step}
        onchange={() => player.play(source)}
      />
      {covariateText(at[at.length - 1], scale)}
    </div>
    <p class="hint">
      Move the slider to hear it. It is the synthetic call that comes nearest the regression’s prediction, so it also
      carries the traits of the birds that were recorded near this value.
    </p>
  </div>
</div>

<div class="pair">
  <div class="card stack">
    <div class="row">
      <h3 class="grow">Position, with its 95% band</h3>
      <select aria-label="Axis" bind:value={axis}>
        {#each view.axes as each, index (each.number)}<option value={index}>{axisTitle(each)}</option>{/each}
      </select>
    </div>
    {@render chart(axisTitle(view.axes[axis]), position[axis], view.places[axis])}
  </div>
  {#if measurement}
    {@const [{ name, title }, curve] = [measurement, curves[measurement.name]]}
    <div class="card stack">
      <div class="row">
        <h3 class="grow">A measurement, with its 95% band</h3>
        <select aria-label="Measurement" bind:value={measurement}>
          {#each measurements as each (each.name)}<option value={each}>{each.title}</option>{/each}
        </select>
      </div>
      {#if curve}{@render chart(
          title,
          curve,
          view.measurements.map((row) => row?.[name]),
        )}{/if}
    </div>
  {/if}
</div>

<Table table={effectsTable(comparison)} />

<style>
  .predicted {
    display: grid;
    grid-template-columns: 240px minmax(0, 1fr);
    align-items: center;
    gap: 24px;
    padding: 16px 20px 30px 42px;
  }
  input {
    accent-color: var(--synthetic);
  }
</style>
