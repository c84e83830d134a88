<!-- A scrolling box that has only the rows in sight drawn, so that a list of any length stays quick. -->
<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import { clamp } from '../state/format.js';

  interface Props {
    label: string;
    count: number;
    rowHeight: number;
    /** The row that is kept in sight, and that the arrow keys move from. −1 for none. */
    current: number;
    /** The height of a header that sticks to the top. */
    headerHeight?: number;
    onmove: (index: number, event: KeyboardEvent) => void;
    children: Snippet<[start: number, end: number]>;
  }
  const { label, count, rowHeight, current, headerHeight = 0, onmove, children }: Props = $props();

  const SPARE_ROWS = 6;
  let box: HTMLDivElement;
  let height = $state(0);
  let top = $state(0);
  const start = $derived(clamp(Math.floor(top / rowHeight) - SPARE_ROWS, 0, count));
  const end = $derived(Math.min(count, Math.ceil((top + height) / rowHeight) + SPARE_ROWS));
  const wanted = $derived(height > 0 ? current : -1);

  $effect(() => {
    if (wanted < 0) return;
    const lowest = (wanted + 1) * rowHeight + headerHeight - untrack(() => height);
    box.scrollTop = clamp(box.scrollTop, lowest, wanted * rowHeight);
  });

  function move(event: KeyboardEvent): void {
    const page = Math.floor(height / rowHeight) - 1;
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: count, Home: -count }[event.key];
    if (step === undefined || count === 0) return;
    event.preventDefault();
    box.focus();
    onmove(clamp(current + step, 0, count - 1), event);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class="box"
  role="group"
  aria-label={label}
  tabindex="0"
  bind:this={box}
  bind:clientHeight={height}
  onscroll={({ currentTarget }) => (top = currentTarget.scrollTop)}
  onkeydown={move}
>
  <div style:height="{count * rowHeight + headerHeight}px">
    <div style:height="{start * rowHeight}px"></div>
    {@render children(start, end)}
  </div>
</div>

<style>
  .box {
    flex: 1;
    min-height: 0;
    overflow: auto;
    overflow-anchor: none;
    outline-offset: -2px;
  }
</style>
