<!-- Several selected calls: what they look like, and what can be done to them all. -->
<script lang="ts">
  import { plural } from '../../src/core/words.js';
  import CallTile from '../components/CallTile.svelte';
  import ExcludeButton from '../components/ExcludeButton.svelte';
  import LabelField from '../components/LabelField.svelte';
  import StimuliButton from '../listen/StimuliButton.svelte';
  import { count } from '../state/format.js';
  import { selection } from '../state/selection.svelte.js';
  import { shownReal } from '../state/shown-calls.js';
  import { explore } from './explore.svelte.js';

  /** Those of the selected calls that have been analysed. */
  const { indices }: { indices: readonly number[] } = $props();

  const MOST_SHOWN = 30;
  const shown = $derived(Math.min(MOST_SHOWN, indices.length));
  const sample = $derived(
    Array.from({ length: shown }, (_, place) => indices[Math.floor((place * indices.length) / shown)]),
  );

  function morph(): void {
    explore.startMorph(indices[0]);
    void explore.endMorph(indices[1]);
  }
</script>

<div class="stack">
  <div class="row wrap">
    <h2 class="grow">{plural(selection.ids.length, 'call')} selected</h2>
    {#if indices.length === 2}<button onclick={morph}>Morph between them</button>{/if}
    <StimuliButton />
    <ExcludeButton />
    <button onclick={() => selection.pick([])}>Clear</button>
  </div>
  <div style:--control-width="80%"><LabelField /></div>
  {#if shown < selection.ids.length}<p class="hint">A sample of {count(shown)}:</p>{/if}
  <div class="tiles">
    {#each sample as index (index)}<CallTile shown={shownReal(index, 'original')} height={68} />{/each}
  </div>
</div>

<style>
  .tiles {
    display: grid;
    grid-template-columns: repeat(5, minmax(0, 1fr));
    gap: 8px;
  }
</style>
