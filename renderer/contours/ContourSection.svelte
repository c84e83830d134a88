<!-- For a call's panel: its pitch contour, and what is measured of it. -->
<script lang="ts">
  import Expand from '@lucide/svelte/icons/maximize-2';
  import Dialog from '../components/Dialog.svelte';
  import { transport } from '../sound/transport.svelte.js';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { kilohertz, percent, rounded } from '../state/format.js';
  import { resource } from '../state/resource.svelte.js';
  import { resultId, shownReal } from '../state/shown-calls.js';
  import ContourEditor from './ContourEditor.svelte';

  const { index }: { index: number } = $props();

  const HEIGHT = 130;

  let enlarged = $state(false);
  const revision = $derived(`${app.resultsRevision} ${app.status.projectRevision}`);
  const loaded = resource(async (signal) => {
    const [asked] = [index, revision];
    return {
      index: asked,
      view: await read(api.contours.$get({ query: { index: String(asked) } }, { init: { signal } })),
    };
  });
  const view = $derived(loaded.value?.index === index ? loaded.value.view : undefined);
  const measured = $derived(view?.measurements);

  // In the larger picture, Space plays the call that it shows, whatever was heard last.
  $effect(() => {
    if (!enlarged) return;
    transport.offer = { next: () => shownReal(index, 'original') };
    return () => (transport.offer = undefined);
  });
</script>

<section class="stack" aria-label="Pitch contour" aria-busy={loaded.loading}>
  <div class="row">
    <h3 class="grow">Pitch contour</h3>
    {#if view?.corrected}<span class="tag">Corrected</span>{:else if view}<span
        class={view.confidence < 0.5 ? 'tag warning' : 'hint'}
        title="How much of the call's sound the line explains, and how surely"
      >
        Confidence {percent(view.confidence)}
      </span>{/if}
    <button
      class="icon"
      aria-label="Correct the contour in a larger picture"
      title="Correct it in a larger picture"
      onclick={() => (enlarged = true)}
    >
      <Expand />
    </button>
  </div>
  {#if loaded.failure}
    <p class="note danger">{loaded.failure}</p>
  {:else if view}
    {#key index}<ContourEditor {index} {view} height={HEIGHT} />{/key}
    <p class="hint figures">
      {#if measured}
        From {kilohertz(measured.contour_start_hz)} to {kilohertz(measured.contour_end_hz)} kHz, mean
        {kilohertz(measured.contour_mean_hz)}. Inflections: {measured.inflections}{measured.modulation_rate_hz > 0
          ? `, at ${rounded(measured.modulation_rate_hz)} Hz`
          : ''}.
      {:else}
        No pitch {view.corrected ? 'is drawn' : 'could be trusted here'}. If you see one, drag to draw it.
      {/if}
    </p>
  {:else}
    <div style:height="{HEIGHT + 72}px"></div>
  {/if}
</section>

{#if enlarged && view}
  <Dialog title="Pitch contour of {resultId(index)}" width={1120} workspace onclose={() => (enlarged = false)}>
    <ContourEditor {index} {view} height={400} />
  </Dialog>
{/if}

<style>
  section {
    gap: 7px;
    margin-top: 4px;
  }
  .icon {
    margin-block: -5px;
  }
</style>
