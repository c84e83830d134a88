<!-- Which calls the map shows, and on which axes. -->
<script lang="ts">
  import type { Space, TypeView } from '../../src/api/views.js';
  import { selection } from '../state/selection.svelte.js';
  import { explore } from './explore.svelte.js';

  const {
    types,
    space,
    axes,
    axisCount,
  }: { types: readonly TypeView[]; space: Space; axes: readonly number[]; axisCount: number } = $props();

  const SPACES = [
    ['neighbours', 'Neighbours'],
    ['pca', 'PCA'],
    ['diffusion', 'Diffusion'],
  ] as const;
  const chosen = $derived(types.findIndex(({ name }) => name === selection.type));
</script>

{#if types.length > 1}
  <select
    class="type"
    aria-label="Call type"
    bind:value={() => chosen, (index) => explore.showType(types[index]?.name)}
  >
    <option value={-1}>All types</option>
    {#each types as { name }, index (name)}<option value={index}>{name || 'Unsorted'}</option>{/each}
  </select>
{/if}
<select aria-label="Kind of map" title="Kind of map" bind:value={() => space, (value) => (explore.chosenSpace = value)}>
  {#each SPACES as [value, text] (value)}<option {value}>{text}</option>{/each}
</select>
{#each space === 'neighbours' ? [] : ['Horizontal', 'Vertical'] as direction, place (direction)}
  <select
    aria-label="{direction} axis"
    title="{direction} axis"
    bind:value={() => axes[place], (axis) => (explore.axes[place] = axis)}
  >
    {#each { length: Math.max(2, axisCount) }, axis (axis)}<option value={axis}>
        {space === 'pca' ? 'PC' : 'DC'}
        {axis + 1}
      </option>{/each}
  </select>
{/each}

<style>
  .type {
    max-width: 130px;
  }
</style>
