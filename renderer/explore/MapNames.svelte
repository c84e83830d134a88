<!-- Writes each name above the middle of its calls, since many colours cannot be told apart. -->
<script lang="ts">
  import { median, quantile } from 'd3-array';
  import { groupBy } from '../../src/core/group.js';
  import type { Layer } from './explore.svelte.js';
  import type { Scene } from './scene.js';

  const { scene, layer, names }: { scene: Scene; layer: Layer; names: readonly string[] } = $props();

  const MOST_NAMES = 60;
  const [LETTER_PIXELS, LINE_PIXELS] = [8, 13];
  const shortened = (name: string): string => (name.length > 24 ? `${name.slice(0, 23)}…` : name);

  const placed = $derived.by(() => {
    const calls: { name: string; x: number; y: number }[] = [];
    scene.forEach(layer, (x, y, call) => names[call] && calls.push({ name: names[call], x, y }));
    const groups = [...groupBy(calls, ({ name }) => name)]
      .sort((a, b) => b[1].length - a[1].length)
      .slice(0, MOST_NAMES);
    return groups.map(([name, own]) => {
      const [x, y] = [median(own, (call) => call.x) ?? 0, median(own, (call) => call.y) ?? 0];
      // A name's calls may lie in several clusters, and it belongs with one of them.
      const away = (call: { x: number; y: number }, from = { x, y }): number =>
        Math.hypot(call.x - from.x, call.y - from.y);
      const middle = own.reduce((best, call) => (away(call) < away(best) ? call : best));
      return {
        name,
        x: middle.x,
        y:
          (quantile(
            own.filter((call) => away(call, middle) < 90),
            0,
            (call) => call.y,
          ) ?? y) - 9,
      };
    });
  });
  /** Where two would overlap, the one with more calls is written. Zooming in brings out the other. */
  const legible = $derived(
    placed.reduce<typeof placed>((kept, own) => {
      const overlaps = ({ name, x, y }: typeof own): boolean =>
        Math.abs(y - own.y) < LINE_PIXELS &&
        2 * Math.abs(x - own.x) < LETTER_PIXELS * (shortened(name).length + shortened(own.name).length);
      return kept.some(overlaps) ? kept : [...kept, own];
    }, []),
  );
</script>

<svg aria-hidden="true">
  {#each placed.length > 1 ? legible : [] as { name, x, y } (name)}<text {x} {y}>
      {shortened(name)}
    </text>{/each}
</svg>

<style>
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    pointer-events: none;
  }
  text {
    fill: var(--text);
    stroke: var(--surface);
    stroke-width: 3.5;
    font-size: 12px;
    font-weight: 620;
    paint-order: stroke;
    text-anchor: middle;
  }
</style>
