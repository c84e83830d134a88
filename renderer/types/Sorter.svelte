<!-- The repertoire, the calls of the types that are opened, and the songs, to check and correct. -->
<script lang="ts">
  import type { ResultsView } from '../../src/api/views.js';
  import Empty from '../components/Empty.svelte';
  import Segmented from '../components/Segmented.svelte';
  import Splitter from '../components/Splitter.svelte';
  import NamesPanel from '../naming/NamesPanel.svelte';
  import SongsPanel from '../songs/SongsPanel.svelte';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { callFilter } from '../state/call-filter.svelte.js';
  import { MODIFIER } from '../state/keyboard.js';
  import { preferences } from '../state/preferences.svelte.js';
  import { resource } from '../state/resource.svelte.js';
  import Repertoire from './Repertoire.svelte';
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
  const firstShown = $derived(sorting.onlyNew && results.newCalls ? results.calls.length - results.newCalls : 0);

  const all = $derived.by(() => {
    const { passes } = filter;
    const isShown = (index: number): boolean => {
      const call = app.callsById.get(results.calls[index].id);
      return call !== undefined && index >= firstShown && passes(call) && (!onlySuspect || suspect.has(index));
    };
    return (view?.types ?? []).flatMap(({ name, members, doubts, continuum, lumped }): Shelf[] => {
      const index = results.types.findIndex((type) => type.name === name);
      const order =
        sorting.order === 'typical' ? [...members.keys()] : [...members.keys()].sort((a, b) => doubts[b] - doubts[a]);
      const calls = order.map((place) => members[place]).filter(isShown);
      return index >= 0 ? [{ index, type: results.types[index], continuum, lumped, typical: members[0], calls }] : [];
    });
  });
  /** A search looks in every type, and a lone type has no repertoire to be chosen from. */
  const isSearching = $derived(sorting.query.trim() !== '' || onlySuspect || firstShown > 0);
  const hasCards = $derived(all.length > 1 && !isSearching);
  const shelves = $derived(
    all.filter(({ type, calls }) => calls.length > 0 && (!hasCards || sorting.isShown(type.name))),
  );
  const hint = $derived.by(() => {
    if (sorting.page === 'songs')
      return `Click a song to hear and select it; ${MODIFIER} adds more. Double-click a note for that note alone.`;
    return shelves.length === 0
      ? `Click a type to hear it and see its calls; ${MODIFIER} opens several. Drag one onto another to merge them.`
      : `Click a call to hear and select it; Shift or ${MODIFIER} adds more. Drag calls to another type, or label a few and Pipit will propose the rest.`;
  });
  const ORDERS = [
    ['typical', 'Most typical first'],
    ['doubtful', 'Most doubtful first'],
  ] as const;
  let bar = $state<SelectionBar>();
</script>

<section aria-label="Call types" aria-busy={loaded.loading}>
  {#if view}
    <TypesToolbar {view} {results} />
    {#if sorting.page === 'songs'}
      <div class="stack grow songs"><SongsPanel /></div>
    {:else if sorting.page === 'names'}
      <NamesPanel {results} />
    {:else}
      {#if !isSearching && (!hasCards || shelves.length === 0)}<p class="hint summary">{view.summary}</p>{/if}
      {#if hasCards}
        <div
          class="cards"
          class:alone={shelves.length === 0}
          style:--height="{preferences.current.panes?.repertoire ?? 220}px"
        >
          <Repertoire shelves={all} />
          {#if shelves.length > 0}<Splitter
              label="Height of the repertoire"
              pane="repertoire"
              edge="bottom"
              least={80}
              most={900}
            />{/if}
        </div>
      {/if}
      {#if shelves.length > 0}
        <div class="toolbar opened">
          <Segmented label="Order of the calls" options={ORDERS} bind:value={sorting.order} />
          {#if hasCards}
            <span class="grow"></span>
            {#if sorting.shown !== 'all'}<button class="quiet" onclick={() => (sorting.shown = 'all')}>
                Open all
              </button>{/if}
            <button class="quiet" onclick={() => (sorting.shown = [])}>Close</button>
          {/if}
        </div>
        <TypeGrid {shelves} {results} {suspect} {proposed} onmove={() => bar?.chooseType()} />
      {:else if !hasCards}
        <div class="grow">
          <Empty title="No call passes the filter" text={filter.remark ?? 'Try fewer words, or a wider range.'} />
        </div>
      {/if}
    {/if}
    {#if sorting.page !== 'names'}<SelectionBar bind:this={bar} types={results.types} {hint} />{/if}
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
  .summary {
    padding: 8px 12px 0;
  }
  .cards {
    position: relative;
    flex: 0 0 min(var(--height), 60%);
    border-bottom: 1px solid var(--line);
  }
  .alone {
    flex: 1;
    border-bottom: 0;
  }
  .opened {
    padding-block: 3px;
  }
  .songs {
    min-height: 0;
    padding: 12px 16px;
    overflow: auto;
  }
</style>
