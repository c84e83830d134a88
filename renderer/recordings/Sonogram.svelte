<!-- A recording's waveform, spectrogram, axes and calls. -->
<script lang="ts">
  import { ticks, tickStep } from 'd3-array';
  import { untrack } from 'svelte';
  import type { ProjectCall } from '../../src/api/views.js';
  import { player } from '../sound/player.svelte.js';
  import { api, read } from '../state/api.js';
  import { clamp, clock, kilohertz } from '../state/format.js';
  import { preferences } from '../state/preferences.svelte.js';
  import { resource } from '../state/resource.svelte.js';
  import { theme } from '../state/theme.svelte.js';
  import CallBoxes from './CallBoxes.svelte';
  import { drawSpectrogram, drawWaveform } from './draw.js';
  import SongBrackets from './SongBrackets.svelte';
  import StretchTools from './StretchTools.svelte';
  import { tilesInSight, TileStore } from './tiles.svelte.js';
  import type { Viewport } from './viewport.svelte.js';

  const { view, recording, calls }: { view: Viewport; recording: string; calls: readonly ProjectCall[] } = $props();

  const WAVE_HEIGHT = 26;
  /** A notch of a wheel zooms by at most e to this power, about 1.4 times. A pinch comes in many smaller steps. */
  const MOST_ZOOM = 0.35;
  const ROUND_SECONDS = [15, 30, 60, 120, 300, 600, 900, 1800];

  let size = $state({ width: 0, height: 0 });
  let pointer = $state<{ x: number; y: number }>();
  $effect.pre(() => void Object.assign(view, { width: Math.max(1, size.width), height: Math.max(1, size.height) }));

  const windowSamples = $derived(view.windowSamples);
  const store = $derived(new TileStore({ recording, window: windowSamples }));
  const probed = resource(() =>
    read(api.recordings.levels.$get({ query: { recording, window: String(windowSamples) } })),
  );
  const contrastDb = $derived(preferences.current.contrastDb ?? 0);
  const greyscale = $derived(preferences.current.greyscale ?? false);
  const levels = $derived.by(() => {
    if (!probed.value) return undefined;
    const { floorDb, peakDb } = probed.value;
    // More contrast narrows the scale from both ends; less reaches further down into the background.
    return {
      greyscale,
      floorDb: floorDb + contrastDb,
      peakDb: Math.max(floorDb + contrastDb + 10, peakDb - Math.max(0, contrastDb) / 2),
    };
  });
  const range = $derived(tilesInSight(view));
  const tiles = $derived(store.overlapping(range));
  const failure = $derived(store.failure ?? probed.failure);

  $effect(() => {
    const [current, wanted] = [store, range];
    if (view.width > 1) untrack(() => current.want(wanted));
    return () => current.want({ ...wanted, last: -1 });
  });

  const timeTicks = $derived.by(() => {
    const plain = tickStep(view.startSeconds, view.endSeconds, Math.max(2, view.width / 90));
    const step = plain <= 10 ? plain : (ROUND_SECONDS.find((round) => round >= plain) ?? 3600);
    const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
    const first = Math.ceil(view.startSeconds / step);
    const all = Array.from(
      { length: Math.floor(view.endSeconds / step) - first + 1 },
      (_, index) => (first + index) * step,
    );
    return all.map((seconds) => ({ x: view.x(seconds), text: clock(seconds, decimals) + (seconds < 60 ? ' s' : '') }));
  });

  const playhead = $derived(player.secondsIn(recording));

  function locate({ currentTarget, clientX, clientY }: MouseEvent): { x: number; y: number } {
    const { left, top } = (currentTarget as Element).getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    const zoom = clamp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.003), -MOST_ZOOM, MOST_ZOOM);
    if (sideways) view.scroll((event.deltaX || event.deltaY) / view.width);
    else view.zoom(Math.exp(zoom), locate(event).x / view.width);
  }
</script>

