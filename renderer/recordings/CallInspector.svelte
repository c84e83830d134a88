<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import type { Box } from '../../src/api/views.js';
  import { plural } from '../../src/core/words.js';
  import Empty from '../components/Empty.svelte';
  import ExcludeButton from '../components/ExcludeButton.svelte';
  import LabelField from '../components/LabelField.svelte';
  import Menu, { type MenuItem } from '../components/Menu.svelte';
  import Name from '../components/Name.svelte';
  import NumberField from '../components/NumberField.svelte';
  import StimuliButton from '../listen/StimuliButton.svelte';
  import { player } from '../sound/player.svelte.js';
  import { api } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import { callSound } from '../state/shown-calls.js';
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

  const items: MenuItem[] = $derived([
    {
      text: 'Tighten',
      disabled: busy,
      action: () => app.perform(() => api.detection.tighten.$post({ json: { ids } })),
    },
    call
      ? { text: 'Cut in two', keys: 'X', action: () => (detection.cutting = true) }
      : { text: 'Merge', keys: 'J', action: mergeSelected },
    {
      text: 'Detect inside',
      disabled: busy,
      action: () => app.perform(() => api.detection.inside.$post({ json: { ids, options: detection.options } })),
    },
    { text: 'Delete', keys: 'Delete', action: deleteSelected, startsGroup: true },
  ]);

  function move(id: string, change: Partial<Box>): Promise<boolean> {
    return app.edit(() => ({ kind: 'move', id, box: { ...(app.callsById.get(id) as Box), ...change } }));
  }
</script>

{#if ids.length === 0}
  <Empty
    title="No call selected"
    text="Click a call to hear it, or click elsewhere and press Space to play on from there. Drag over a sound to hear it, zoom to it or make it a call."
  />
{:else}
  <div class="stack" style:--control-width="136px">
    <h2><Name text={call?.id ?? plural(ids.length, 'call')} /></h2>
    <LabelField />
    <div class="row wrap actions">
      {#if call?.highHz !== undefined || call?.lowHz !== undefined}
        <button
          title="Without what lies above and below the box (B)"
          onclick={() => player.play(callSound(call, { onlyBand: true }))}
        >
          Hear its band
        </button>
      {/if}
      <StimuliButton />
      <ExcludeButton />
      <Menu label="Edit" {items}>Edit<ChevronDown /></Menu>
    </div>
    {#if call && detection.cutting}<p class="hint" role="status">Click the box where it should be cut.</p>{/if}
    {#if call}
      {@const { id } = call}
      <details>
        <summary>Edges of the box</summary>
        <div class="stack">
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
        </div>
      </details>
    {/if}
    <hr />
    <button disabled={busy} onclick={() => findLike(ids, similarity)}>Find similar calls</button>
    <p class="hint">Searches every recording for the same look. About five clear examples work best.</p>
    <details>
      <summary>Search options</summary>
      <div class="stack">
        <NumberField
          label="Similarity ≥"
          min={0}
          max={1}
          value={similarity}
          onchange={(value) => (similarity = value)}
        />
        <button
          disabled={busy || app.project.calls.length === ids.length}
          title="Find similar calls, and exclude the marked calls that are not"
          onclick={() => findLike(ids, similarity, 'all')}
        >
          Keep only similar calls
        </button>
      </div>
    </details>
  </div>
{/if}

<style>
  .actions {
    gap: 6px;
  }
  details .stack {
    margin-top: 8px;
  }
</style>
