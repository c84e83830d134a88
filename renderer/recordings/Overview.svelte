<!-- The whole recording as a scroll bar, with a mark for each call. -->
<script lang="ts">
  import type { ProjectCall } from '../../src/api/views.js';
  import type { Viewport } from './viewport.svelte.js';

  const { view, calls }: { view: Viewport; calls: readonly ProjectCall[] } = $props();

  const share = (seconds: number): number => (100 * seconds) / view.totalSeconds;
  const marks = $derived(
    calls.map((call) => `M${share((call.startSeconds + call.endSeconds) / 2).toFixed(3)} 3v6`).join(''),
  );

  function steer(event: PointerEvent & { currentTarget: Element }): void {
    if (event.buttons !== 1) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const { left, width } = event.currentTarget.getBoundingClientRect();
    view.show(((event.clientX - left) / width) * view.totalSeconds - view.spanSeconds / 2, view.spanSeconds);
  }
</script>

<div aria-hidden="true" onpointerdown={steer} onpointermove={steer}>
  <span style:left="min({share(view.startSeconds)}%, 100% - 6px)" style:width="{share(view.spanSeconds)}%"></span>
  <svg viewBox="0 0 100 12" preserveAspectRatio="none"><path d={marks} vector-effect="non-scaling-stroke" /></svg>
</div>

<style>
  div {
    position: relative;
    flex: none;
    height: 12px;
    margin: 0 12px 6px 40px;
    border-radius: 3px;
    background: var(--hover);
    cursor: pointer;
    touch-action: none;
    user-select: none;
  }
  span,
  svg {
    position: absolute;
    height: 100%;
  }
  span {
    min-width: 6px;
    border: 1px solid var(--accent);
    border-radius: 3px;
    background: var(--accent-soft);
  }
  svg {
    width: 100%;
    stroke: var(--accent);
  }
</style>
