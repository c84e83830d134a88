<!-- The edge of a pane, to drag or to move with the arrow keys. A double click gives the pane its usual size again. -->
<script lang="ts">
  import type { Preferences } from '../../src/api/preferences.js';
  import { clamp } from '../state/format.js';
  import { preferences } from '../state/preferences.svelte.js';

  interface Props {
    label: string;
    pane: keyof NonNullable<Preferences['panes']>;
    /** Which edge of its parent it is. The parent must be positioned. */
    edge: 'left' | 'right' | 'top' | 'bottom';
    least: number;
    most: number;
  }
  const { label, pane, edge, least, most }: Props = $props();

  const KEY_PIXELS = 24;
  const isUpright = $derived(edge === 'left' || edge === 'right');
  const outwards = $derived(edge === 'right' || edge === 'bottom' ? 1 : -1);
  let held: { place: number; size: number } | undefined;

  const placeOf = ({ clientX, clientY }: PointerEvent): number => (isUpright ? clientX : clientY);
  const sizeOf = ({ currentTarget }: Event): number =>
    (currentTarget as Element).parentElement?.[isUpright ? 'offsetWidth' : 'offsetHeight'] ?? least;

  function resize(size?: number): void {
    preferences.set({ panes: { ...preferences.current.panes, [pane]: size && Math.round(clamp(size, least, most)) } });
  }

  function press(event: PointerEvent & { currentTarget: Element }): void {
    held = { place: placeOf(event), size: sizeOf(event) };
    event.currentTarget.setPointerCapture(event.pointerId);
  }

  function key(event: KeyboardEvent): void {
    const step = (isUpright ? ['ArrowLeft', '', 'ArrowRight'] : ['ArrowUp', '', 'ArrowDown']).indexOf(event.key) - 1;
    if (Math.abs(step) !== 1) return;
    event.preventDefault();
    resize(sizeOf(event) + outwards * step * KEY_PIXELS);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class={edge}
  role="separator"
  tabindex="0"
  aria-label={label}
  aria-orientation={isUpright ? 'vertical' : 'horizontal'}
  aria-valuemin={least}
  aria-valuemax={most}
  aria-valuenow={preferences.current.panes?.[pane] ?? least}
  onpointerdown={press}
  onpointermove={(event) => held && resize(held.size + outwards * (placeOf(event) - held.place))}
  onlostpointercapture={() => (held = undefined)}
  ondblclick={() => resize()}
  onkeydown={key}
></div>

<style>
  div {
    position: absolute;
    z-index: 2;
    touch-action: none;
    user-select: none;
  }
  div:is(:hover, :active) {
    background: color-mix(in srgb, var(--accent) 45%, transparent);
  }
  .left,
  .right {
    inset-block: 0;
    width: 6px;
    cursor: col-resize;
  }
  .top,
  .bottom {
    inset-inline: 0;
    height: 6px;
    cursor: row-resize;
  }
  .left {
    left: -3px;
  }
  .right {
    right: -3px;
  }
  .top {
    top: -3px;
  }
  .bottom {
    bottom: -3px;
  }
</style>
