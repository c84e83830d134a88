<!-- What is drawn over the markers: the morph's path, the picked call, the marker under the pointer, and the lasso. -->
<script lang="ts">
  import { explore } from './explore.svelte.js';
  import { SHAPES } from './markers.js';
  import { toPixels, type Marker, type Point, type Scene } from './scene.js';

  interface Props {
    scene: Scene;
    axes: readonly number[];
    picked?: number;
    hovered?: Marker;
    lasso: readonly Point[];
  }
  const { scene, axes, picked, hovered, lasso }: Props = $props();

  const steps = $derived(
    explore.path?.places.map(({ [explore.space]: place }) =>
      toPixels(scene.transform, place[axes[0]] ?? 0, place[axes[1]] ?? 0),
    ) ?? [],
  );
  const realLayers = $derived(scene.layers.filter((layer) => layer !== 'synthetic'));
  const ends = $derived([explore.morph?.from, explore.morph?.to].filter((end) => end !== undefined));
  const neighbours = $derived.by(() => {
    const places: Point[] = [];
    if (picked !== undefined && scene.layers.includes('synthetic'))
      scene.forEach('synthetic', (x, y, _, call) => call === picked && places.push([x, y]));
    return places;
  });

  const isGuess = (step: number): boolean =>
    explore.path?.gaps.some(
      ({ from, to }) => (step + 1) / (steps.length - 1) > from && step / (steps.length - 1) < to,
    ) ?? false;
</script>

<svg aria-hidden="true">
  {#each neighbours as place, index (index)}<path
      class="synthetic"
      d={SHAPES.synthetic.path}
      transform="translate({place}) scale(1.3)"
    />{/each}
  {#if steps.length > 0}
    <g class="path">
      <polyline class="casing" points={steps.join(' ')} />
      {#each steps.slice(1) as next, step (step)}<polyline
          class:guess={isGuess(step)}
          points="{steps[step]} {next}"
        />{/each}
      <path
        d={SHAPES.synthetic.path}
        transform="translate({steps[Math.round(explore.position * (steps.length - 1))]}) scale(2.4)"
      />
    </g>
  {/if}
  {#each ends as end, index (end)}
    {@const place = scene.place(realLayers[0] ?? 'denoised', end)}
    {#if steps.length > 0}<polyline class="link" points="{place} {steps.at(-index)}" />{/if}
    <text x={place[0] + 10} y={place[1] - 9}>{'AB'[index]}</text>
  {/each}
  {#if picked !== undefined && !Number.isNaN(scene.place('original', picked)[0])}
    {@const places = realLayers.map((layer) => scene.place(layer, picked))}
    <polyline class="link" points={places.join(' ')} />
    {#each places as [cx, cy], index (index)}<circle class="picked" {cx} {cy} r="8.5" />{/each}
  {/if}
  {#if hovered}
    {@const [cx, cy] = scene.place(hovered.layer, hovered.index)}
    <circle {cx} {cy} r="8" />
  {/if}
  {#if lasso.length > 1}<polygon points={lasso.join(' ')} />{/if}
</svg>

<style>
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    fill: none;
    stroke: var(--text);
    stroke-linecap: round;
    stroke-linejoin: round;
    pointer-events: none;
  }
  .picked {
    stroke-width: 2;
  }
  .synthetic {
    stroke: var(--synthetic);
  }
  .link {
    stroke-dasharray: 2 3;
  }
  .path {
    stroke: var(--synthetic);
    stroke-width: 2.5;
  }
  .casing {
    stroke: var(--surface);
    stroke-width: 6;
  }
  .guess {
    stroke-dasharray: 1 6;
  }
  .path path {
    fill: var(--synthetic);
    stroke: var(--surface);
    stroke-width: 0.7;
  }
  text {
    fill: var(--text);
    stroke: var(--surface);
    stroke-width: 4;
    font-weight: 700;
    paint-order: stroke;
  }
  polygon {
    fill: var(--accent);
    fill-opacity: 0.1;
    stroke: var(--accent);
    stroke-dasharray: 5 4;
    stroke-width: 1.5;
  }
</style>
