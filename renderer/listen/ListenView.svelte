<script lang="ts">
  import Empty from '../components/Empty.svelte';
  import NoResults from '../components/NoResults.svelte';
  import { app } from '../state/app.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import BlindTest from './BlindTest.svelte';
</script>

{#if !app.results}
  <NoResults promise="Here you can test whether you can tell synthetic calls from real ones by ear." />
{:else if app.results.syntheticCount === 0}
  <Empty title="There are no synthetic calls" text="Ask for some in Settings, and run again.">
    <button class="primary" onclick={() => (selection.view = 'settings')}>Go to Settings</button>
  </Empty>
{:else}
  {#key app.resultsRevision}<BlindTest />{/key}
{/if}
