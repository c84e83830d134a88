<script lang="ts">
  import type { ColumnsView, VariationView } from '../../src/api/variation.js';
  import type { Comparison } from '../../src/statistics/types.js';
  import Empty from '../components/Empty.svelte';
  import Segmented from '../components/Segmented.svelte';
  import { resource } from '../state/resource.svelte.js';
  import CovariatePanel from './CovariatePanel.svelte';
  import GroupsPanel from './GroupsPanel.svelte';
  import { fetchVariation, questions } from './variation.svelte.js';

  const { view, suggestion }: { view: VariationView; suggestion: ColumnsView[number] } = $props();

  const { column, readings } = $derived(suggestion);
  const titles = $derived({
    groups: 'Groups',
    continuous: readings.includes('date') || readings.includes('utc') ? 'Time of day' : 'Continuous',
    date: 'Date',
    dmy: 'Date, day first',
    mdy: 'Date, month first',
    utc: 'Time in UTC',
  });
  const compare = $derived(questions.requestFor(suggestion));
  const result = resource((signal) => fetchVariation<Comparison>('/compare', signal, { compare }));
  const comparison = $derived(result.loading ? undefined : result.value);
</script>

<header class="row wrap">
  <h2 class="grow clip">By {column}</h2>
  {#if readings.length > 1}
    <Segmented
      label="Read the column as"
      options={readings.map((reading) => [reading, titles[reading]] as const)}
      bind:value={
        () => questions.readings.get(column) ?? readings[0], (reading) => questions.readings.set(column, reading)
      }
    />
  {/if}
</header>

{#if comparison}
  <div class="card stack" role="status">
    {#if comparison.kind !== 'untestable'}
      {@const [verdict, ...details] = comparison.summary}
      <p class="verdict">{verdict}</p>
      {#if details.length > 0}<p>{details.join(' ')}</p>{/if}
      <p class="hint">{comparison.permanova.scheme} Tests use the original calls only.</p>
    {/if}
    {#each comparison.warnings as warning (warning)}<p class="note">{warning}</p>{/each}
  </div>
  {#if comparison.kind === 'groups'}
    <GroupsPanel {view} {comparison} {compare} />
  {:else if comparison.kind === 'continuous'}
    <CovariatePanel {view} {comparison} {compare} />
  {/if}
{:else if result.loading}
  <Empty title="Comparing the calls" text="Pipit is testing them against many permutations." />
{:else}
  <p class="note danger" role="alert">{result.failure}</p>
{/if}

<style>
  header {
    min-height: 28px;
  }
  .card {
    gap: 6px;
    overflow-wrap: anywhere;
  }
  .verdict {
    font-size: 15px;
    font-weight: 560;
  }
</style>
