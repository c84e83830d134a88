<script lang="ts">
  import type { Box } from '../../src/api/views.js';
  import { plural } from '../../src/core/words.js';
  import Empty from '../components/Empty.svelte';
  import ExcludeButton from '../components/ExcludeButton.svelte';
  import LabelField from '../components/LabelField.svelte';
  import Name from '../components/Name.svelte';
  import NumberField from '../components/NumberField.svelte';
  import { api } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import { detection } from './detection.svelte.js';
  import { deleteSelected, findLike, mergeSelected } from './editing.js';

  const EDGES = [
    { edge: 'startSeconds', label: 'Start (s)', scale: 1 },
    { edge: 'endSeconds', label: 'End (s)', scale: 1 },
    { edge: 'lowHz', label: 'Low (kHz)', scale: 0.001 },
    { edge: 'highHz', label: 'High (kHz)', scale: 0.001 },
  ] as const;

  let similarity = $state<number>();
  const { call, ids } = $derived(selection);
  const busy = $derived(!!app.job);

  function move(id: string, change: Partial<Box>): Promise<boolean> {
    return app.edit(() => ({ kind: 'move', id, box: { ...(app.callsById.get(id) as Box), ...change } }));
  }
</script>

{#if ids.length === 0}
  <Empty title="No call selected" text="Click a call to hear and edit it. Drag on the spectrogram to draw a new one." />
{:else}
  <div class="stack" style:--control-width="136px">
    <h2><Name text={call?.id ?? plural(ids.length, 'call')} /></h2>
    <LabelField />
    {#if call}
      {@const { id } = call}
      {#each EDGES as { edge, label, scale } (edge)}
        <NumberField
          {label}
          {scale}
          required={edge.endsWith('Seconds')}
          placeholder="any"
          min={0}
          value={call[edge]}
          onchange={(value) => move(id, { [edge]: value })}
        />
      {/each}
    {/if}
    <div class="row">
      <ExcludeButton />
      <button onclick={deleteSelected}>Delete</button>
      <button
        disabled={busy}
        title="Shrink each box to the call inside it"
        onclick={() => app.perform(() => api.detection.tighten.$post({ json: { ids } }))}
      >
        Tighten
      </button>
    </div>
    <div class="row">
      {#if call}
        <button
          title="Or point at the place and press X"
          aria-pressed={detection.cutting}
          onclick={() => (detection.cutting = !detection.cutting)}
        >
          Cut in two
        </button>
      {:else}
        <button title="Make one box of them (J)" onclick={mergeSelected}>Merge</button>
      {/if}
      <button
        disabled={busy}
        title="Replace the box by the calls inside it, with the settings under Detect"
        onclick={() => app.perform(() => api.detection.inside.$post({ json: { ids, options: detection.options } }))}
      >
        Detect inside
      </button>
    </div>
    {#if call && detection.cutting}<p class="hint" role="status">Click the box where it should be cut.</p>{/if}
    <hr />
    <h3>Find more like {call ? 'this' : 'these'}</h3>
    <p class="hint">Searches every recording for the same look. About five clear examples work best.</p>
    <NumberField label="Similarity ≥" min={0} max={1} value={similarity} onchange={(value) => (similarity = value)} />
    <button disabled={busy} onclick={() => findLike(ids, similarity)}>Find similar calls</button>
    {#if app.project.calls.length > ids.length}
      <button
        disabled={busy}
        title="Find similar calls, and set aside the marked calls that are not"
        onclick={() => findLike(ids, similarity, 'all')}
      >
        Keep only similar calls
      </button>
    {/if}
  </div>
{/if}
