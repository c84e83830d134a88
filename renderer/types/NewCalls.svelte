<!-- Offers the calls of the latest addition for review. -->
<script lang="ts">
  import type { ResultsView } from '../../src/api/views.js';
  import { plural } from '../../src/core/words.js';
  import { app } from '../state/app.svelte.js';
  import { run } from '../state/commands.js';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import { sorting } from './sorting.svelte.js';

  const { results, count }: { results: ResultsView; count: number } = $props();

  function showOnMap(): void {
    selection.pick(results.calls.slice(-count).map(({ id }) => id));
    selection.view = 'explore';
  }

  async function freshMap(): Promise<void> {
    const text =
      'All the calls are analysed together, and every one moves on the map. A type that is found again keeps its name, and your own names and corrections stay.';
    if (await dialogs.ask({ title: 'Make a fresh map?', text, answers: ['Make it'] })) await run('fresh-map');
  }
</script>

<span>{plural(count, 'call')} {count === 1 ? 'is' : 'are'} new.</span>
<button class="quiet" aria-pressed={sorting.onlyNew} onclick={() => (sorting.onlyNew = !sorting.onlyNew)}>
  Show only the new
</button>
<button class="quiet" onclick={showOnMap}>Select them on the map</button>
<button class="quiet" disabled={!!app.job} onclick={freshMap}>Make a fresh map…</button>
