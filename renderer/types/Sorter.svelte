<!-- Every call by its type, to check and correct. -->
<script lang="ts">
  import type { ResultsView } from '../../src/api/views.js';
  import Empty from '../components/Empty.svelte';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { callFilter } from '../state/call-filter.svelte.js';
  import { resource } from '../state/resource.svelte.js';
  import type { Shelf } from './rows.js';
  import SelectionBar from './SelectionBar.svelte';
  import { sorting } from './sorting.svelte.js';
  import TypeGrid from './TypeGrid.svelte';
  import TypesToolbar from './TypesToolbar.svelte';

  const { results }: { results: ResultsView } = $props();

  const revision = $derived(app.status.projectRevision);
  const loaded = resource(() => (void revision, read(api.types.$get())));
  const view = $derived(loaded.value);
  const filter = callFilter(() => sorting.query);
  const suspect = $derived(new Map(view?.suspect.map(({ call, label }) => [call, label])));
  const proposed = $derived(new Map(view?.proposed.map(({ call, label }) => [call, label])));
  const onlySuspect = $derived(sorting.onlySuspect && suspect.size > 0);

  const shelves = $derived.by(() => {
    const { passes } = filter;
    const isShown = (index: number): boolean => {
      const call = app.callsById.get(results.calls[index].id);
      return call !== undefined && passes(call) && (!onlySuspect || suspect.has(index));
    };
    return (view?.types ?? []).flatMap(({ name, members, doubts, continuum }): Shelf[] => {
      const index = results.types.findIndex((type) => type.name === name);
      const order =
        sorting.order === 'typical' ? [...members.keys()] : [...members.keys()].sort((a, b) => doubts[b] - doubts[a]);
      const calls = order.map((place) => members[place]).filter(isShown);
      return index >= 0 && calls.length > 0 ? [{ index, type: results.types[index], continuum, calls }] : [];
    });
  });
  let bar = $state<SelectionBar>();
</script>

<section aria-label="Call types" aria-busy={loaded.loading}>
  {#if view}
    <TypesToolbar {view} {results} />
    {#if shelves.length > 0}
      <TypeGrid {shelves} {results} {suspect} {proposed} onmove={() => bar?.chooseType()} />
    {:else if !loaded.loading}
      <div class="grow">
        <Empty title="No call passes the filter" text={filter.remark ?? 'Try fewer words, or a wider range.'} />
      </div>
    {/if}
    <SelectionBar bind:this={bar} types={results.types} />
  {:else if loaded.failure}
    <Empty title="The types could not be shown" text={loaded.failure} />
  {/if}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    height: 100%;
    background: var(--surface);
  }
</style>
