<script lang="ts">
  import { ticks } from 'd3-array';
  import { rounded } from '../state/format.js';
  import { toPixels, type Transform } from './scene.js';

  const {
    transform,
    width,
    height,
    titles,
  }: { transform: Transform; width: number; height: number; titles: readonly string[] } = $props();
  const { scaleX, scaleY, shiftX, shiftY } = $derived(transform);
  const text = (tick: number): string => rounded(tick, 7).replace('-', '−');
</script>

<svg class="axis" aria-hidden="true">
  {#each ticks(-shiftX / scaleX, (width - shiftX) / scaleX, width / 110) as tick (tick)}
    {@const [x] = toPixels(transform, tick, 0)}
    <line x1={x} x2={x} y1={height} y2={height + 4} />
    <text {x} y={height + 15} text-anchor="middle">{text(tick)}</text>
  {/each}
  {#each ticks((height - shiftY) / scaleY, -shiftY / scaleY, height / 80) as tick (tick)}
    {@const [, y] = toPixels(transform, 0, tick)}
    <line x1="-4" x2="0" y1={y} y2={y} />
    <text x="-7" y={y + 3.5} text-anchor="end">{text(tick)}</text>
  {/each}
  <line x2={width} y1={height} y2={height} />
  <line y2={height} />
  <text class="title" x={width / 2} y={height + 31} text-anchor="middle">{titles[0]}</text>
  <text class="title" transform="translate(-46 {height / 2}) rotate(-90)" text-anchor="middle">{titles[1]}</text>
</svg>

<style>
  svg {
    position: absolute;
    overflow: visible;
    pointer-events: none;
  }
  .title {
    font-size: 11.5px;
    font-weight: 550;
  }
</style>
