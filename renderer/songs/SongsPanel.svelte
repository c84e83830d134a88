<!-- The songs that the notes make up, which type follows which, and the types that groups share. -->
<script lang="ts">
  import { DIAGRAM_CAPTION, transitionDiagram } from '../../src/analysis/sequences/diagram.js';
  import Chart from '../components/Chart.svelte';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { count } from '../state/format.js';
  import { resource } from '../state/resource.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import Table from '../variation/Table.svelte';

  let column = $state<string>();
  let group = $state<string>();
  const revision = $derived(`${app.resultsRevision} ${app.status.projectRevision}`);
  const loaded = resource(
    (signal) => (void revision, read(api.songs.$get({ query: { column, group } }, { init: { signal } }))),
  );
  const view = $derived(loaded.value);

  function showInRecording(id: string): void {
    selection.reveal(id);
    selection.view = 'recordings';
  }
</script>

{#if loaded.failure}
  <p class="note danger" role="alert">{loaded.failure}</p>
{:else if view}
  <div class="row wrap" aria-busy={loaded.loading}>
    <h2 class="grow">Songs and shared types</h2>
    <label class="row">
      Groups
      <select bind:value={() => view.column, (chosen) => ([column, group] = [chosen, undefined])}>
        {#each view.columns as name (name)}<option value={name}>{name}</option>{/each}
      </select>
    </label>
    {#if view.hasSongs}
      <label class="row">
        Songs of
        <select bind:value={group}>
          <option value={undefined}>All groups</option>
          {#each view.groups as name (name)}<option value={name}>{name}</option>{/each}
        </select>
      </label>
    {/if}
  </div>
  {#if !view.hasSongs}
    <p class="hint">
      These calls are not notes within songs, so they have no sequences. To study those, split the songs into notes in
      Recordings.
    </p>
  {:else}
    {#if view.transitions.length > 0}
      <div class="pair">
        <figure class="card">
          <Chart label="Transitions between types" options={transitionDiagram(view.transitions, 'var(--accent)')} />
          <figcaption class="hint">{DIAGRAM_CAPTION}</figcaption>
        </figure>
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
        <div class="long" tabindex="0"><Table table={view.transitionTable} /></div>
      </div>
    {/if}
    <div class="pair">
      <Table table={view.summary} />
      <div class="card long">
        <p class="hint">
          {view.songs.length < view.songCount
            ? `The first ${view.songs.length} of ${count(view.songCount)} songs`
            : 'Each song'}, as the types of its notes. A ? is an unsorted note.
        </p>
        {#each view.songs as { id, firstNote, sequence } (id)}
          <button class="quiet" title="Show {id} in its recording" onclick={() => showInRecording(firstNote)}>
            {sequence}
          </button>
        {/each}
      </div>
    </div>
  {/if}
  <Table table={view.sharing} />
  {#if view.groups.length < 2}<p class="hint">There is only one {view.column}, so there is nothing to share.</p>{/if}
{/if}

<style>
  select {
    max-width: 220px;
  }
  .long {
    max-height: 400px;
    overflow: auto;
  }
  .card.long {
    max-height: 270px;
  }
  .quiet {
    display: block;
    width: 100%;
    padding: 3px 6px;
    font-weight: 400;
    text-align: left;
    white-space: normal;
  }
</style>
