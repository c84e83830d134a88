<!-- A call to be named, beside the known call that is most like it. -->
<script lang="ts">
  import type { Prediction } from '../../src/statistics/naming/types.js';
  import CallTile from '../components/CallTile.svelte';
  import { resultId, shownReal } from '../state/shown-calls.js';
  import NameField from './NameField.svelte';
  import { namingChoice } from './naming.svelte.js';

  const { call, prediction, isNew, list }: { call: number; prediction: Prediction; isNew: boolean; list: string } =
    $props();

  const { name, probability, nearest, stranger } = $derived(prediction);
  const id = $derived(resultId(call));
  const give = (value: string): void => void namingChoice.give([[id, value]]);
</script>

<li aria-label={id}>
  <CallTile shown={shownReal(call, 'original')} height={84} caption={id} />
  {#if nearest}
    <CallTile shown={shownReal(nearest.call, 'original')} height={84} caption="Nearest known: {nearest.name}" />
  {:else}<span></span>{/if}
  <div class="stack verdict">
    <span class="row">
      <b class="clip">{name ? `${name}?` : stranger ? `Stranger ${stranger}` : 'Like no other'}</b>
      {#if name}<span class="muted figures">{Math.floor(100 * probability)}%</span>{/if}
      {#if isNew}<span class="tag">new</span>{/if}
    </span>
    {#if nearest}<button onclick={() => give(nearest.name)}><span class="clip">It is {nearest.name}</span></button>{/if}
    <NameField label="Another name" {list} ongive={give} />
  </div>
</li>

<style>
  li {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 340px)) 230px;
    gap: 12px;
    padding: 8px 16px;
    border-bottom: 1px solid var(--line);
  }
  .verdict {
    gap: 4px;
    align-items: start;
  }
  .verdict > * {
    max-width: 100%;
  }
</style>
