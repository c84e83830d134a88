<!-- The rows of spectrograms, and moving about in them by mouse and keyboard. -->
<script lang="ts">
  import { tick } from 'svelte';
  import type { ResultsView } from '../../src/api/views.js';
  import { openList } from './open-list.js';
  import VirtualRows from '../components/VirtualRows.svelte';
  import { player } from '../sound/player.svelte.js';
  import { toggleExcluded } from '../state/edit-selected.js';
  import { count } from '../state/format.js';
  import { isFreeKey } from '../state/keyboard.js';
  import { selection } from '../state/selection.svelte.js';
  import { resultId, shownReal } from '../state/shown-calls.js';
  import { ROW_HEIGHT, rowsOf, TILE_GAP, type Shelf } from './rows.js';
  import { sorting } from './sorting.svelte.js';
  import SortedCall from './SortedCall.svelte';
  import TypeHeading from './TypeHeading.svelte';

  interface Props {
    shelves: readonly Shelf[];
    results: ResultsView;
    /** For some calls, the label that they seem to need. */
    suspect: ReadonlyMap<number, string>;
    proposed: ReadonlyMap<number, string>;
    /** The user wants to choose a type for the selected calls. */
    onmove: () => void;
  }
  const { shelves, results, suspect, proposed, onmove }: Props = $props();

  const HEADING_WIDTH = 262;
  let box: HTMLDivElement;
  let width = $state(0);
  /** The call that the arrow keys move from, and the one that Shift selects from. */
  let cursor = $state<number>();
  let anchor: number | undefined;

  const rows = $derived(rowsOf(shelves, Math.max(80, width - HEADING_WIDTH - 24), sorting.opened));
  const inOrder = $derived(rows.flatMap(({ calls }) => calls));
  const current = $derived(rows.findIndex(({ calls }) => calls.includes(cursor as number)));
  const picked = $derived(new Set(selection.ids));

  const focus = (): void => box.querySelector<HTMLElement>('[tabindex="0"]')?.focus({ preventScroll: true });

  function pick(call: number | undefined, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void {
    if (call === undefined) return;
    const [from, to] = [inOrder.indexOf(anchor ?? call), inOrder.indexOf(call)].sort((a, b) => a - b);
    if (shiftKey && from >= 0) selection.pick(inOrder.slice(from, to + 1).map(resultId));
    else if (ctrlKey || metaKey) selection.toggle(resultId((anchor = call)));
    else selection.pick([resultId((anchor = call))]);
    cursor = call;
    focus();
    void player.play(shownReal(call, 'original'));
  }

  function toRow(row: number, event: KeyboardEvent): void {
    const { calls } = rows[row];
    pick(calls[Math.min(Math.max(rows[current]?.calls.indexOf(cursor as number) ?? 0, 0), calls.length - 1)], event);
  }

  /** The user stays where they were, at the call after those that left. */
  async function andGoOn(action: () => Promise<void>): Promise<void> {
    const next = inOrder.slice(inOrder.indexOf(cursor as number) + 1).find((call) => !picked.has(resultId(call)));
    const done = action();
    if (next !== undefined) selection.pick([resultId((cursor = anchor = next))]);
    await done;
  }

  async function inHeading(control: string): Promise<HTMLElement | null> {
    const shelf = rows[current]?.shelf;
    if (shelf) cursor = shelf.calls[0];
    await tick();
    await new Promise(requestAnimationFrame);
    return box.querySelector(`[data-type="${shelf?.index}"] ${control}`);
  }

  const KEYS: Record<string, (event: KeyboardEvent) => unknown> = {
    arrowleft: (event) => pick(inOrder[Math.max(inOrder.indexOf(cursor as number) - 1, 0)], event),
    arrowright: (event) => pick(inOrder[inOrder.indexOf(cursor as number) + 1], event),
    enter: () => cursor !== undefined && player.play(shownReal(cursor, 'original')),
    escape: () => selection.pick([]),
    m: () => onmove(),
    n: () => sorting.move(),
    u: () => andGoOn(() => sorting.move('')),
    delete: () => andGoOn(toggleExcluded),
    backspace: () => andGoOn(toggleExcluded),
    r: async () => ((await inHeading('input')) as HTMLInputElement | null)?.select(),
    j: async () => openList(await inHeading('select')),
    x: () =>
      current >= 0 &&
      sorting.follow({ kind: 'split', type: rows[current].shelf.type.name }, rows[current].shelf.calls.map(resultId)),
  };

  function key(event: KeyboardEvent): void {
    const name = event.key?.toLowerCase();
    const pressesButton = name === 'enter' && (event.target as Element).matches('button');
    if (!Object.hasOwn(KEYS, name) || !isFreeKey(event) || pressesButton) return;
    event.preventDefault();
    KEYS[name](event);
  }

  function drag(call: number, event: DragEvent): void {
    if (!picked.has(resultId(call))) selection.pick([resultId(call)]);
    event.dataTransfer?.setData('text/plain', resultId(call));
    sorting.dragged = { ids: selection.ids };
  }
</script>

<svelte:window onkeydown={key} />
<div class="grid" bind:this={box} bind:clientWidth={width} style:--gap="{TILE_GAP}px">
  <VirtualRows
    label="Calls by type. The arrow keys move from call to call."
    count={rows.length}
    rowHeight={ROW_HEIGHT}
    {current}
    onmove={toRow}
  >
    {#snippet children(start, end)}
      {#each rows.slice(start, end) as { shelf, isFirst, calls, tileWidth, isOpen }, offset (`${shelf.type.name} ${isFirst || start + offset}`)}
        <div
          class="line"
          class:first={isFirst}
          role="presentation"
          style:height="{ROW_HEIGHT}px"
          style:grid-template-columns="{HEADING_WIDTH}px minmax(0, 1fr)"
          ondragover={(event) => sorting.dragged && event.preventDefault()}
          ondrop={(event) => sorting.dragged && (event.preventDefault(), sorting.dropOn(shelf.type.name))}
        >
          <div class="side">
            {#if isFirst}<TypeHeading {shelf} types={results.types} ondone={focus} />
            {:else if isOpen !== undefined && rows[start + offset - 1].isFirst}
              <button class="quiet" onclick={() => sorting.open(shelf.type.name, !isOpen)}>
                {isOpen ? 'Show fewer' : `Show all ${count(shelf.calls.length)}`}
              </button>
            {/if}
          </div>
          <div class="tiles">
            {#each calls as call (call)}
              <SortedCall
                {call}
                width={tileWidth}
                picked={picked.has(resultId(call))}
                suspect={suspect.get(call)}
                proposed={proposed.get(call)}
                onclick={(event) => pick(call, event)}
                ondragstart={(event) => drag(call, event)}
              />
            {/each}
          </div>
        </div>
      {/each}
    {/snippet}
  </VirtualRows>
</div>

<style>
  .grid {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .line {
    display: grid;
    padding-top: 6px;
  }
  .first {
    box-shadow: 0 -1px var(--line);
  }
  .side {
    padding: 0 14px 0 16px;
  }
  .tiles {
    display: flex;
    gap: var(--gap);
  }
</style>
