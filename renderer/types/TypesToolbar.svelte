<script lang="ts">
  import Minus from '@lucide/svelte/icons/minus';
  import Plus from '@lucide/svelte/icons/plus';
  import type { TypesView } from '../../src/api/routes/types.js';
  import type { AnalysisSettings, ResultsView } from '../../src/api/views.js';
  import { plural } from '../../src/core/words.js';
  import Segmented from '../components/Segmented.svelte';
  import { namingChoice } from '../naming/naming.svelte.js';
  import { app } from '../state/app.svelte.js';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { clamp } from '../state/format.js';
  import NewCalls from './NewCalls.svelte';
  import { sorting } from './sorting.svelte.js';

  const { view, results }: { view: TypesView; results: ResultsView } = $props();

  const PAGES = [
    ['repertoire', 'Repertoire'],
    ['songs', 'Songs'],
    ['names', 'Names'],
  ] as const;
  const setting = $derived(app.project.settings.types);
  const cut = $derived(Math.min(typeof setting === 'number' ? setting : view.found, view.most));
  const hasLabels = $derived(app.labels.some(([label]) => label !== ''));
  const named = $derived(results.types.filter(({ name }) => name !== '').length);

  /** `choose` is asked once the clicks before it have taken effect. */
  function setTypes(choose: () => AnalysisSettings['types']): void {
    void app.edit(() => {
      const types = choose();
      return {
        kind: 'settings',
        settings: { ...app.project.settings, types: types === view.found ? undefined : types },
      };
    });
  }

  const step = (by: number): void => setTypes(() => clamp(cut + by, 1, view.most));

  async function startAgain(): Promise<void> {
    const text =
      'The names that you gave and the calls that you moved go back to what Pipit found. Labels stay. You can undo this.';
    if (await dialogs.ask({ title: 'Drop your corrections?', text, answers: ['Drop them'] }))
      await sorting.edit({ kind: 'start-again' });
  }

  function accept(): void {
    void sorting.accept(view.proposed.map(({ call, label }) => [results.calls[call].id, label]));
  }
</script>

<div class="toolbar">
  <Segmented label="Page" options={PAGES} bind:value={sorting.page} />
  {#if sorting.page !== 'names'}<h2>{plural(named, 'type')}</h2>{/if}
  {#if setting !== 'labels' && sorting.page !== 'names'}
    <div class="row" role="group" aria-label="Number of types">
      <button
        disabled={view.corrected || cut <= 1}
        title="Join the two types that are most alike"
        onclick={() => step(-1)}
      >
        <Minus />Coarser
      </button>
      <button
        disabled={view.corrected || cut >= view.most}
        title="Divide the type that varies most"
        onclick={() => step(1)}
      >
        <Plus />Finer
      </button>
      {#if view.corrected}
        <span class="hint">These would undo your names and corrections. Merge or split types instead.</span>
        <button class="quiet" onclick={startAgain}>Start again…</button>
      {:else if cut !== view.found}
        <button class="quiet" onclick={() => setTypes(() => undefined)}>Back to the {view.found} found</button>
      {/if}
    </div>
  {/if}
  {#if hasLabels || setting === 'labels'}
    <label class="row">
      <input
        type="checkbox"
        checked={setting === 'labels'}
        onchange={({ currentTarget: { checked } }) => setTypes(() => (checked ? 'labels' : undefined))}
      />Use my labels as the types
    </label>
  {/if}
  <span class="grow"></span>
  {#if sorting.page === 'repertoire'}
    <input
      type="search"
      aria-label="Filter the calls"
      placeholder="Filter, such as peak>4000"
      bind:value={sorting.query}
    />
  {/if}
</div>
{#if sorting.page === 'repertoire' && view.proposed.length + view.suspect.length + (results.newCalls ?? 0) > 0}
  <div class="row wrap advice" role="status">
    {#if results.newCalls}<NewCalls {results} count={results.newCalls} />{/if}
    {#if view.proposed.length > 0}
      <span>Pipit proposes {plural(view.proposed.length, 'label')}, each shown with a question mark.</span>
      <button onclick={accept}>Accept them</button>
      <button class="quiet" onclick={() => ([namingChoice.column, sorting.page] = ['label', 'names'])}>
        Review them
      </button>
    {/if}
    {#if view.suspect.length > 0}
      <span>{plural(view.suspect.length, 'label')} {view.suspect.length === 1 ? 'looks' : 'look'} wrong.</span>
      <button
        class="quiet"
        aria-pressed={sorting.onlySuspect}
        onclick={() => (sorting.onlySuspect = !sorting.onlySuspect)}
      >
        Show only those
      </button>
    {/if}
  </div>
{/if}

<style>
  input[type='search'] {
    width: 190px;
  }
  .advice {
    gap: 12px;
    padding: 4px 16px;
    border-bottom: 1px solid var(--line);
    background: var(--background);
  }
</style>
