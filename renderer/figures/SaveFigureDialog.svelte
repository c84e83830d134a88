<script lang="ts" module>
  /** These stay from one figure to the next, since a paper's figures go together. */
  const usual = $state({ format: 'svg' as 'svg' | 'png', dotsPerInch: 300, outlines: false });
</script>

<script lang="ts">
  import Dialog from '../components/Dialog.svelte';
  import NumberField from '../components/NumberField.svelte';
  import Segmented from '../components/Segmented.svelte';
  import { api, read } from '../state/api.js';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { messageOf } from '../state/format.js';
  import { notices } from '../state/notices.svelte.js';
  import { resource } from '../state/resource.svelte.js';
  import { svgFile, type Draw, type PrintSize } from './print.js';

  interface Props {
    title: string;
    draw: Draw;
    size: PrintSize;
    groups?: boolean;
    onclose: () => void;
  }
  const { title, draw, size: start, groups = false, onclose }: Props = $props();

  const FORMATS = [
    ['svg', 'SVG'],
    ['png', 'PNG'],
  ] as const;
  const LIMITS_MM = { min: 30, max: 600, required: true };
  let size = $derived(start);
  let failure = $state<string>();
  const drawn = (): Promise<string> => svgFile(draw, title, size, groups && usual.outlines);
  const preview = resource(drawn);

  async function save(): Promise<void> {
    const stem =
      title
        .toLowerCase()
        .match(/[\p{L}\p{N}]+/gu)
        ?.slice(0, 7)
        .join('-')
        .slice(0, 60) ?? 'figure';
    const [path] = await dialogs.choose({ purpose: 'figure', name: `${stem}.${usual.format}` });
    if (!path) return;
    try {
      const json = { path, svg: await drawn(), dotsPerInch: usual.format === 'png' ? usual.dotsPerInch : undefined };
      notices.tell((await read(api.figures.$post({ json }))).message);
      onclose();
    } catch (error) {
      failure = messageOf(error);
    }
  }
</script>

<Dialog title="Save the figure" width={700} {onclose} onsubmit={save}>
  <div class="preview" aria-busy={preview.loading}>
    {#if preview.value}<img src="data:image/svg+xml,{encodeURIComponent(preview.value)}" alt="Preview: {title}" />{/if}
  </div>
  <div class="row wrap choices">
    <Segmented label="Format" options={FORMATS} bind:value={usual.format} />
    <NumberField
      label="Width (mm)"
      value={size.widthMm}
      {...LIMITS_MM}
      onchange={(widthMm = 85) => (size = { ...size, widthMm })}
    />
    <NumberField
      label="Height (mm)"
      value={size.heightMm}
      {...LIMITS_MM}
      onchange={(heightMm = 70) => (size = { ...size, heightMm })}
    />
    {#if usual.format === 'png'}
      <NumberField
        label="Dots per inch"
        value={usual.dotsPerInch}
        min={50}
        max={1200}
        whole
        required
        onchange={(dots = 300) => (usual.dotsPerInch = dots)}
      />
    {/if}
    {#if groups}<label class="row">
        <input type="checkbox" bind:checked={usual.outlines} />Outline the groups
      </label>{/if}
  </div>
  <p class="hint">One column of a journal is about 85 mm wide, and two are about 175. Lettering stays at 8 points.</p>
  {#if failure ?? preview.failure}<p class="note danger" role="alert">{failure ?? preview.failure}</p>{/if}
  {#snippet actions()}<button class="primary" data-focus>Choose where…</button>{/snippet}
</Dialog>

<style>
  .preview {
    display: grid;
    place-items: center;
    height: min(340px, 42vh);
    border-radius: var(--radius);
    background: var(--hover);
  }
  img {
    max-width: 100%;
    max-height: min(324px, 40vh);
    object-fit: contain;
  }
  .choices {
    --control-width: 60px;
    gap: 8px 16px;
  }
</style>
