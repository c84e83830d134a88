<!-- The calls over a recording's spectrogram: drag a selected box to move or resize it, and elsewhere over a stretch. -->
<script lang="ts">
  import type { Box, ProjectCall } from '../../src/api/views.js';
  import { player } from '../sound/player.svelte.js';
  import { app } from '../state/app.svelte.js';
  import { callTypes } from '../state/call-types.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import { callSound, spanSound } from '../state/shown-calls.js';
  import { dragBox, GRIPS, type Grip } from './box-drag.js';
  import { detection } from './detection.svelte.js';
  import { cutInTwo } from './editing.js';
  import type { Viewport } from './viewport.svelte.js';

  interface Props {
    view: Viewport;
    recording: string;
    calls: readonly ProjectCall[];
    /** Whether silence is dark. */
    onDark: boolean;
  }
  const { view, recording, calls, onDark }: Props = $props();

  const LEAST_DRAG_PIXELS = 4;
  const GRIP_PIXELS = 8;
  const LETTER_PIXELS = 6.5;

  /** `under` is the call that was pressed, and `call` the one that a drag moves. */
  let held:
    | { under?: ProjectCall; call?: ProjectCall; from: Box; grip: Grip; x: number; y: number; moved?: boolean }
    | undefined;
  /** The box under the pointer, until the project has taken the change. */
  let draft = $state.raw<{ id?: string; box: Box }>();

  const picked = $derived(new Set(selection.ids));
  const inSight = (box: Box): boolean => box.endSeconds > view.startSeconds && box.startSeconds < view.endSeconds;
  // The longest are drawn first, so that a call inside another can still be clicked.
  const longestFirst = $derived(
    calls.toSorted((a, b) => b.endSeconds - b.startSeconds - (a.endSeconds - a.startSeconds)),
  );
  const active = $derived(selection.call?.recording === recording ? selection.call : undefined);
  const stretch = $derived(draft && !draft.id ? draft.box : view.stretch);
  const boxOf = (call: ProjectCall): Box => (draft?.id === call.id ? draft.box : call);

  /** Its type and its label, or as much of that as there is room for above the box. */
  function captionOf(call: ProjectCall, pixels: number): string | undefined {
    const names = [...new Set([callTypes.nameOf(call.id), call.label])].filter(Boolean);
    return [names.join(' · '), names[0]].find(
      (text) => text && (call === active || pixels > LETTER_PIXELS * text.length),
    );
  }

  /** How far each call's caption may reach before it meets the next call. */
  const roomSeconds = $derived(
    new Map(
      calls.map((call, index) => [
        call,
        Math.max(call.endSeconds, calls[index + 1]?.startSeconds ?? Infinity) - call.startSeconds,
      ]),
    ),
  );

  function frame({ startSeconds, endSeconds, lowHz, highHz }: Box): Record<'x' | 'y' | 'width' | 'height', number> {
    const [x, right] = [Math.max(-20, view.x(startSeconds)), Math.min(view.width + 20, view.x(endSeconds))];
    const [y, bottom] = [Math.max(1, view.y(highHz ?? Infinity)), Math.min(view.height - 1, view.y(lowHz ?? 0))];
    return { x, y, width: Math.max(1, right - x), height: Math.max(0, bottom - y) };
  }

  function gripFrame(box: Box, grip: Grip): ReturnType<typeof frame> {
    const { x, y, width, height } = frame(box);
    const [west, east, north, south] = [...'wens'].map((edge) => grip.includes(edge));
    // On a narrow box the grips lie outside it, which leaves the inside for moving.
    const inset = Math.min(GRIP_PIXELS / 2, width / 6);
    return {
      x: west ? x + inset - GRIP_PIXELS : east ? x + width - inset : x,
      y: north ? y - GRIP_PIXELS / 2 : south ? y + height - GRIP_PIXELS / 2 : y,
      width: west || east ? GRIP_PIXELS : width,
      height: north || south ? GRIP_PIXELS : height,
    };
  }

  function press(event: PointerEvent & { currentTarget: SVGSVGElement }): void {
    if (event.button !== 0) return;
    const { id, grip = 'move' } = (event.target as SVGElement).dataset;
    const under = app.callsById.get(id ?? '');
    const call = under && picked.has(under.id) ? under : undefined;
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const seconds = Math.round(view.secondsAt(event.clientX - left) * view.sampleRate) / view.sampleRate;
    const hertz = Math.round(view.hertzAt(event.clientY - top));
    const from = (call && boxOf(call)) ?? { startSeconds: seconds, endSeconds: seconds, lowHz: hertz, highHz: hertz };
    held = { under, call, from, grip: call ? (grip as Grip) : 'se', x: event.clientX, y: event.clientY };
    event.currentTarget.setPointerCapture(event.pointerId);
  }

  function drag({ clientX, clientY, currentTarget }: PointerEvent & { currentTarget: SVGSVGElement }): void {
    const seconds = view.secondsAt(clientX - currentTarget.getBoundingClientRect().left);
    detection.pointerSeconds = Math.round(seconds * view.sampleRate) / view.sampleRate;
    if (!held || (!held.moved && Math.hypot(clientX - held.x, clientY - held.y) < LEAST_DRAG_PIXELS)) return;
    [held.moved, view.stretch] = [true, undefined];
    draft = { id: held.call?.id, box: dragBox(held.from, held.grip, clientX - held.x, clientY - held.y, view) };
  }

  function click(call: ProjectCall | undefined, seconds: number, extend: boolean): void {
    if (call && detection.cutting) return void cutInTwo(() => [call]);
    detection.cutting = false;
    [view.stretch, view.cursorSeconds] = [undefined, seconds];
    if (!call) {
      detection.lastLabel = '';
      selection.pick([]);
      // A click while the recording plays on makes it go on from there.
      if (player.state !== 'idle' && player.current?.span?.endSeconds === view.totalSeconds)
        void player.play(spanSound(recording, { startSeconds: seconds, endSeconds: view.totalSeconds }));
      return;
    }
    if (extend) return selection.toggle(call.id);
    selection.pick([call.id]);
    void player.play(callSound(call));
  }

  async function release({ shiftKey, ctrlKey, metaKey }: PointerEvent): Promise<void> {
    if (!held) return;
    const { under, call, moved, from } = held;
    held = undefined;
    if (!moved || !draft) return click(under, under?.startSeconds ?? from.startSeconds, shiftKey || ctrlKey || metaKey);
    const finished = draft;
    const { width, height } = frame(finished.box);
    if (call) {
      selection.pick([call.id]);
      await app.edit({ kind: 'move', id: call.id, box: finished.box });
    } else if (width >= 2) {
      // A level stroke marks a stretch of time, at every frequency.
      const band = height < 2 * LEAST_DRAG_PIXELS ? { lowHz: undefined, highHz: undefined } : {};
      detection.lastLabel = selection.call?.label ?? detection.lastLabel;
      selection.pick([]);
      [view.stretch, view.cursorSeconds] = [{ ...finished.box, ...band }, finished.box.startSeconds];
      void player.play(spanSound(recording, view.stretch));
    }
    if (draft === finished) draft = undefined;
  }
