<!-- How the spectrogram is drawn. -->
<script lang="ts">
  import SlidersHorizontal from '@lucide/svelte/icons/sliders-horizontal';
  import NumberField from '../components/NumberField.svelte';
  import { kilohertz } from '../state/format.js';
  import { preferences } from '../state/preferences.svelte.js';
  import type { Viewport } from './viewport.svelte.js';

  const { view }: { view: Viewport } = $props();

  const WINDOWS = [64, 128, 256, 512, 1024, 2048, 4096];
  const BOUNDS = [
    ['lowHz', 'Lowest (kHz)'],
    ['highHz', 'Highest (kHz)'],
  ] as const;

  const id = $props.id();
  let opener: HTMLButtonElement;

  function place({ currentTarget }: { currentTarget: HTMLElement }): void {
    const { right, bottom } = opener.getBoundingClientRect();
    Object.assign(currentTarget.style, { right: `${innerWidth - right}px`, top: `${bottom + 4}px` });
  }
</script>

<button class="quiet" popovertarget={id} bind:this={opener}><SlidersHorizontal />Display</button>
<div {id} class="floating" popover="auto" role="group" aria-label="Display" onbeforetoggle={place}>
  <div class="stack">
    {#each BOUNDS as [bound, label] (bound)}
      <NumberField
        {label}
        scale={0.001}
        min={0}
        placeholder={kilohertz(view[bound])}
        value={view.scale[bound]}
        onchange={(hertz) => view.rescale({ [bound]: hertz || undefined })}
      />
    {/each}
    <label class="field" title="Short windows show timing, and long ones pitch">
      <span>Window (samples)</span>
      <select bind:value={() => view.windowSamples, (windowSamples) => view.rescale({ windowSamples })}>
        {#each WINDOWS as samples (samples)}<option value={samples}>{samples}</option>{/each}
      </select>
    </label>
    <label class="field">
      <span>Contrast</span>
      <input
        type="range"
        min="-30"
        max="30"
        bind:value={() => preferences.current.contrastDb ?? 0, (contrastDb) => preferences.set({ contrastDb })}
      />
    </label>
    <label class="row">
      <input
        type="checkbox"
        bind:checked={() => preferences.current.greyscale ?? false, (greyscale) => preferences.set({ greyscale })}
      />Greyscale
    </label>
  </div>
</div>

<style>
  .stack {
    width: 264px;
    padding: 8px;
  }
</style>
