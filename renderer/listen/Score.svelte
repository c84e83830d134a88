<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import X from '@lucide/svelte/icons/x';
  import type { ListeningScore } from '../../src/api/views.js';
  import SyntheticBadge from '../components/SyntheticBadge.svelte';
  import { player, type Playable } from '../sound/player.svelte.js';
  import { rounded } from '../state/format.js';

  const { score, sound }: { score: ListeningScore; sound: (trial: number) => Playable } = $props();
  const { correct, pValue, trials } = $derived(score);
</script>

<h2>{correct} of {trials.length} right</h2>
<p>
  {#if pValue < 0.05}
    You could tell them apart better than guessing would.
  {:else}
    That is no clearer than guessing. It does not prove that they sound the same, to you or to a bird.
  {/if}
</p>
<p class="muted">
  <b>p = {pValue < 0.001 ? pValue.toExponential(1) : rounded(pValue, 2)}</b>, by an exact one-sided binomial test
  against one half.
</p>
<ol aria-label="Your answers">
  {#each trials as { synthetic, correct: right, id }, trial (trial)}
    <li>
      <button
        class="quiet"
        class:wrong={!right}
        title="Hear {id} again"
        onclick={() => player.play({ ...sound(trial), title: id, kind: synthetic ? 'synthetic' : 'real' })}
      >
        {#if right}<Check />{:else}<X />{/if}
        <span class="unseen">Call {trial + 1}, {right ? 'right' : 'wrong'}:</span>
        {#if synthetic}<SyntheticBadge />{:else}<span class="tag">Real</span>{/if}
      </button>
    </li>
  {/each}
</ol>

<style>
  h2 {
    font-size: 28px;
    letter-spacing: -0.01em;
  }
  b {
    color: var(--text);
  }
  ol {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
  }
  button {
    padding: 0 4px;
    color: var(--accent);
  }
  .wrong {
    color: var(--danger);
  }
</style>
