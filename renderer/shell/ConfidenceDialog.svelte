<!-- Asks how sure BirdNET must have been of a detection for it to be imported. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { TableOptions } from '../../src/annotations/types.js';
  import { plural } from '../../src/core/words.js';
  import Dialog from '../components/Dialog.svelte';
  import { count, fileName } from '../state/format.js';

  interface Props {
    paths: readonly string[];
    /** How many detections reach each percentage. */
    counts: readonly number[];
    settle: (options?: TableOptions) => void;
  }
  const props: Props = $props();
  const { paths, counts, settle } = untrack(() => ({ ...props }));

  let least = $state<number | null>(0);
  const kept = $derived(counts[Math.round(100 * (least ?? 0))] ?? 0);
</script>

<Dialog
  title="Add BirdNET's detections"
  onclose={() => settle()}
  onsubmit={() => settle({ minConfidence: least ?? 0 })}
>
  <p class="muted">
    From {paths.length === 1 ? fileName(paths[0]) : plural(paths.length, 'table')}. Detections of low confidence are
    often another species, or no bird at all.
  </p>
  <div class="row">
    <label class="row">
      Least confidence<input type="number" min="0" max="1" step="0.01" data-focus bind:value={least} />
    </label>
    <input
      class="grow"
      type="range"
      aria-label="Slider for the confidence"
      min="0"
      max="1"
      step="0.01"
      bind:value={least}
    />
  </div>
  <p role="status"><b>{count(kept)}</b> of {plural(counts[0], 'detection')} will be added.</p>
  {#snippet actions()}<button class="primary" disabled={kept === 0}>Add</button>{/snippet}
</Dialog>

<style>
  input[type='number'] {
    width: 64px;
  }
</style>
