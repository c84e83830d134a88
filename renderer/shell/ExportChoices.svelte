<!-- For the export dialog: what to write, and how large each will be. -->
<script lang="ts">
  import type { Output } from '../../src/export/outputs.js';
  import { api, read } from '../state/api.js';
  import { fileSize } from '../state/format.js';
  import { resource } from '../state/resource.svelte.js';

  let { write = $bindable(), callIds }: { write: Output[]; callIds?: string[] } = $props();

  const CHOICES: Record<Output, readonly [title: string, holds: string]> = {
    report: ['Report', 'results, methods, figures and contact sheets'],
    tables: ['Tables', 'measurements and tests, for R or a spreadsheet'],
    original: ['Original calls', 'a WAV of each'],
    denoised: ['Denoised calls', 'a WAV of each'],
    synthetic: ['Synthetic calls', 'a marked WAV of each, and their table'],
    spectrograms: ['Spectrograms', 'as numbers, for Python'],
  };
  const outputs = Object.keys(CHOICES) as Output[];

  const sizes = resource(() => read(api.export.size.$post({ json: { write: [...write], callIds } })));
  const total = $derived(write.reduce((bytes, output) => bytes + (sizes.value?.[output] ?? 0), 0));
</script>

<fieldset class="stack">
  <legend>Write</legend>
  {#each outputs as output (output)}
    <label class="row">
      <input type="checkbox" value={output} bind:group={write} />
      <span class="grow">{CHOICES[output][0]} <span class="hint">{CHOICES[output][1]}</span></span>
      {#if sizes.value}<span class="figures size" class:muted={!write.includes(output)}>
          {fileSize(sizes.value[output])}
        </span>{/if}
    </label>
  {/each}
  <p class="size" role="status">
    {#if write.length === 0}Choose something to write.{:else if sizes.value}<b>About {fileSize(total)} in all</b>{/if}
  </p>
</fieldset>

<style>
  fieldset {
    gap: 6px;
  }
  .size {
    text-align: right;
    white-space: nowrap;
  }
</style>
