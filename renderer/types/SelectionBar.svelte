<!-- What can be done to the selected calls. -->
<script lang="ts">
  import type { TypeView } from '../../src/api/views.js';
  import { plural } from '../../src/core/words.js';
  import ExcludeButton from '../components/ExcludeButton.svelte';
  import LabelField from '../components/LabelField.svelte';
  import StimuliButton from '../listen/StimuliButton.svelte';
  import { selection } from '../state/selection.svelte.js';
  import { openList } from './open-list.js';
  import { sorting } from './sorting.svelte.js';

  const { types, hint }: { types: readonly TypeView[]; hint: string } = $props();

  let list = $state<HTMLSelectElement>();
  const named = $derived(types.filter(({ name }) => name !== ''));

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
    const { ids } = selection;
    selection.reveal(ids[0]);
    selection.pick(ids);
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
    <ExcludeButton />
    <StimuliButton />
    <button class="quiet" onclick={showInRecording}>Show in recording</button>
    <span class="grow"></span>
    <div style:--control-width="140px"><LabelField /></div>
  {:else}
    <span class="muted">
      {hint}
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
