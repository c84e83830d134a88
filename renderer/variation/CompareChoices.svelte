<!-- For the export dialog: the columns to test, starting with those looked at in Variation. -->
<script lang="ts">
  import type { ColumnsView, DesignView } from '../../src/api/variation.js';
  import type { Questions } from '../../src/export/findings.js';
  import { columnName } from '../../src/statistics/format.js';
  import { resource } from '../state/resource.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import { fetchVariation, questions } from './variation.svelte.js';

  const columns = resource((signal) => fetchVariation<ColumnsView>('/columns', signal));
  const design = resource((signal) => fetchVariation<DesignView>('/design', signal));
  const stated = $derived(design.value?.stated ?? {});
  const type = $derived(design.value?.types.find(({ name }) => name === selection.type)?.name);
  const loading = $derived(columns.loading || design.loading);
  const failure = $derived(columns.failure ?? design.failure);
  let keepsToType = $state(true);

  /** Until then, `chosen` would leave out the comparisons and the design. */
  export const isReady = (): boolean => !loading;

  export function chosen(): Questions {
    const asked = (columns.value ?? []).filter(({ column }) => questions.asked.get(column));
    return {
      ...stated,
      withinType: keepsToType ? type : undefined,
      compare: asked.map((each) => questions.requestFor(each)),
    };
  }
</script>

{#if loading}
  <p class="hint" aria-busy="true">Looking for the columns to compare…</p>
{:else if failure}
  <p class="note">The export will lack the comparisons or the design from Variation. {failure}</p>
{:else if columns.value?.length}
  <fieldset>
    <legend>Compare them in the report by</legend>
    <div class="row wrap">
      {#each columns.value as { column } (column)}
        <label class="row">
          <input
            type="checkbox"
            bind:checked={() => questions.asked.get(column) ?? false, (ticked) => questions.asked.set(column, ticked)}
          />
          <span class="clip">{columnName(column)}</span>
        </label>
      {/each}
    </div>
  </fieldset>
{/if}
{#if type}
  <label class="row">
    <input type="checkbox" bind:checked={keepsToType} />Keep the statistics to the type “{type}”
  </label>
{/if}
{#if stated.adjust?.length}<p class="hint">
    As in Variation, the tests are adjusted for {stated.adjust.map(columnName).join(', ')}.
  </p>{/if}

<style>
  div {
    gap: 8px 16px;
    max-height: 96px;
    overflow: auto;
  }
</style>
