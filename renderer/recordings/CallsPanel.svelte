<!-- Under the recording: the table of calls, or what went wrong in importing them. -->
<script lang="ts">
  import { found, isSetAside } from '../../src/collection/finding.js';
  import Empty from '../components/Empty.svelte';
  import ProblemList from '../components/ProblemList.svelte';
  import Segmented from '../components/Segmented.svelte';
  import { app } from '../state/app.svelte.js';
  import { callFilter } from '../state/call-filter.svelte.js';
  import { commands } from '../state/commands.js';
  import { count } from '../state/format.js';
  import { selection } from '../state/selection.svelte.js';
  import CallTable from './CallTable.svelte';

  let chosenTab = $state<'calls' | 'aside' | 'problems'>('calls');
  let query = $state('');
  let onlyHere = $state(false);

  const { problems } = $derived(app.project);
  const calls = $derived(app.project.calls.filter((call) => !isSetAside(call)));
  /** Those that were brought back stay listed, so that they can be set aside again. */
  const aside = $derived(app.project.calls.filter((call) => found(call, 'set_aside')));
  const undecided = $derived(aside.filter((call) => found(call, 'set_aside') !== 'rejected'));
  const tab = $derived(chosenTab === 'aside' && aside.length === 0 ? 'calls' : chosenTab);
  const listed = $derived(tab === 'aside' ? aside : calls);
  const here = $derived(onlyHere ? listed.filter((call) => call.recording === selection.recording?.name) : listed);
  const filter = callFilter(() => query);
  const shown = $derived(here.filter(filter.passes));
  const tabs = $derived([
    ['calls', `Calls (${count(calls.length)})`],
    ...(aside.length > 0 ? [['aside', `Set aside (${count(aside.length)})`] as const] : []),
    ['problems', `Problems (${count(problems.filter(({ severity }) => severity !== 'note').length)})`],
  ] as const);
</script>

<section aria-label="Calls and problems">
  <div class="toolbar">
    <Segmented label="List" options={tabs} bind:value={() => tab, (chosen) => (chosenTab = chosen)} />
    {#if tab === 'aside' && undecided.length > 0}
      <label class="row back">
        <input
          type="checkbox"
          checked={undecided.every(({ excluded }) => !excluded)}
          onchange={({ currentTarget }) => app.edit({ kind: 'bring-back', included: currentTarget.checked })}
        />Bring them back
      </label>
    {/if}
    {#if tab !== 'problems' && listed.length > 0}
      <label class="row muted"><input type="checkbox" bind:checked={onlyHere} />This recording</label>
      <input type="search" aria-label="Filter the table" placeholder="Filter, or label:a" bind:value={query} />
      <button disabled={shown.length === 0} onclick={() => selection.pick(shown.map(({ id }) => id))}>
        Select {count(shown.length)}
      </button>
      {#if tab === 'calls'}<button onclick={commands['save-table']}>Save table…</button>{/if}
    {/if}
  </div>
  {#if tab === 'problems' && problems.length > 0}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="problems" role="group" aria-label="Problems" tabindex="0"><ProblemList {problems} /></div>
  {:else if tab === 'problems'}
    <Empty title="No problems" text="Any file or row that Pipit cannot use will be listed here, with the reason." />
  {:else if listed.length === 0}
    <Empty
      title="No calls are marked yet"
      text="Detect them with the panel on the right, drag on the spectrogram to draw one, or add a table that you already have."
    >
      <button onclick={commands['add-tables']}>Add a table of calls…</button>
    </Empty>
  {:else if shown.length === 0}
    <Empty title="No call matches" text="Clear the filter, or look in all recordings." />
  {:else}
    <CallTable calls={shown} />
  {/if}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  label {
    gap: 6px;
    margin: 0 8px 0 auto;
  }
  .back {
    margin-left: 4px;
  }
  input[type='search'] {
    flex: 1 0 110px;
    width: 110px;
    max-width: 220px;
  }
  .problems {
    padding: 6px 12px;
    overflow: auto;
    outline-offset: -2px;
  }
</style>
