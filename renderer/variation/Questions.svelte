<script lang="ts">
  import type { ColumnsView, VariationView } from '../../src/api/variation.js';
  import Empty from '../components/Empty.svelte';
  import { commands } from '../state/commands.js';
  import { resource } from '../state/resource.svelte.js';
  import AxesPanel from './AxesPanel.svelte';
  import ComparisonPanel from './ComparisonPanel.svelte';
  import { fetchVariation, questions } from './variation.svelte.js';

  const view = resource((signal) => fetchVariation<VariationView>('', signal));
  const columns = resource((signal) => fetchVariation<ColumnsView>('/columns', signal));
  const chosen = $derived(columns.value?.find(({ column }) => column === questions.column));
  const failure = $derived(view.failure ?? columns.failure);

  function ask(column?: string): void {
    questions.column = column;
    if (column !== undefined) questions.asked.set(column, true);
  }
</script>

<div class="variation">
  <nav aria-label="Questions">
    <h2>How do they vary?</h2>
    <button class="quiet" aria-pressed={!chosen} onclick={() => ask()}>Main axes</button>
    <h2>With what?</h2>
    {#each columns.value ?? [] as { column } (column)}
      <button class="quiet" aria-pressed={column === chosen?.column} title={column} onclick={() => ask(column)}>
        <span class="clip">{column}</span>
      </button>
    {/each}
    <p class="hint">To compare birds, sites or conditions, give the calls a column for each.</p>
    <button onclick={commands['add-covariates']}>Join a sheet…</button>
  </nav>
  {#key chosen?.column}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
    <section aria-label={chosen ? `By ${chosen.column}` : 'Main axes'} tabindex="0">
      {#if failure}
        <p class="note danger" role="alert">{failure}</p>
      {:else if !view.value || !columns.value}
        <Empty title="Measuring the calls" text="This is done once for each analysis." />
      {:else if chosen}
        <ComparisonPanel view={view.value} suggestion={chosen} />
      {:else}
        <AxesPanel view={view.value} />
      {/if}
    </section>
  {/key}
</div>

<style>
  .variation {
    display: grid;
    grid-template: minmax(0, 1fr) / 200px minmax(0, 1fr);
    height: 100%;
  }
  nav {
    display: flex;
    flex-direction: column;
    gap: 2px;
    padding: 4px 10px 14px;
    overflow: auto;
    border-right: 1px solid var(--line);
    background: var(--surface);
  }
  h2 {
    margin: 12px 10px 4px;
    color: var(--muted);
    font-size: 12px;
  }
  .quiet {
    justify-content: start;
  }
  nav p {
    margin: auto 4px 6px;
    padding-top: 16px;
  }
  section {
    display: flex;
    flex-direction: column;
    gap: 12px;
    padding: 14px 16px;
    overflow: auto;
    outline-offset: -2px;
  }
  /* Shared by the panels. */
  section :global(.pair) {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(max(380px, 40%), 1fr));
    gap: 12px;
  }
  section :global(.tiles) {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(max(120px, 17%), 1fr));
    gap: 10px;
  }
</style>
