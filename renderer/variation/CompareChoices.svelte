<!-- For the export dialog: the columns to test, starting with those looked at in Variation. -->
<script lang="ts">
  import type { ColumnsView } from '../../src/api/variation.js';
  import { resource } from '../state/resource.svelte.js';
  import { fetchVariation, questions } from './variation.svelte.js';

  const columns = resource((signal) => fetchVariation<ColumnsView>('/columns', signal));

  export function chosen(): string[] {
    return (columns.value ?? [])
      .filter(({ column }) => questions.asked.get(column))
      .map((each) => questions.requestFor(each));
  }
</script>

{#if columns.value?.length}
  <fieldset>
    <legend>Compare them in the report by</legend>
    <div class="row wrap">
      {#each columns.value as { column } (column)}
        <label class="row">
          <input
            type="checkbox"
            bind:checked={() => questions.asked.get(column) ?? false, (ticked) => questions.asked.set(column, ticked)}
          />
          <span class="clip">{column}</span>
        </label>
      {/each}
    </div>
  </fieldset>
{/if}

<style>
  div {
    gap: 8px 16px;
    max-height: 96px;
    overflow: auto;
  }
</style>