<div class="sonogram" aria-busy={store.busy || probed.loading}>
  <canvas
    class="wave"
    style:height="{WAVE_HEIGHT}px"
    onwheel={wheel}
    {@attach (canvas) => drawWaveform(canvas, view, range, tiles, WAVE_HEIGHT, theme.dark ? '#63cbb9' : '#14685d')}
  ></canvas>
  <div class="songs"><SongBrackets {view} {recording} /></div>
  <svg class="axis hertz" aria-hidden="true">
    {#each ticks(view.lowHz, view.highHz, Math.max(2, view.height / 40)).filter((tick) => view.y(tick) > 16) as hertz (hertz)}
      <line x1="36" x2="40" y1={view.y(hertz)} y2={view.y(hertz)} />
      <text x="33" y={view.y(hertz) + 3.5} text-anchor="end">{kilohertz(hertz)}</text>
    {/each}
    <text x="33" y="8" text-anchor="end">kHz</text>
  </svg>
  <div
    class="picture"
    class:greyscale
    role="presentation"
    bind:clientWidth={size.width}
    bind:clientHeight={size.height}
    onwheel={wheel}
    onpointermove={(event) => (pointer = locate(event))}
    onpointerleave={() => (pointer = undefined)}
  >
    <canvas {@attach (canvas) => levels && drawSpectrogram(canvas, view, range, tiles, levels)}></canvas>
    <CallBoxes {view} {recording} {calls} onDark={!greyscale} />
    <div class="cursor" style:left="{view.x(view.cursorSeconds)}px"></div>
    {#if playhead !== undefined}<div class="playhead" style:left="{view.x(playhead)}px"></div>{/if}
    {#if view.stretch}<StretchTools {view} {recording} stretch={view.stretch} />{/if}
    {#if pointer}
      <p class="readout figures">
        {view.secondsAt(pointer.x).toFixed(view.spanSeconds < 0.5 ? 5 : 3)} s · {(
          view.hertzAt(pointer.y) / 1000
        ).toFixed(2)} kHz
      </p>
    {/if}
    {#if store.busy}<p class="reading">Reading the recording…</p>{/if}
    {#if failure}<p class="note danger" role="alert">{failure}</p>{/if}
  </div>
  <svg class="axis seconds" aria-hidden="true">
    {#each timeTicks as { x, text } (text)}
      <line x1={x} x2={x} y1="0" y2="4" />
      <text {x} y="15" text-anchor={x > view.width - 24 ? 'end' : x < 10 ? 'start' : 'middle'}>{text}</text>
    {/each}
  </svg>
</div>

<style>
  .sonogram {
    display: grid;
    grid-template: '. wave' auto '. songs' auto 'hertz picture' minmax(0, 1fr) '. seconds' 19px / 40px minmax(0, 1fr);
    height: 100%;
    padding: 4px 12px 0 0;
  }
  .wave {
    grid-area: wave;
    width: 100%;
    margin-bottom: 2px;
  }
  .songs {
    grid-area: songs;
  }
  svg {
    width: 100%;
    height: 100%;
    overflow: visible;
  }
  .hertz {
    grid-area: hertz;
  }
  .seconds {
    grid-area: seconds;
  }
  .picture {
    position: relative;
    grid-area: picture;
    overflow: hidden;
    background: var(--loading);
    /* What is drawn over the sound, and the edge that sets it off. */
    --ink: white;
    --halo: rgb(0 0 0 / 0.75);
    --preview: #ffe066;
  }
  .greyscale {
    --ink: #111;
    --halo: rgb(255 255 255 / 0.85);
    --preview: #b07800;
    outline: 1px solid var(--line);
  }
  .picture canvas {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  .cursor,
  .playhead,
  .readout,
  .note {
    position: absolute;
    pointer-events: none;
  }
  .playhead {
    width: 1.5px;
    height: 100%;
    background: var(--ink);
  }
  .cursor {
    height: 100%;
    border-left: 1px dashed var(--ink);
  }
  .readout {
    right: 0;
    bottom: 0;
    padding: 1px 7px;
    background: #000004;
    color: white;
    font-size: 11px;
  }
  /* It shows only when there is a wait. */
  .reading {
    position: absolute;
    top: 0;
    right: 0;
    padding: 2px 8px;
    background: var(--silence);
    color: white;
    animation: wait 0.6s step-end;
    pointer-events: none;
  }
  @keyframes wait {
    from {
      opacity: 0;
    }
  }
  .note {
    inset: 12px 12px auto;
  }
</style>
