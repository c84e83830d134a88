<script lang="ts">
  import NoResults from '../components/NoResults.svelte';
  import { app } from '../state/app.svelte.js';
  import Questions from './Questions.svelte';
</script>

{#if app.results}
  {#key app.resultsRevision}<Questions />{/key}
{:else}
  <NoResults promise="Here you will see how your calls vary, and test whether birds, sites or conditions differ." />
{/if}
