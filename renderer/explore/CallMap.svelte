<script lang="ts">
  import Scan from '@lucide/svelte/icons/scan';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { isFreeKey } from '../state/keyboard.js';
  import { selection } from '../state/selection.svelte.js';
  import { resultId } from '../state/shown-calls.js';
  import { Camera } from './camera.svelte.js';
  import { explore, LAYERS } from './explore.svelte.js';
  import HoverCard from './HoverCard.svelte';
  import MapAxes from './MapAxes.svelte';
  import MapNames from './MapNames.svelte';
  import MapSpectrograms from './MapSpectrograms.svelte';
  import MapOverlay from './MapOverlay.svelte';
  import { player } from '../sound/player.svelte.js';
  import { drawMarkers, type Styles } from './markers.js';
  import { pickMarker, shownAt } from './picking.js';
  import { Scene, type Marker, type Point, type Points } from './scene.js';

  interface Props {
    points: Points;
    /** Names what the axes show. The camera starts anew when it changes. */
    frame: string;
    axes: readonly number[];
    /** Absent where the axes mean nothing by themselves. */
    titles?: readonly string[];
    /** For each call, a name to write beside its cluster. */
    names?: readonly string[];
    styles: Styles;
    shown: readonly boolean[];
    picked?: number;
    /** A few words on a call, for its hover card. */
    describe: (call: number) => string;
  }
  const { points, frame, axes, titles, names, styles, shown, picked, describe }: Props = $props();

  const LEAST_DRAG_PIXELS = 4;
  const DIRECTIONS: Record<string, Point> = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, -1],
    ArrowDown: [0, 1],
  };

  const camera = new Camera();
  let hovered = $state.raw<Marker>();
  let lasso = $state.raw<Point[]>([]);
  let held: { last: Point; moved: boolean; lassoing: boolean } | undefined;

  const bounds = $derived([points.bounds(0), points.bounds(1)]);
  const layers = $derived(LAYERS.filter((layer) => explore.layers[layer]));
  const scene = $derived(new Scene(points, camera.transform(bounds), layers, shown));
  const shownFrame = $derived(frame);
  const realLayer = $derived(layers.includes('original') ? 'original' : 'denoised');
  $effect.pre(() => (void shownFrame, camera.reset()));
  $effect.pre(() => (void points, (hovered = undefined)));

  function draw(canvas: HTMLCanvasElement): () => void {
    const drawing = [scene, styles, camera.width, camera.height] as const;
    // Several changes within one frame are drawn once.
    const request = requestAnimationFrame(() => drawMarkers(canvas, ...drawing));
    return () => cancelAnimationFrame(request);
  }

  function locate({ currentTarget, clientX, clientY }: MouseEvent): Point {
    const { left, top } = (currentTarget as Element).getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  function press(event: PointerEvent & { currentTarget: Element }): void {
    if (event.button !== 0) return;
    held = { last: locate(event), moved: false, lassoing: explore.lasso || event.shiftKey };
    event.currentTarget.setPointerCapture(event.pointerId);
  }

  function move(event: PointerEvent): void {
    const at = locate(event);
    const near = held ? undefined : scene.markerNear(at);
    if (near?.index !== hovered?.index || near?.layer !== hovered?.layer) hovered = near;
    if (!held || (!held.moved && Math.hypot(at[0] - held.last[0], at[1] - held.last[1]) < LEAST_DRAG_PIXELS)) return;
    if (held.lassoing) lasso = [...(held.moved ? lasso : [held.last]), at];
    else camera.pan(at[0] - held.last[0], at[1] - held.last[1]);
    held = { ...held, last: at, moved: true };
  }

  function release(event: PointerEvent): void {
    const marker = held && !held.moved ? scene.markerNear(locate(event)) : undefined;
    if (lasso.length > 2) selection.pick(scene.callsInside(lasso).map(resultId));
    else if (marker && (event.shiftKey || event.ctrlKey || event.metaKey)) selection.toggle(resultId(marker.call));
    else if (marker) pickMarker(marker);
    else if (held && !held.moved) selection.pick([]);
    [held, lasso] = [undefined, []];
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    hovered = undefined;
    camera.zoomBy(Math.exp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.002)), locate(event));
  }

  function step(direction: Point): void {
    const middle: Point = [camera.width / 2, camera.height / 2];
    const call = scene.callTowards(
      realLayer,
      picked === undefined ? middle : scene.place(realLayer, picked),
      direction,
    );
    if (call === undefined) return;
    camera.reveal(scene.place(realLayer, call));
    selection.pick([resultId(call)]);
    void player.play(shownAt({ layer: realLayer, index: call, call }));
  }

  const KEYS: Record<string, () => unknown> = {
    ...Object.fromEntries(Object.entries(DIRECTIONS).map(([key, direction]) => [key, () => step(direction)])),
    '+': () => camera.zoomBy(1.6),
    '=': () => camera.zoomBy(1.6),
    '-': () => camera.zoomBy(1 / 1.6),
    0: () => camera.reset(),
    Enter: () => picked !== undefined && pickMarker({ layer: realLayer, index: picked, call: picked }),
    m: () => picked !== undefined && (explore.choosingEnd ? explore.endMorph(picked) : explore.startMorph(picked)),
    Escape: () => (explore.morph ? explore.closeMorph() : selection.pick([])),
  };

  function key(event: KeyboardEvent): void {
    if (!Object.hasOwn(KEYS, event.key) || !isFreeKey(event)) return;
    event.preventDefault();
    KEYS[event.key]();
  }
