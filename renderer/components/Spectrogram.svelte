<!-- One call's spectrogram. It fills the box that it is put in. -->
<script lang="ts">
  import { ticks } from 'd3-array';
  import { rounded } from '../state/format.js';
  import { resource } from '../state/resource.svelte.js';
  import { paintCells, RANGE_DB } from './colour-scale.js';
  import { loadSpectrogram } from './load-spectrogram.js';

  interface Props {
    url: string;
    /** Another spectrogram, whose loudest cell sets the colour scale. Default: its own. */
    scaleUrl?: string;
    /** Axes are drawn outside the box: leave 26 pixels on the left and 18 below. */
    axes?: 'time' | 'both';
  }
  const { url, scaleUrl, axes }: Props = $props();

  const urls = $derived(`${url} ${scaleUrl ?? url}`);
  const loaded = resource((signal) => Promise.all(urls.split(' ').map((each) => loadSpectrogram(each, signal))));
  const details = $derived(loaded.value?.[0].details);

  function draw(canvas: HTMLCanvasElement): void {
    if (!loaded.value) return;
    const [{ values, details }, { peak }] = loaded.value;
    [canvas.width, canvas.height] = [details.frames, details.bins];
    const image = paintCells(values, details.bins, (cell) => 1 + (20 * Math.log10(cell / peak)) / RANGE_DB);
    canvas.getContext('2d')?.putImageData(image, 0, 0);
  }
</script>

<span class="picture" class:loading={loaded.loading && !loaded.value} aria-busy={loaded.loading} title={loaded.failure}>
  <canvas {@attach draw}></canvas>
  {#if loaded.failure}<span class="failure">Could not be drawn</span>{/if}
  {#if axes && details}
    {@const [unit, length] =
      details.seconds < 1 ? (['ms', 1000 * details.seconds] as const) : (['s', details.seconds] as const)}
    {@const [low, high] = [details.lowHz / 1000, details.highHz / 1000]}
    <svg class="axis" aria-hidden="true">
      {#each ticks(0, length, 3).filter((tick) => tick < 0.8 * length) as tick (tick)}
        {@const x = `${(100 * tick) / length}%`}
        <line x1={x} x2={x} y1="100%" y2="103%" />
        <text {x} y="100%" dy="14" text-anchor={tick === 0 ? 'start' : 'middle'}>{rounded(tick)}</text>
      {/each}
      <text x="100%" y="100%" dy="14" text-anchor="end">{unit}</text>
      {#if axes === 'both'}
        {#each ticks(low, high, 5).filter((tick) => tick < low + 0.88 * (high - low)) as tick (tick)}
          {@const y = `${(100 * (high - tick)) / (high - low)}%`}
          <line x1="-3" x2="0" y1={y} y2={y} />
          <text x="-5" {y} dy="3.5" text-anchor="end">{rounded(tick)}</text>
        {/each}
        <text x="-4" y="8" text-anchor="end">kHz</text>
      {/if}
    </svg>
  {/if}
</span>

<style>
  .picture {
    position: relative;
    display: block;
    width: 100%;
    height: 100%;
    border-radius: 3px;
    background: var(--silence);
  }
  .loading {
    background: var(--loading);
  }
  canvas,
  svg,
  .failure {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    border-radius: inherit;
  }
  /* The last picture stays for a moment, which keeps scrubbing smooth, but must not pass for the next one. */
  [aria-busy='true'] canvas {
    opacity: 0.15;
    transition: opacity 0.1s 0.15s;
  }
  svg {
    overflow: visible;
    font-weight: 400;
    pointer-events: none;
  }
  .failure {
    align-content: center;
    background: var(--silence);
    color: white;
    font-size: 11px;
    white-space: normal;
  }
</style>
