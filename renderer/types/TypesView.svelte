<script lang="ts">
  import NoResults from '../components/NoResults.svelte';
  import { app } from '../state/app.svelte.js';
  import Sorter from './Sorter.svelte';
</script>

{#if app.results}
  {#key app.resultsRevision}<Sorter results={app.results} />{/key}
{:else}
  <NoResults promise="Your calls will be sorted into types here, for you to check, name and correct." />
{/if}
