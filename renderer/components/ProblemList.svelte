<script lang="ts">
  import type { Problem } from '../../src/api/views.js';
  import { count, messageOf } from '../state/format.js';

  const { problems }: { problems: readonly Problem[] } = $props();

  const TITLES = { skipped: 'Left out', warning: 'Warning', note: 'Note' };
  const PAGE = 200;
  let shown = $state(PAGE);
</script>

<ul>
  {#each problems.slice(0, shown) as { severity, message }, index (index)}
    <li>
      <span class="tag" class:warning={severity === 'warning'} class:skipped={severity === 'skipped'}>
        {TITLES[severity]}
      </span>{messageOf(message)}
    </li>
  {/each}
</ul>
{#if problems.length > shown}<button onclick={() => (shown *= 5)}>
    Show more ({count(problems.length - shown)} left)
  </button>{/if}

<style>
  li {
    display: grid;
    grid-template-columns: 62px 1fr;
    align-items: baseline;
    gap: 10px;
    padding: 4px 0;
    overflow-wrap: anywhere;
  }
  .tag {
    text-align: center;
  }
  .tag.skipped {
    background: var(--danger-soft);
    color: var(--danger);
  }
</style>