</script>

<svg
  aria-hidden="true"
  class:cutting={detection.cutting}
  onpointerleave={() => (detection.pointerSeconds = undefined)}
  onpointerdown={press}
  onpointermove={drag}
  onpointerup={release}
  onpointercancel={() => ([held, draft] = [undefined, undefined])}
>
  {#each longestFirst.filter(inSight) as call (call.id)}
    {@const place = frame(boxOf(call))}
    {@const caption = captionOf(call, ((roomSeconds.get(call) ?? 0) * view.width) / view.spanSeconds)}
    <g style:--type={callTypes.colourOf(call.id, onDark)}>
      <rect
        class="call"
        class:picked={picked.has(call.id)}
        class:excluded={call.excluded}
        data-id={call.id}
        {...place}
      />
      {#if caption && place.height > 0 && (!call.excluded || call === active)}
        <text x={Math.max(0, place.x) + 1} y={place.y > 16 ? place.y - 4 : place.y + 13}>{caption}</text>
      {/if}
    </g>
  {/each}
  {#each detection.preview?.boxes.filter(inSight) ?? [] as box (box)}<rect class="preview" {...frame(box)} />{/each}
  {#each detection.preview?.setAside.filter(inSight) ?? [] as box (box)}<rect class="aside" {...frame(box)} />{/each}
  {#if stretch}<rect class="stretch" {...frame(stretch)} />{/if}
  {#if active && inSight(active) && !detection.cutting}
    {#each GRIPS as grip (grip)}
      <rect
        class="grip"
        style:cursor="{grip}-resize"
        data-id={active.id}
        data-grip={grip}
        {...gripFrame(boxOf(active), grip)}
      />
    {/each}
  {/if}
</svg>

<style>
  svg[aria-hidden] {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    cursor: crosshair;
    touch-action: none;
    user-select: none;
  }
  .call {
    fill: transparent;
    stroke: var(--type, #2fb39d);
    stroke-width: 1.5;
    cursor: pointer;
  }
  .call:hover {
    fill: color-mix(in srgb, var(--ink) 8%, transparent);
  }
  .excluded {
    stroke: #8d9491;
    stroke-width: 1;
    stroke-dasharray: 2 3;
  }
  .picked,
  .stretch {
    fill: color-mix(in srgb, var(--ink) 10%, transparent);
    stroke: var(--ink);
    stroke-width: 2;
    cursor: move;
  }
  .stretch {
    stroke-width: 1;
    stroke-dasharray: 5 3;
    pointer-events: none;
  }
  .preview {
    fill: rgb(255 224 102 / 0.1);
    stroke: var(--preview);
    stroke-dasharray: 5 3;
    stroke-width: 1.5;
    pointer-events: none;
  }
  .aside {
    fill: none;
    stroke: #a3adaa;
    stroke-dasharray: 2 3;
    pointer-events: none;
  }
  .cutting .call {
    cursor: col-resize;
  }
  .grip {
    fill: transparent;
  }
  text {
    fill: var(--type, var(--ink));
    font-size: 11px;
    font-weight: 600;
    paint-order: stroke;
    stroke: var(--halo);
    stroke-width: 3;
    pointer-events: none;
  }
</style>
