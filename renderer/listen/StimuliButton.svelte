<!-- Stands beside the selected calls, once they have been analysed. -->
<script lang="ts">
  import { callTypes } from '../state/call-types.svelte.js';
  import { commands } from '../state/commands.js';
  import { selection } from '../state/selection.svelte.js';
</script>

{#if selection.ids.some((id) => callTypes.nameOf(id) !== undefined)}
  <button title="Make sounds for a playback experiment" onclick={commands.stimuli}>Stimuli…</button>
{/if}
