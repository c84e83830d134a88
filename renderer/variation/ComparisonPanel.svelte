<script lang="ts">
  import type { ColumnsView, VariationView } from '../../src/api/variation.js';
  import { CANNOT_MATCH } from '../../src/statistics/format.js';
  import type { Comparison } from '../../src/statistics/types.js';
  import Empty from '../components/Empty.svelte';
  import Segmented from '../components/Segmented.svelte';
  import { resource } from '../state/resource.svelte.js';
  import CovariatePanel from './CovariatePanel.svelte';
  import Finding from './Finding.svelte';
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
  {#if comparison.kind === 'untestable'}
    <Finding warnings={comparison.warnings} />
  {:else}
    {@const { summary, warnings, permanova } = comparison}
    <Finding {summary} {warnings} hint="{permanova.scheme} Tests use the original calls only. {CANNOT_MATCH}" />
  {/if}
  {#if comparison.kind === 'groups'}
    <GroupsPanel {view} {comparison} {compare} />
  {:else if comparison.kind === 'continuous'}
    <CovariatePanel {view} {comparison} {compare} />
  {/if}
{:else if result.loading}
  <Empty
    title="Comparing the calls"
    text="Pipit is matching their backgrounds, and testing them against many permutations."
  />
{:else}
  <p class="note danger" role="alert">{result.failure}</p>
{/if}

<style>
  header {
    min-height: 28px;
  }
</style>
