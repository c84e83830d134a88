<!-- A type's name and size, and what can be done to the whole of it. -->
<script lang="ts">
  import GripVertical from '@lucide/svelte/icons/grip-vertical';
  import type { TypeView } from '../../src/api/views.js';
  import { plural } from '../../src/core/words.js';
  import { explore } from '../explore/explore.svelte.js';
  import { typeColour } from '../state/call-types.svelte.js';
  import { count, duration, rounded } from '../state/format.js';
  import { selection } from '../state/selection.svelte.js';
  import { resultId } from '../state/shown-calls.js';
  import { theme } from '../state/theme.svelte.js';
  import { secondsOf, type Shelf } from './rows.js';
  import { sorting } from './sorting.svelte.js';

  const { shelf, types, ondone }: { shelf: Shelf; types: readonly TypeView[]; ondone: () => void } = $props();

  const { name, size, grid } = $derived(shelf.type);
  const kilohertz = (bin: number): string => rounded((bin * grid.sampleRate) / grid.fftSize / 1000, 2);
  const ids = $derived(shelf.calls.map(resultId));
  const others = $derived(types.filter((other) => other.name !== name && other.name !== ''));

  async function rename(field: HTMLInputElement): Promise<void> {
    const [type, to, isOpen] = [name, field.value.trim(), selection.type === name];
    if (to === type || !(await sorting.follow({ kind: 'rename', type, to }, ids))) field.value = type;
    else if (isOpen) selection.type = to;
  }

  function merge(field: HTMLSelectElement): void {
    const into = others[field.selectedIndex - 1]?.name;
    field.selectedIndex = 0;
    ondone();
    if (into !== undefined) void sorting.follow({ kind: 'merge', type: name, into }, ids);
  }
</script>

<div class="heading" role="group" aria-label="Type {name || 'Unsorted'}" data-type={shelf.index}>
  <div class="row">
    <span
      class="grip"
      role="presentation"
      title="Drag onto another type to merge them"
      draggable="true"
      style:background={typeColour(name, theme.dark)}
      ondragstart={(event) => (event.dataTransfer?.setData('text/plain', name), (sorting.dragged = { type: name }))}
      ondragend={() => (sorting.dragged = undefined)}
    >
      <GripVertical size={12} />
    </span>
    {#if name}
      <input
        class="grow"
        aria-label="Name of {name}"
        value={name}
        maxlength="1000"
        data-commits
        onchange={({ currentTarget }) => rename(currentTarget)}
        onkeydown={(event) => event.key === 'Enter' && ondone()}
      />
    {:else}<b class="grow" title="These calls fit no type">Unsorted</b>{/if}
    {#if shelf.lumped}<span class="tag warning" title="Its calls are as unlike as those of different types. Try Split.">
        Mixed
      </span>
    {:else if shelf.continuum}<span
        class="tag"
        title="Its ends differ as much as two types do, but calls fill the way between them. Any split would be arbitrary."
      >
        Continuum
      </span>{/if}
  </div>
  <div class="hint figures clip">
    <button class="link" title="Select them" onclick={() => (selection.pick(ids), ondone())}>
      {shelf.calls.length < size ? `${count(shelf.calls.length)} of ` : ''}{plural(size, 'call')}
    </button>
    {name
      ? `· shown ${duration(secondsOf(shelf.type))}, ${kilohertz(grid.firstBin)}–${kilohertz(grid.firstBin + grid.bins - 1)} kHz`
      : '· each at its own scale'}
  </div>
  <div class="row actions">
    {#if name}<button title="Open this type's own map and axes" onclick={() => explore.showType(name)}>Map</button>{/if}
    <button
      disabled={size < 2}
      title="Divide it where it varies most"
      onclick={() => sorting.follow({ kind: 'split', type: name }, ids)}
    >
      Split
    </button>
    {#if others.length > 0}
      <select
        class="grow"
        aria-label="Merge {name || 'Unsorted'} into"
        onchange={({ currentTarget }) => merge(currentTarget)}
      >
        <option>Merge into…</option>
        {#each others as other (other.name)}<option>{other.name}</option>{/each}
      </select>
    {/if}
  </div>
</div>

<style>
  .heading {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 3px;
  }
  .row {
    gap: 5px;
  }
  .grip {
    display: grid;
    flex: none;
    place-items: center;
    width: 16px;
    height: 24px;
    border-radius: 4px;
    color: var(--surface);
    cursor: grab;
  }
  .heading input {
    min-height: 26px;
    padding: 0 4px;
    font-weight: 620;
  }
  .heading input:not(:hover, :focus) {
    border-color: transparent;
  }
  .link {
    min-height: 24px;
    padding: 0;
    border: 0;
    font-weight: 400;
    text-decoration: underline;
  }
  .heading .actions > * {
    min-height: 24px;
    font-size: 12px;
  }
</style>