</script>

<div class="map">
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
  <div
    class="plot"
    role="application"
    aria-label="Map of the calls. The arrow keys move from call to call."
    tabindex="0"
    style:cursor={explore.lasso ? 'crosshair' : hovered ? 'pointer' : 'grab'}
    bind:clientWidth={camera.width}
    bind:clientHeight={camera.height}
    onpointerdown={press}
    onpointermove={move}
    onpointerup={release}
    onpointerleave={() => (hovered = undefined)}
    onwheel={wheel}
    onkeydown={key}
  >
    {#if camera.width > 0 && camera.height > 0}
      <canvas {@attach draw}></canvas>
      {#if explore.spectrograms}<MapSpectrograms
          {scene}
          layer={realLayer}
          colours={styles.colours}
          width={camera.width}
          height={camera.height}
        />
      {:else if names}<MapNames {scene} layer={realLayer} {names} />{/if}
      {#if titles}<MapAxes transform={scene.transform} width={camera.width} height={camera.height} {titles} />{:else}<p
          class="hint caveat"
        >
          Only nearness counts here. The sizes of clusters and gaps mean nothing.
        </p>{/if}
      <MapOverlay {scene} {axes} {picked} {hovered} {lasso} />
      {#if hovered}
        <HoverCard
          marker={hovered}
          at={scene.place(hovered.layer, hovered.index)}
          room={[camera.width, camera.height]}
          note={describe(hovered.call)}
        />
      {/if}
    {/if}
  </div>
  <div class="zoom">
    <button class="icon" aria-label="Zoom in" title="Zoom in (+, or scroll)" onclick={KEYS['+']}><ZoomIn /></button>
    <button class="icon" aria-label="Zoom out" title="Zoom out (−)" disabled={camera.zoom === 1} onclick={KEYS['-']}>
      <ZoomOut />
    </button>
    <button class="icon" aria-label="Show every call" title="Show every call (0)" onclick={KEYS[0]}><Scan /></button>
  </div>
</div>

<style>
  .map {
    position: relative;
    height: 100%;
    padding: 8px 38px 38px 62px;
  }
  .plot {
    position: relative;
    height: 100%;
    touch-action: none;
    user-select: none;
  }
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  .caveat {
    position: absolute;
    top: calc(100% + 12px);
    width: 100%;
    text-align: center;
  }
  .zoom {
    position: absolute;
    top: 8px;
    right: 5px;
    display: grid;
    color: var(--muted);
  }
</style>
