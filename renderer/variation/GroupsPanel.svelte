<script lang="ts">
  import type { VariationView } from '../../src/api/variation.js';
  import { plural } from '../../src/core/words.js';
  import { confusionChart, mapChart, pairsChart, stripChart } from '../../src/statistics/charts/charts.js';
  import { largestGroups, MOST_GROUPS, percent } from '../../src/statistics/format.js';
  import { effectsTable, groupsTable, pairsTable, testedMeasurements } from '../../src/statistics/words/tables.js';
  import type { GroupComparison } from '../../src/statistics/types.js';
  import Chart from '../components/Chart.svelte';
  import SyntheticBadge from '../components/SyntheticBadge.svelte';
  import SaveFigure from '../figures/SaveFigure.svelte';
  import { spectrogramsFigure } from '../figures/spectrograms.js';
  import Difference from './Difference.svelte';
  import Table from './Table.svelte';
  import Tiles from './Tiles.svelte';
  import { inks, standInSource } from './variation.svelte.js';

  const { view, comparison, compare }: { view: VariationView; comparison: GroupComparison; compare: string } = $props();

  const { column, groups, pairs, classification } = $derived(comparison);
  let room = $state(MOST_GROUPS);
  const measurements = $derived(testedMeasurements(comparison));
  let measurement = $derived(measurements.at(0));
  const measured = $derived(view.measurements.map((row) => measurement && row?.[measurement.name]));
  const typical = $derived(
    largestGroups(comparison, room).map((group) => {
      const { name, calls } = groups[group];
      return {
        shown: standInSource({ kind: 'typical', compare, group }, `Typical of ${name}`),
        caption: `${name}, from ${plural(calls, 'call')}`,
      };
    }),
  );
</script>

<div class="card stack" role="group" aria-label="Typical calls">
  <div class="row">
    <h3>Each group’s typical call</h3>
    <SyntheticBadge />
    <span class="hint grow">Made from the calls nearest the group’s centre. Click one to hear it.</span>
    <SaveFigure
      title="Synthetic typical calls by {column}"
      draw={spectrogramsFigure(typical, 5)}
      widthMm={175}
      heightMm={45 * Math.ceil(typical.length / 5)}
    />
  </div>
  <Tiles tiles={typical} />
  {#if groups.length > room}<button onclick={() => (room += MOST_GROUPS)}>Show more groups</button>{/if}
</div>

<div class="pair">
  {#if groups.length <= MOST_GROUPS}
    <div class="card stack">
      <h3>The original calls</h3>
      <Chart
        label="The calls on the first two axes, by {column}"
        options={(canvas) => mapChart(view.axes, view.places, inks(), comparison, canvas)}
        groups
      />
    </div>
  {/if}
  <Difference {comparison} {compare} />
  {#if measurement}
    <div class="card stack">
      <div class="row">
        <h3 class="grow">Each call, and each group’s mean</h3>
        <select aria-label="Measurement" bind:value={measurement}>
          {#each measurements as each (each.name)}<option value={each}>{each.title}</option>{/each}
        </select>
      </div>
      <Chart label="{measurement.title} by {column}" options={stripChart(comparison, measurement, measured, inks())} />
    </div>
  {/if}
  {#if classification && classification.groups.length <= MOST_GROUPS}
    <div class="card stack">
      <h3>
        Told apart, as recorded: {percent(classification.accuracy)}, where chance is {percent(classification.chance)}
      </h3>
      <Chart
        label="How many held-out calls of each group were assigned to each"
        options={confusionChart(classification, inks())}
      />
    </div>
  {/if}
  {#if pairs.length > 1 && pairs.length <= MOST_GROUPS}
    <div class="card stack">
      <h3>Each tested pair, with backgrounds matched, and its 95% interval</h3>
      <Chart label="Distances between pairs of groups, by {column}" options={pairsChart(comparison, inks())} />
    </div>
  {/if}
</div>

<Table table={effectsTable(comparison)} />
<Table table={pairsTable(comparison)} />
<Table table={groupsTable(comparison)} />
