<!-- The songs that the notes make up, which type follows which, and the types that groups share. -->
<script lang="ts">
  import { DIAGRAM_CAPTION, transitionDiagram } from '../../src/analysis/sequences/diagram.js';
  import Chart from '../components/Chart.svelte';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { resource } from '../state/resource.svelte.js';
  import Table from '../variation/Table.svelte';
  import SongStrips from './SongStrips.svelte';

  let column = $state<string>();
  let group = $state<string>();
  const revision = $derived(`${app.resultsRevision} ${app.status.projectRevision}`);
  const loaded = resource(
    (signal) => (void revision, read(api.songs.$get({ query: { column, group } }, { init: { signal } }))),
  );
  const view = $derived(loaded.value);
</script>

{#if loaded.failure}
  <p class="note danger" role="alert">{loaded.failure}</p>
{:else if view}
  <label class="row" aria-busy={loaded.loading}>
    Line up by
    <select bind:value={() => view.column, (chosen) => ([column, group] = [chosen, undefined])}>
      {#each view.columns as name (name)}<option value={name}>{name}</option>{/each}
    </select>
  </label>
  {#if view.hasSongs}
    <SongStrips sung={view.sung} />
  {:else}
    <p class="hint">
      These calls are not notes within songs, so they have no sequences. To study those, split the songs into notes in
      Recordings.
    </p>
  {/if}
  <h2>Shared types</h2>
  {#if view.groups.length < 2}
    <p class="hint">There is only one {view.column}, so there is nothing to share.</p>
  {:else}
    <Table table={view.sharing} />
  {/if}
  {#if view.hasSongs}
    <div class="row">
      <h2>Sequences</h2>
      <select aria-label="Sequences of" bind:value={group}>
        <option value={undefined}>All groups</option>
        {#each view.groups as name (name)}<option value={name}>{name}</option>{/each}
      </select>
    </div>
    <div class="pair">
      <Table table={view.summary} />
      {#if view.transitions.length > 0}
        <figure class="card">
          <Chart label="Transitions between types" options={transitionDiagram(view.transitions, 'var(--accent)')} />
          <figcaption class="hint">{DIAGRAM_CAPTION}</figcaption>
        </figure>
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
        <div class="long" tabindex="0"><Table table={view.transitionTable} /></div>
      {/if}
    </div>
  {/if}
{/if}

<style>
  select {
    max-width: 220px;
  }
  .pair {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(380px, 1fr));
    align-items: start;
    gap: 12px;
  }
  .long {
    max-height: 430px;
    overflow: auto;
  }
</style>
