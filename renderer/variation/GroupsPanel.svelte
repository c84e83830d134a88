<script lang="ts">
  import { MEASUREMENT_TITLES, type MeasurementName } from '../../src/analysis/measurements/names.js';
  import type { VariationView } from '../../src/api/variation.js';
  import { plural } from '../../src/core/words.js';
  import { confusionChart, mapChart, markOfGroup, stripChart } from '../../src/statistics/charts.js';
  import { largestGroups, MOST_GROUPS, percent } from '../../src/statistics/format.js';
  import { effectsTable, groupsTable } from '../../src/statistics/tables.js';
  import type { GroupComparison } from '../../src/statistics/types.js';
  import CallTile from '../components/CallTile.svelte';
  import Chart from '../components/Chart.svelte';
  import SyntheticBadge from '../components/SyntheticBadge.svelte';
  import Difference from './Difference.svelte';
  import Table from './Table.svelte';
  import { inks, standInSource } from './variation.svelte.js';

  const { view, comparison, compare }: { view: VariationView; comparison: GroupComparison; compare: string } = $props();

  const { column, groups, effects, classification } = $derived(comparison);
  let room = $state(MOST_GROUPS);
  let name: MeasurementName | undefined = $derived(effects.at(0)?.name);
  const measured = $derived(view.measurements.map((row) => name && row?.[name]));
</script>

<div class="card stack" role="group" aria-label="Typical calls">
  <div class="row">
    <h3>Each group’s typical call</h3>
    <SyntheticBadge />
    <span class="hint">A blend of the calls nearest the group’s centre. Click one to hear it.</span>
  </div>
  <div class="tiles">
    {#each largestGroups(comparison, room) as group (group)}
      <CallTile
        shown={standInSource({ kind: 'typical', compare, group }, `Typical of ${groups[group].name}`)}
        height={104}
        caption="{groups[group].name}, from {plural(groups[group].calls, 'call')}"
      />
    {/each}
  </div>
  {#if groups.length > room}<button onclick={() => (room += MOST_GROUPS)}>Show more groups</button>{/if}
</div>

<div class="pair">
  {#if groups.length <= MOST_GROUPS}
    <div class="card stack">
      <h3>The original calls</h3>
      <Chart
        label="The calls on the first two axes, by {column}"
        options={mapChart(view.axes, view.places, inks(), comparison)}
      />
      <ul class="row wrap hint">
        {#each groups as group, index (group.name)}
          {@const { fill, symbol } = markOfGroup(index, inks())}
          <li class="row">
            <span class={symbol} style:background={fill}></span><span class="clip">{group.name}</span>
          </li>
        {/each}
      </ul>
    </div>
  {/if}
  <Difference {comparison} {compare} />
  {#if name}
    <div class="card stack">
      <div class="row">
        <h3 class="grow">Each call, and each group’s mean</h3>
        <select aria-label="Measurement" bind:value={name}>
          {#each effects as effect (effect.name)}<option value={effect.name}>
              {MEASUREMENT_TITLES[effect.name]}
            </option>{/each}
        </select>
      </div>
      <Chart label="{MEASUREMENT_TITLES[name]} by {column}" options={stripChart(comparison, name, measured, inks())} />
    </div>
  {/if}
  {#if classification && classification.groups.length <= MOST_GROUPS}
    <div class="card stack">
      <h3>Told apart: {percent(classification.accuracy)}, where chance is {percent(classification.chance)}</h3>
      <Chart
        label="How many held-out calls of each group were assigned to each"
        options={confusionChart(classification, inks())}
      />
    </div>
  {/if}
</div>

<Table table={groupsTable(comparison)} />
<Table table={effectsTable(comparison)} />

<style>
  ul {
    gap: 2px 14px;
  }
  li {
    gap: 5px;
  }
  .circle,
  .triangle,
  .square {
    flex: none;
    width: 9px;
    height: 9px;
  }
  .circle {
    border-radius: 50%;
  }
  .triangle {
    clip-path: polygon(50% 0, 100% 100%, 0 100%);
  }
</style>
