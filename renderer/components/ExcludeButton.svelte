<script lang="ts">
  import { app } from '../state/app.svelte.js';
  import { selection } from '../state/selection.svelte.js';

  const excluded = $derived(selection.calls.every((call) => call.excluded));
</script>

<button
  title="An excluded call stays in the table, but is left out of the next run"
  onclick={() => app.edit({ kind: 'exclude', ids: selection.ids, excluded: !excluded })}
>
  {excluded ? 'Include' : 'Exclude'}
</button>
