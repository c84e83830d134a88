<script lang="ts">
  import { repeatabilityChart } from '../../src/statistics/charts/charts.js';
  import type { Individuality } from '../../src/statistics/individuality.js';
  import { individualityTable } from '../../src/statistics/words/tables.js';
  import Chart from '../components/Chart.svelte';
  import { resource } from '../state/resource.svelte.js';
  import Finding from './Finding.svelte';
  import Table from './Table.svelte';
  import { fetchVariation, inks } from './variation.svelte.js';

  const result = resource((signal) => fetchVariation<Individuality>('/individuality', signal));
</script>

<h2>Individuality</h2>
{#if result.value}
  <Finding summary={result.value.summary} warnings={result.value.warnings} />
  <div class="card stack">
    <h3>Repeatability, with its 95% interval</h3>
    <Chart label="The repeatability of each measurement" options={repeatabilityChart(result.value, inks())} />
  </div>
  <Table table={individualityTable(result.value)} />
{:else if result.failure}
  <p class="note" role="alert">{result.failure}</p>
{/if}
