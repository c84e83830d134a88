<script lang="ts">
  import type { ColumnsView, VariationView } from '../../src/api/variation.js';
  import { columnName, layoutOf } from '../../src/statistics/format.js';
  import type { Comparison } from '../../src/statistics/types.js';
  import Segmented from '../components/Segmented.svelte';
  import { resource } from '../state/resource.svelte.js';
  import Answer from './Answer.svelte';
  import CovariatePanel from './CovariatePanel.svelte';
  import GroupsPanel from './GroupsPanel.svelte';
  import RealCalls from './RealCalls.svelte';
  import Testing from './Testing.svelte';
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
  let attempts = $state(0);
  const result = resource((signal) => fetchVariation<Comparison | null>('/compare', signal, { compare, attempts }));
  const comparison = $derived(result.loading ? undefined : result.value);
</script>

<header class="row wrap">
  <h2 class="grow clip">By {columnName(column)}</h2>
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
  <Answer {comparison} />
  {#if comparison.kind !== 'untestable'}
    {@const { notes, details } = layoutOf(comparison)}
    <RealCalls {view} {comparison} />
    {#each notes as note, index (index)}<p class="note">{note}</p>{/each}
    <details bind:open={questions.unfolded}>
      <summary>The statistics</summary>
      {#if questions.unfolded}
        <div class="stack">
          <div class="card stack">
            {#each details as text, index (index)}<p>{text}</p>{/each}
          </div>
          {#if comparison.kind === 'groups'}
            <GroupsPanel {view} {comparison} {compare} />
          {:else}
            <CovariatePanel {view} {comparison} {compare} />
          {/if}
        </div>
      {/if}
    </details>
  {/if}
{:else if result.loading}
  <Testing title="Comparing the calls" />
{:else}
  <p class="note" role="alert">{result.failure ?? 'The test was cancelled.'}</p>
  <div class="row"><button onclick={() => attempts++}>Try again</button></div>
{/if}

<style>
  header {
    min-height: 28px;
  }
  summary {
    margin-bottom: 8px;
    font-weight: 560;
    cursor: pointer;
  }
</style>
