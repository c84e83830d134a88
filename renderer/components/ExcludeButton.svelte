<script lang="ts">
  import { toggleExcluded } from '../state/edit-selected.js';
  import { selection } from '../state/selection.svelte.js';

  const excluded = $derived(selection.calls.every((call) => call.excluded));
</script>

<button title="An excluded call stays in the table, but is left out of the next run" onclick={toggleExcluded}>
  {excluded ? 'Include' : 'Exclude'}
</button>
