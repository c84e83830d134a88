<!-- Spectrograms in place of dots: as many as fit without hiding each other. Zooming in brings more. -->
<script lang="ts">
  import Spectrogram from '../components/Spectrogram.svelte';
  import { shownReal } from '../state/shown-calls.js';
  import type { Scene } from './scene.js';

  interface Props {
    scene: Scene;
    layer: 'original' | 'denoised';
    colours: Uint32Array;
    width: number;
    height: number;
  }
  const { scene, layer, colours, width, height }: Props = $props();

  const [WIDTH, HEIGHT, MOST] = [48, 38, 180];
  const tiles = $derived.by(() => {
    const chosen: { call: number; x: number; y: number }[] = [];
    scene.forEach(layer, (x, y, call) => {
      const inSight = x > 0 && x < width && y > 0 && y < height;
      const isFree = (): boolean =>
        chosen.every((other) => Math.abs(other.x - x) > WIDTH || Math.abs(other.y - y) > HEIGHT);
      if (inSight && chosen.length < MOST && isFree()) chosen.push({ call, x, y });
    });
    return chosen;
  });
</script>

<div role="img" aria-label="Spectrograms of the calls">
  {#each tiles as { call, x, y } (call)}
    <span
      style:width="{WIDTH}px"
      style:height="{HEIGHT}px"
      style:translate="{x - WIDTH / 2}px {y - HEIGHT / 2}px"
      style:border-color="#{colours[call].toString(16).padStart(6, '0')}"
    >
      <Spectrogram url={shownReal(call, layer).spectrogramUrl} />
    </span>
  {/each}
</div>

<style>
  div {
    position: absolute;
    inset: 0;
    overflow: hidden;
    pointer-events: none;
  }
  span {
    position: absolute;
    border: 2px solid;
    border-radius: 5px;
  }
</style>
