<script lang="ts">
  import NoResults from '../components/NoResults.svelte';
  import { app } from '../state/app.svelte.js';
  import Explorer from './Explorer.svelte';
</script>

{#if app.results}
  {#key app.resultsRevision}<Explorer results={app.results} />{/key}
{:else}
  <NoResults promise="A map of how your calls vary will appear here, with denoised and synthetic calls to hear." />
{/if}
