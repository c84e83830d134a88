<!-- What can be done to the selected calls. -->
<script lang="ts">
  import type { TypeView } from '../../src/api/views.js';
  import { plural } from '../../src/core/words.js';
  import LabelField from '../components/LabelField.svelte';
  import { toggleExcluded } from '../state/edit-selected.js';
  import { selection } from '../state/selection.svelte.js';
  import { openList } from './open-list.js';
  import { sorting } from './sorting.svelte.js';

  const { types }: { types: readonly TypeView[] } = $props();

  let list = $state<HTMLSelectElement>();
  const named = $derived(types.filter(({ name }) => name !== ''));
  const discarded = $derived(selection.calls.every((call) => call.excluded));

  export function chooseType(): void {
    openList(list);
  }

  function move(field: HTMLSelectElement): void {
    const type = named[field.selectedIndex - 1];
    field.selectedIndex = 0;
    field.blur();
    if (type) void sorting.move(type.name);
  }

  function showInRecording(): void {
    selection.reveal(selection.ids[0]);
    selection.view = 'recordings';
  }
</script>

<div class="row bar" role="group" aria-label="Selected calls">
  {#if selection.ids.length > 0}
    <b>{plural(selection.ids.length, 'call')} selected</b>
    <select
      bind:this={list}
      aria-label="Move to"
      title="Move to another type (M), or drag them there"
      onchange={({ currentTarget }) => move(currentTarget)}
    >
      <option>Move to…</option>
      {#each named as { name } (name)}<option>{name}</option>{/each}
    </select>
    <button title="Make a new type of them (N)" onclick={() => sorting.move()}>New type</button>
    <button title="Keep them, but in no type (U)" onclick={() => sorting.move('')}>Unsort</button>
    <button
      title="A discarded call stays in the table, but is left out of the next run (Delete)"
      onclick={toggleExcluded}
    >
      {discarded ? 'Bring back' : 'Discard'}
    </button>
    {#if selection.call}<button class="quiet" onclick={showInRecording}>Show in recording</button>{/if}
    <span class="grow"></span>
    <div style:--control-width="140px"><LabelField /></div>
  {:else}
    <span class="muted">
      Click a call to hear and select it; Shift or Ctrl adds more. Drag calls to another type, or label a few and Pipit
      will propose the rest.
    </span>
  {/if}
</div>

<style>
  .bar {
    min-height: 42px;
    padding: 0 16px;
    border-top: 1px solid var(--line);
  }
  select {
    width: 130px;
  }
</style>
