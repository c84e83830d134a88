<script lang="ts">
  import type { ColumnsView, DesignView, VariationView } from '../../src/api/variation.js';
  import { plural } from '../../src/core/words.js';
  import { columnName } from '../../src/statistics/format.js';
  import Empty from '../components/Empty.svelte';
  import { commands } from '../state/commands.js';
  import { resource } from '../state/resource.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import AxesPanel from './AxesPanel.svelte';
  import ComparisonPanel from './ComparisonPanel.svelte';
  import DesignPanel from './DesignPanel.svelte';
  import GeographyPanel from './GeographyPanel.svelte';
  import IndividualityPanel from './IndividualityPanel.svelte';
  import { fetchVariation, questions, type Page } from './variation.svelte.js';

  const TITLES = {
    axes: 'Main axes',
    individuality: 'Individuality',
    geography: 'Geography',
    design: 'Design',
  };

  const view = resource((signal) => fetchVariation<VariationView>('', signal));
  const columns = resource((signal) => fetchVariation<ColumnsView>('/columns', signal));
  const design = resource((signal) => fetchVariation<DesignView>('/design', signal));
  const chosen = $derived(columns.value?.find(({ column }) => column === questions.column));
  const failure = $derived(view.failure ?? columns.failure ?? design.failure);
  const { stated = {}, guessed = {}, types = [] } = $derived<Partial<DesignView>>(design.value ?? {});
  const bird = $derived(stated.bird ?? guessed.bird);
  const visit = $derived(stated.visit ?? guessed.visit);

  $effect(() => {
    if (design.value && !design.loading && !types.some(({ name }) => name === selection.type))
      selection.type = undefined;
  });

  function ask(column: string): void {
    questions.column = column;
    questions.asked.set(column, true);
  }
</script>

{#snippet link(page: Page)}
  <button
    class="quiet"
    aria-pressed={!chosen && questions.page === page}
    onclick={() => ([questions.column, questions.page] = [undefined, page])}
  >
    {TITLES[page]}
  </button>
{/snippet}

<div class="variation">
  <nav aria-label="Questions">
    {#if types.length > 1}
      <h2><label for="variation-type">Call type</label></h2>
      <select id="variation-type" bind:value={selection.type}>
        <option value={undefined}>All the calls</option>
        {#each types as { name, calls } (name)}<option value={name}>{name} ({plural(calls, 'call')})</option>{/each}
      </select>
    {/if}
    <h2>How do they vary?</h2>
    {@render link('axes')}
    {#if bird}{@render link('individuality')}{/if}
    {#if stated.coordinates ?? guessed.coordinates}{@render link('geography')}{/if}
    <h2>With what?</h2>
    {#each columns.value ?? [] as { column } (column)}
      <button class="quiet" aria-pressed={column === chosen?.column} title={column} onclick={() => ask(column)}>
        <span class="clip">{columnName(column)}</span>
      </button>
    {/each}
    <h2>The study</h2>
    {@render link('design')}
    <span class="hint said">
      {bird ? `The bird is “${bird}”${stated.bird ? '' : ', Pipit guesses'}.` : 'No column is the bird.'}
      {visit ? `Visits are from “${visit}”.` : ''}
      {stated.adjust?.length ? `Adjusted for ${stated.adjust.map(columnName).join(', ')}.` : ''}
    </span>
    <p class="hint">To compare birds, sites or conditions, give the calls a column for each.</p>
    <button onclick={commands['add-covariates']}>Join a sheet…</button>
  </nav>
  {#key chosen?.column ?? questions.page}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
    <section aria-label={chosen ? `By ${chosen.column}` : TITLES[questions.page]} tabindex="0">
      {#if !chosen && questions.page === 'design' && design.value && columns.value}
        <DesignPanel design={design.value} columns={columns.value} />
      {:else if failure}
        <p class="note danger" role="alert">{failure}</p>
      {:else if !view.value || view.loading || !columns.value}
        <Empty title="Measuring the calls" text="This is done once for each analysis." />
      {:else if chosen}
        <ComparisonPanel view={view.value} suggestion={chosen} />
      {:else if questions.page === 'individuality'}
        <IndividualityPanel />
      {:else if questions.page === 'geography'}
        <GeographyPanel />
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
  select {
    flex: none;
  }
  .said {
    margin: 0 10px;
    overflow-wrap: anywhere;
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
</style>
