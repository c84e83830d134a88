<!-- The verdict of a comparison, with how, how much could have been missed, or why it cannot be told. -->
<script lang="ts">
  import type { Comparison } from '../../src/statistics/types.js';

  const { comparison }: { comparison: Comparison } = $props();

  const [headline, ...rest] = $derived(comparison.answer);
  const caveats = $derived(comparison.kind === 'untestable' ? [] : comparison.caveats);
</script>

<div class="card stack" role="status" data-verdict={comparison.verdict}>
  <h3>{headline}</h3>
  {#each rest as text, index (index)}<p>{text}</p>{/each}
  {#if caveats.length > 0}<p class="muted">{caveats.join(' ')}</p>{/if}
</div>

<style>
  .card {
    gap: 5px;
    border-left: 4px solid var(--muted);
    overflow-wrap: anywhere;
  }
  [data-verdict='differ'] {
    border-left-color: var(--accent);
  }
  [data-verdict='cannot tell'] {
    border-left-color: var(--warning);
  }
  h3 {
    font-size: 18px;
  }
  p {
    max-width: 100ch;
  }
</style>
