<!-- One call's pitch contour on its spectrogram. Dragging redraws it, or selects a part for the buttons to act on. -->
<script lang="ts">
  import { stretchesOf, timeOf } from '../../src/analysis/contours/contour.js';
  import type { ContourView } from '../../src/api/routes/contours.js';
  import Segmented from '../components/Segmented.svelte';
  import Spectrogram from '../components/Spectrogram.svelte';
  import { address } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { clamp } from '../state/format.js';
  import { resultId } from '../state/shown-calls.js';
  import { scaled, withStroke, type Place } from './strokes.js';

  const { index, view, height }: { index: number; view: ContourView; height: number } = $props();

  /** A press that moves less than this many pixels changes nothing. */
  const LEAST_DRAG = 3;

  const { line, frame } = $derived(view);
  /** Runs ahead of the project while an edit is on its way. */
  let hz = $derived(line.hz);
  let tool = $state<'draw' | 'select'>('draw');
  let span = $state.raw<readonly [number, number]>();
  let drag = $state.raw<{ x: number; y: number; last: Place; drawn?: readonly number[] }>();

  const xOf = (point: number): number => (timeOf(line, point) - frame.startSeconds) / frame.seconds;
  const yOf = (value: number): number => (frame.highHz - value) / (frame.highHz - frame.lowHz);
  const shown = $derived(drag?.drawn ?? hz);
  const path = $derived(
    stretchesOf(shown)
      .map(([start, end]) => {
        const places = shown
          .slice(start, end)
          .map((value, i) => `${xOf(start + i).toFixed(4)} ${yOf(value).toFixed(4)}`);
        return `M${places.join('L')}h0`;
      })
      .join(''),
  );

  function placeOf({ currentTarget, clientX, clientY }: PointerEvent): Place {
    const box = (currentTarget as Element).getBoundingClientRect();
    const seconds = frame.startSeconds + (frame.seconds * (clientX - box.left)) / box.width;
    const down = clamp((clientY - box.top) / box.height, 0, 0.99);
    return {
      point: Math.round((seconds - line.startSeconds) / line.stepSeconds),
      hz: Math.max(1, frame.highHz - down * (frame.highHz - frame.lowHz)),
    };
  }

  function press(event: PointerEvent): void {
    if (event.button !== 0) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    [span, drag] = [undefined, { x: event.clientX, y: event.clientY, last: placeOf(event) }];
  }

  function move(event: PointerEvent): void {
    if (!drag || (!drag.drawn && Math.hypot(event.clientX - drag.x, event.clientY - drag.y) < LEAST_DRAG)) return;
    const place = placeOf(event);
    if (tool === 'select') span = [drag.last.point, place.point];
    else drag = { ...drag, last: place, drawn: withStroke(drag.drawn ?? hz, drag.last, place) };
  }

  function release(): void {
    if (drag?.drawn) void save(drag.drawn);
    drag = undefined;
  }

  async function save(changed?: readonly number[]): Promise<void> {
    if (changed) hz = changed;
    const contour = changed && { ...line, hz: changed };
    if (!(await app.edit({ kind: 'contour', id: resultId(index), contour }))) hz = line.hz;
  }

  const part = $derived(span ? 'the selected part' : 'the whole contour');
  const isEmpty = $derived(!hz.some(Boolean));
  const isGone = $derived(!app.callsById.has(resultId(index)));
</script>

<div class="picture" style:height="{height}px">
  <Spectrogram url={address('contours/spectrogram', { index, revision: app.resultsRevision })} axes="both" />
  <svg
    role="img"
    aria-label="The pitch contour on the spectrogram"
    viewBox="0 0 1 1"
    preserveAspectRatio="none"
    class={tool}
    class:gone={isGone}
    onpointerdown={press}
    onpointermove={move}
    onpointerup={release}
    onpointercancel={() => (drag = undefined)}
  >
    {#if span}
      <rect x={xOf(Math.min(...span))} width={Math.abs(xOf(span[1]) - xOf(span[0]))} height="1" />
    {/if}
    <path d={path} class="edge" />
    <path d={path} />
  </svg>
</div>
<fieldset class="row wrap tools" aria-label="Correct the contour" disabled={isGone}>
  <Segmented
    label="What dragging does"
    options={[
      ['draw', 'Draw'],
      ['select', 'Select'],
    ] as const}
    bind:value={() => tool, (chosen) => ([tool, span] = [chosen, undefined])}
  />
  <button
    type="button"
    aria-label="Octave up"
    title="Raise {part} by an octave"
    disabled={isEmpty}
    onclick={() => save(scaled(hz, 2, span))}
  >
    × 2
  </button>
  <button
    type="button"
    aria-label="Octave down"
    title="Lower {part} by an octave"
    disabled={isEmpty}
    onclick={() => save(scaled(hz, 0.5, span))}
  >
    ÷ 2
  </button>
  <button type="button" title="Erase {part}" disabled={isEmpty} onclick={() => save(scaled(hz, 0, span))}>Erase</button>
  <button type="button" title="Go back to Pipit's own contour" disabled={!view.corrected} onclick={() => save()}>
    Reset
  </button>
</fieldset>

<style>
  .picture {
    position: relative;
    margin: 0 0 14px 24px;
  }
  svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    cursor: crosshair;
    touch-action: none;
  }
  .select {
    cursor: col-resize;
  }
  .gone {
    pointer-events: none;
  }
  rect {
    fill: rgb(255 255 255 / 0.22);
  }
  path {
    fill: none;
    stroke: #5ff2ff;
    stroke-width: 1.5px;
    stroke-linecap: round;
    stroke-linejoin: round;
    vector-effect: non-scaling-stroke;
  }
  .edge {
    stroke: rgb(0 0 4 / 0.6);
    stroke-width: 3px;
  }
  .tools {
    gap: 5px;
  }
</style>
