<!-- A button that saves a figure for print, as SVG or PNG, at the size that the user chooses. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { Draw } from './print.js';
  import SaveFigureDialog from './SaveFigureDialog.svelte';

  interface Props {
    title: string;
    draw: Draw;
    /** The size to start from. Default: one column of a journal. */
    widthMm?: number;
    heightMm?: number;
    /** Whether it has groups that can be outlined. */
    groups?: boolean;
  }
  const { widthMm = 85, heightMm = 70, ...figure }: Props = $props();
  let open = $state(false);
</script>

<button
  type="button"
  class="icon"
  aria-label="Save figure: {figure.title}"
  title="Save as SVG or PNG"
  onclick={() => (open = true)}
>
  <Download size={15} />
</button>
{#if open}<SaveFigureDialog {...figure} size={{ widthMm, heightMm }} onclose={() => (open = false)} />{/if}
