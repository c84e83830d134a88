<!-- Predicts a column for the calls that lack it, says how far to trust that, and offers them for review. -->
<script lang="ts">
  import type { ResultsView } from '../../src/api/views.js';
  import { plural } from '../../src/core/words.js';
  import Empty from '../components/Empty.svelte';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { resource } from '../state/resource.svelte.js';
  import { resultId } from '../state/shown-calls.js';
  import Confusion from './Confusion.svelte';
  import NameField from './NameField.svelte';
  import { namingChoice } from './naming.svelte.js';
  import { pilesOf, SURE } from './piles.js';
  import ReviewRow from './ReviewRow.svelte';

  const { results }: { results: ResultsView } = $props();

  /** About four screens. Each row draws two spectrograms. */
  const ROWS_AT_ONCE = 20;
  const list = $props.id();
  const revision = $derived(app.status.projectRevision);
  const loaded = resource(() => (void revision, read(api.naming.$get({ query: { column: namingChoice.column } }))));
  const naming = $derived(loaded.value?.naming);
  const piles = $derived(naming ? pilesOf(naming) : []);
  let key = $state('all');
  let rows = $state(ROWS_AT_ONCE);
  const pile = $derived(piles.find((other) => other.key === key) ?? piles.at(0));
  const sure = $derived(
    (pile?.calls ?? []).flatMap((call): [string, string][] => {
      const { name = '', probability = 0 } = { ...naming?.predictions[call] };
      return name && probability >= SURE ? [[resultId(call), name]] : [];
    }),
  );
  const firstNew = $derived(results.calls.length - (results.newCalls ?? 0));

  // The first column is Pipit's choice. It must not change once its calls are all named.
  $effect(() => {
    if (naming && !loaded.loading) namingChoice.column = naming.column;
  });
</script>

<div class="names grow" aria-busy={loaded.loading}>
  {#if naming}
    <div class="stack side">
      <label class="field">
        <span>Predict</span>
        <select bind:value={() => naming.column, (column) => (namingChoice.column = column)}>
          {#each loaded.value?.columns ?? [] as column (column)}<option>{column}</option>{/each}
        </select>
      </label>
      {#each naming.summary as text (text)}<p>{text}</p>{/each}
      {#each naming.warnings as text (text)}<p class="note">{text}</p>{/each}
      {#if naming.trust}<Confusion names={naming.names} confusion={naming.trust.confusion} />{/if}
      <p class="hint">Names given here are marked as chosen from the sound, and a test of them is called circular.</p>
    </div>
    {#if pile}
      <div class="review">
        <div class="toolbar">
          <select
            aria-label="Calls to review"
            bind:value={() => pile.key, (chosen) => ([key, rows] = [chosen, ROWS_AT_ONCE])}
          >
            {#each piles as { key, title, calls } (key)}<option value={key}>{title} ({calls.length})</option>{/each}
          </select>
          <span class="hint grow">Most doubtful first. Click a picture to hear it.</span>
          {#if pile.isGroup}
            <NameField
              label="Name for all {pile.calls.length}"
              {list}
              ongive={(name) => namingChoice.give(pile.calls.map((call) => [resultId(call), name]))}
            />
          {:else if sure.length > 0}
            <button disabled={loaded.loading} onclick={() => namingChoice.give(sure)}>
              Accept {plural(sure.length, 'name')} of {100 * SURE}% or more
            </button>
          {/if}
        </div>
        <!-- Another pile starts at its top, where the doubtful calls are. -->
        {#key pile.key}<div class="rows">
            <ul>
              {#each pile.calls.slice(0, rows) as call (call)}
                <ReviewRow {call} prediction={naming.predictions[call]} isNew={call >= firstNew} {list} />
              {/each}
            </ul>
            {#if pile.calls.length > rows}<button class="quiet" onclick={() => (rows += ROWS_AT_ONCE)}>
                Show more
              </button>{/if}
          </div>{/key}
      </div>
    {:else}
      <Empty
        title="Every call has its {naming.column}"
        text="Add recordings and press Run to have their calls named."
      />
    {/if}
    <datalist id={list}>
      {#each naming.names as name (name)}<option value={name}></option>{/each}
    </datalist>
  {:else if !loaded.loading}
    <div class="whole">
      <Empty
        title={loaded.failure ? 'The calls could not be named' : 'Name a few calls first'}
        text={loaded.failure ??
          'Label a few calls of each bird, or say in the sheet of recordings whose they are. Pipit then names the rest.'}
      />
    </div>
  {/if}
</div>

<style>
  .names {
    display: grid;
    grid-template: minmax(0, 1fr) / 320px minmax(0, 1fr);
    min-height: 0;
  }
  .side {
    padding: 12px 16px;
    overflow: auto;
    border-right: 1px solid var(--line);
  }
  .review {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  }
  .rows {
    overflow: auto;
  }
  ul {
    margin: 0;
    padding: 0;
  }
  .whole {
    grid-column: 1 / -1;
  }
</style>
