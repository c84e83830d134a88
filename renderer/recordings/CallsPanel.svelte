<!-- Under the recording: the table of calls, or what went wrong in importing them. -->
<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import { found } from '../../src/collection/finding.js';
  import { plural } from '../../src/core/words.js';
  import Empty from '../components/Empty.svelte';
  import Menu from '../components/Menu.svelte';
  import ProblemList from '../components/ProblemList.svelte';
  import Segmented from '../components/Segmented.svelte';
  import { app } from '../state/app.svelte.js';
  import { callFilter } from '../state/call-filter.svelte.js';
  import { commands } from '../state/commands.js';
  import { count } from '../state/format.js';
  import { preferences } from '../state/preferences.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import CallTable from './CallTable.svelte';

  let chosenTab = $state<'calls' | 'excluded' | 'problems'>('calls');
  let query = $state('');
  let onlyHere = $state(false);

  const { problems } = $derived(app.project);
  const calls = $derived(app.includedCalls);
  const excluded = $derived(app.project.calls.filter((call) => call.excluded));
  /** Those that detection excluded, and on which the user has given no verdict. */
  const doubted = $derived(
    app.project.calls.filter((call) => ![undefined, 'rejected'].includes(found(call, 'set_aside'))),
  );
  const tab = $derived(chosenTab === 'excluded' && excluded.length === 0 ? 'calls' : chosenTab);
  const listed = $derived(tab === 'excluded' ? excluded : calls);
  const here = $derived(onlyHere ? listed.filter((call) => call.recording === selection.recording?.name) : listed);
  const filter = callFilter(() => query);
  const shown = $derived(here.filter(filter.passes));
  const tabs = $derived([
    ['calls', `Calls (${count(calls.length)})`],
    ...(excluded.length > 0 ? [['excluded', `Excluded (${count(excluded.length)})`] as const] : []),
    ['problems', `Problems (${count(problems.filter(({ severity }) => severity !== 'note').length)})`],
  ] as const);
  const items = $derived.by(() => {
    const [{ allColumns }, included] = [preferences.current, doubted.some((call) => call.excluded)];
    const bringBack = {
      text: `${included ? 'Include' : 'Exclude'} the ${plural(doubted.length, 'faint or unlike sound')}`,
      action: () => app.edit({ kind: 'bring-back', included }),
    };
    return [
      {
        text: allColumns ? 'Show the usual columns' : 'Show all columns',
        action: () => preferences.set({ allColumns: !allColumns }),
      },
      ...(doubted.length > 0 ? [bringBack] : []),
      { text: 'Save the table…', action: commands['save-table'] },
    ];
  });
</script>

<section aria-label="Calls and problems">
  <div class="toolbar">
    <Segmented label="List" options={tabs} bind:value={() => tab, (chosen) => (chosenTab = chosen)} />
    {#if tab !== 'problems' && app.project.calls.length > 0}
      <label class="row muted"><input type="checkbox" bind:checked={onlyHere} />This recording</label>
      <input type="search" aria-label="Filter the table" placeholder="Filter" bind:value={query} />
      <button disabled={shown.length === 0} onclick={() => selection.pick(shown.map(({ id }) => id))}>
        Select {count(shown.length)}
      </button>
      <Menu label="More for the table" {items}><Ellipsis /></Menu>
    {/if}
  </div>
  {#if tab === 'problems' && problems.length > 0}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="problems" role="group" aria-label="Problems" tabindex="0"><ProblemList {problems} /></div>
  {:else if tab === 'problems'}
    <Empty title="No problems" text="Any file or row that Pipit cannot use will be listed here, with the reason." />
  {:else if listed.length === 0}
    <Empty title="No calls are marked yet" text="Detect them on the right, drag over one, or add a table of your own.">
      <button onclick={commands['add-tables']}>Add a table of calls…</button>
    </Empty>
  {:else if shown.length === 0}
    <Empty title="No call matches" text={filter.remark ?? 'Clear the filter, or look in all recordings.'} />
  {:else}
    <CallTable calls={shown} />
  {/if}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    height: 100%;
    overflow: hidden;
  }
  .toolbar {
    padding-block: 4px;
  }
  label {
    gap: 6px;
    margin: 0 8px 0 auto;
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
