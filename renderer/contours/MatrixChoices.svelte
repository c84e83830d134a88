<!-- For the export dialog: the matrices of distances to write. -->
<script lang="ts">
  import { DISTANCE_LABELS, DISTANCES, MOST_MATRIX_CALLS, type Distance } from '../../src/analysis/similarity/names.js';
  import { app } from '../state/app.svelte.js';
  import { count } from '../state/format.js';

  const { calls }: { calls: number } = $props();

  const ticked = $state<Partial<Record<Distance, boolean>>>({});
  const tooMany = $derived(calls > MOST_MATRIX_CALLS);
  /** The one that the analysis used is always written, unless it is the usual one. */
  const isFixed = (distance: Distance): boolean =>
    distance !== 'spectrogram' && distance === app.results?.settings.distance;

  export function chosen(): Distance[] | undefined {
    const wanted = DISTANCES.filter((distance) => ticked[distance] && !tooMany);
    return wanted.length > 0 ? wanted : undefined;
  }
</script>

<fieldset>
  <legend>Matrices of distances between calls{tooMany ? ` (at most ${count(MOST_MATRIX_CALLS)} calls)` : ''}</legend>
  <div class="row wrap">
    {#each DISTANCES as distance (distance)}
      <label class="row">
        <input
          type="checkbox"
          disabled={tooMany || isFixed(distance)}
          bind:checked={() => isFixed(distance) || (!tooMany && !!ticked[distance]), (on) => (ticked[distance] = on)}
        />
        {DISTANCE_LABELS[distance]}
      </label>
    {/each}
  </div>
</fieldset>

<style>
  div {
    gap: 8px 16px;
  }
</style>
