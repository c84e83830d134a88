<!-- For a view that needs results, before there are any. -->
<script lang="ts">
  import { plural } from '../../src/core/words.js';
  import { app } from '../state/app.svelte.js';
  import { commands } from '../state/commands.js';
  import { selection } from '../state/selection.svelte.js';
  import Empty from './Empty.svelte';

  /** What the view will show, as a sentence. */
  const { promise }: { promise: string } = $props();
</script>

{#if app.job?.title === 'Analysing'}
  <Empty title="Analysing your calls" text="{promise} You can keep working meanwhile." />
{:else if app.callsToAnalyse === 0}
  <Empty title="No calls to analyse yet" text="Add a table of calls, detect them, or draw them on a recording.">
    <button class="primary" onclick={() => (selection.view = 'recordings')}>Go to the recordings</button>
  </Empty>
{:else}
  <Empty title="Nothing has been analysed yet" text={promise}>
    <button class="primary" disabled={!!app.job} onclick={commands.run}>
      Analyse {plural(app.callsToAnalyse, 'call')}
    </button>
  </Empty>
{/if}
