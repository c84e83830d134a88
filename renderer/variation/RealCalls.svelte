<!-- Real calls from the middle of each group, or of each part of a covariate's range, all on the same axes. -->
<script lang="ts">
  import type { VariationView } from '../../src/api/variation.js';
  import { columnName, examplesToShow, realCallsCaption } from '../../src/statistics/format.js';
  import type { ContinuousComparison, GroupComparison } from '../../src/statistics/types.js';
  import SaveFigure from '../figures/SaveFigure.svelte';
  import { spectrogramsFigure } from '../figures/spectrograms.js';
  import Tiles from './Tiles.svelte';
  import { realSource } from './variation.svelte.js';

  const { view, comparison }: { view: VariationView; comparison: GroupComparison | ContinuousComparison } = $props();

  const tiles = $derived(
    examplesToShow(comparison).map(({ name, call }) => ({
      shown: realSource(view.members[call], 'original'),
      caption: name,
    })),
  );
  const across = $derived(tiles.length % 3 === 0 ? 3 : tiles.length > 4 ? 5 : 4);
</script>

<div class="card stack" role="group" aria-label="Real calls">
  <div class="row">
    <h3>Real calls</h3>
    <span class="hint grow">{realCallsCaption(comparison)} Click one to hear it.</span>
    <SaveFigure
      title="Real calls by {columnName(comparison.column)}"
      draw={spectrogramsFigure(tiles, across)}
      widthMm={175}
      heightMm={45 * Math.ceil(tiles.length / across)}
    />
  </div>
  <Tiles {tiles} {across} />
</div>
