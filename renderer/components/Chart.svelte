<!-- An Observable Plot chart that fills its width. `label` says in words what it shows. -->
<script lang="ts">
  import { plot, type PlotOptions } from '@observablehq/plot';

  const { label, options }: { label: string; options: PlotOptions } = $props();
  let width = $state(0);

  function draw(container: HTMLElement): void {
    if (width === 0) return;
    const style = { background: 'none', fontFamily: 'inherit', fontSize: '11px', overflow: 'visible' };
    const chart = plot({ width, height: 170, style, ...options });
    // Plot labels groups that have no role, which assistive technology does not allow.
    for (const part of chart.querySelectorAll('[aria-label]')) part.removeAttribute('aria-label');
    container.replaceChildren(chart);
  }
</script>

<div class="muted" role="img" aria-label={label} bind:clientWidth={width}><div {@attach draw}></div></div>
