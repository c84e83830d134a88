<!-- An Observable Plot chart that fills its width, and can be saved. `label` says in words what it shows. -->
<script lang="ts">
  import { plot, type Markish, type PlotOptions } from '@observablehq/plot';
  import type { Canvas } from '../../src/statistics/charts/charts.js';
  import { PIXELS_PER_MM } from '../figures/print.js';
  import SaveFigure from '../figures/SaveFigure.svelte';

  interface Props {
    label: string;
    /** A function, where the chart depends on its size or can outline its groups. */
    options: PlotOptions | ((canvas: Canvas) => PlotOptions);
    groups?: boolean;
    /** Marks that belong to the page, and are left out of a saved figure. */
    overlay?: Markish;
  }
  const { label, options, groups, overlay }: Props = $props();

  const [LOW, HIGH] = [170, 300];
  let width = $state(0);
  const optionsFor = (canvas: Canvas): PlotOptions => (typeof options === 'function' ? options(canvas) : options);
  const shown = $derived({ height: LOW, ...optionsFor({ width, height: HIGH }) });
  /** Long names beside a chart leave too little of one column. */
  const isWide = $derived((shown.marginLeft ?? 0) + (shown.marginRight ?? 0) > 130);

  function draw(container: HTMLElement): void {
    if (width === 0) return;
    const style = { background: 'none', fontFamily: 'inherit', fontSize: '11px', overflow: 'visible' };
    const chart = plot({ width, style, ...shown, marks: [shown.marks, overlay] });
    // Plot labels groups that have no role, which assistive technology does not allow.
    for (const part of chart.querySelectorAll('[aria-label]')) part.removeAttribute('aria-label');
    container.replaceChildren(chart);
  }
</script>

<div class="chart">
  <div class="muted" role="img" aria-label={label} bind:clientWidth={width}><div {@attach draw}></div></div>
  <div class="save">
    <SaveFigure
      title={label}
      draw={optionsFor}
      {groups}
      widthMm={isWide ? 120 : 85}
      heightMm={Math.round(shown.height / PIXELS_PER_MM)}
    />
  </div>
</div>

<style>
  .chart {
    position: relative;
  }
  .save {
    position: absolute;
    right: -8px;
    bottom: -10px;
  }
</style>
