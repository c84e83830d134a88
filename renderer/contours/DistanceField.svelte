<!-- For the settings: what calls are compared by. -->
<script lang="ts">
  import { DISTANCE_LABELS, DISTANCES, type Distance } from '../../src/analysis/similarity/names.js';

  const { value = 'spectrogram', onchange }: { value?: Distance; onchange: (distance?: Distance) => unknown } =
    $props();

  const HINTS: Readonly<Record<Distance, string>> = {
    spectrogram: 'Suits any call, and any number of them.',
    'cross-correlation': 'Slides each pair to its best match, as Raven and warbleR do. Slower.',
    contour: 'For tonal calls. It ignores the colour that distance and equipment add, and duration too.',
  };
</script>

<label class="field">
  <span>Compare calls by</span>
  <select bind:value={() => value, (chosen) => onchange(chosen === 'spectrogram' ? undefined : chosen)}>
    {#each DISTANCES as distance (distance)}<option value={distance}>{DISTANCE_LABELS[distance]}</option>{/each}
  </select>
</label>
<p class="hint">For the neighbour map, the types and the tests. {HINTS[value]}</p>

<style>
  label {
    --control-width: 142px;
  }
</style>
