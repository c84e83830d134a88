<!-- One analysed call: its three versions, the real calls most like it, and its synthetic neighbours. -->
<script lang="ts">
  import Expand from '@lucide/svelte/icons/maximize-2';
  import CallTile from '../components/CallTile.svelte';
  import ColourBar from '../components/ColourBar.svelte';
  import Dialog from '../components/Dialog.svelte';
  import ExcludeButton from '../components/ExcludeButton.svelte';
  import LabelField from '../components/LabelField.svelte';
  import Name from '../components/Name.svelte';
  import ContourSection from '../contours/ContourSection.svelte';
  import StimuliButton from '../listen/StimuliButton.svelte';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { percent, rounded } from '../state/format.js';
  import { resource } from '../state/resource.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import { shownReal, shownSynthetic, triedThoroughness } from '../state/shown-calls.js';
  import type { Row } from './colouring.js';
  import DenoisingTags from './DenoisingTags.svelte';
  import { explore } from './explore.svelte.js';
  import { pickMarker } from './picking.js';
  import Versions from './Versions.svelte';

  const { index, row }: { index: number; row: Row } = $props();

  const type = $derived(app.results?.types[row.result.type]);
  /** A song is read best from wide pictures, one above the other. */
  const isLong = $derived(!!type && type.grid.frames > 2.5 * type.grid.bins);
  let enlarged = $state(false);

  const { result, call } = $derived(row);
  const version = $derived(type?.version.replace('-planned', ''));
  const query = $derived((void version, { index: String(index) }));
  const thoroughness = $derived(triedThoroughness().thoroughness);
  const denoised = resource((signal) =>
    read(api.results.ready.$get({ query: { ...query, thoroughness, stage: 'denoised' } }, { init: { signal } })),
  );
  const detail = resource(() => (void app.modelsRevision, read(api.results.call.$get({ query }))));
  // Asking puts this call's type ahead of the others.
  const finished = resource(async (signal) => {
    await api.results.ready.$get({ query: { ...query, stage: 'synthetic' } }, { init: { signal } });
    await app.refresh();
  });
  const uncertainties = $derived(
    app.results?.calls.flatMap(({ uncertainty }) => uncertainty ?? []).sort((a, b) => a - b) ?? [],
  );
  const isDenoised = $derived(result.removedFraction !== undefined || (!denoised.loading && !denoised.failure));
  const facts = $derived(
    (result.removedFraction === undefined || thoroughness) && isDenoised ? denoised.value : result,
  );

  function showInRecording(): void {
    selection.reveal(result.id);
    selection.view = 'recordings';
  }
</script>

<div class="stack">
  <div class="row">
    <h2 class="grow"><Name text={result.id} /></h2>
    {#if type?.name === ''}<span class="tag warning" title="It fits no type, so it was denoised by itself">
        Unsorted
      </span>
    {:else if result.outlier}<span class="tag warning" title="Too unlike the others to be denoised from them">
        Outlier
      </span>{/if}
    {#if result.clipped}<span class="tag warning" title="Its peaks are cut off, which adds harmonics">
        Clipped
      </span>{/if}
    {#if result.damaged}<span class="tag warning" title="Part of its sound is lost from the file">Damaged</span>{/if}
    <DenoisingTags overlapped={facts?.overlapped} unusual={facts?.unusual} />
    {#if call?.excluded}<span class="tag">Excluded</span>{/if}
    {#if type?.name && type.name !== selection.type && type.size < (app.results?.calls.length ?? 0)}
      <button class="quiet own" title="Open this type's own map and axes" onclick={() => explore.showType(type.name)}>
        <span class="clip">Map of {type.name}</span>
      </button>
    {/if}
    <button class="icon" aria-label="Enlarge" title="Enlarge the spectrograms" onclick={() => (enlarged = true)}>
      <Expand />
    </button>
  </div>
  <div class="row wrap actions">
    <button onclick={showInRecording}>Show in recording</button>
    <button onclick={() => explore.startMorph(index)}>Morph from here</button>
    <StimuliButton />
    <ExcludeButton />
  </div>

  <Versions {index} {isDenoised} height={112} columns={3} />
  <div class="row wrap hint figures measures">
    {#if facts?.uncertainty}<span
        title="How surely the call is placed among those of its type; 0.1 is about 1% in pitch. The median of all calls is {rounded(
          uncertainties[uncertainties.length >> 1],
          2,
        )}."
      >
        Uncertainty <b>{rounded(facts.uncertainty, 2)}</b>
      </span>{/if}
    {#if facts?.removedFraction !== undefined}<span title="The share of the clip's energy that denoising took out">
        Removed <b>{percent(facts.removedFraction)}</b>
      </span>{/if}
    {#if facts?.borrowedFraction !== undefined}<span title="The share of the denoised call that similar calls supplied">
        Borrowed <b>{percent(facts.borrowedFraction)}</b>
      </span>{/if}
    {#if result.snrDb !== undefined}<span title="Signal-to-noise ratio: the call against its background">
        SNR <b>{result.snrDb.toFixed(0)} dB</b>
      </span>{/if}
    <div class="scale"><ColourBar /></div>
  </div>

  <section class="stack" aria-label="Similar real calls" aria-busy={detail.loading}>
    <h3>Most similar real calls</h3>
    <div class="tiles similar">
      {#each detail.value?.similar ?? [] as { index: other }, place (place)}
        <CallTile
          shown={shownReal(other, 'original')}
          height={54}
          onpick={() => pickMarker({ layer: 'original', index: other, call: other })}
        />
      {/each}
    </div>
  </section>

  <section class="stack" aria-label="Synthetic neighbours" aria-busy={detail.loading}>
    <div class="row">
      <h3 class="grow">Synthetic neighbours</h3>
      <span class="hint">Made by Pipit, never recorded</span>
    </div>
    <div class="tiles">
      {#each detail.value?.synthetic.slice(0, 50) ?? [] as { index: other, id }, place (place)}
        <CallTile shown={shownSynthetic(other, id)} height={68} />
      {/each}
    </div>
    {#if detail.value?.synthetic.length === 0}<p class="muted">
        {finished.loading
          ? 'They are being made…'
          : type?.name === ''
            ? 'None are made around a call that fits no type.'
            : 'None were made around this call. Their number is in Settings, and a type needs five calls.'}
      </p>{/if}
    {#if detail.failure ?? denoised.failure}<p class="note danger">{detail.failure ?? denoised.failure}</p>{/if}
  </section>

  <ContourSection {index} />

  <section class="stack" aria-label="Details">
    <h3>Details</h3>
    <div style:--control-width="60%"><LabelField /></div>
    <dl class="facts">
      <dt>Recording</dt>
      <dd>{call?.recording}</dd>
      <dt>Time</dt>
      <dd>{call?.startSeconds.toFixed(3)} to {call?.endSeconds.toFixed(3)} s</dd>
      {#each Object.entries(call?.covariates ?? {}) as [name, value] (name)}
        <dt>{name}</dt>
        <dd>{value}</dd>
      {/each}
    </dl>
  </section>
</div>

{#if enlarged}
  <Dialog title={result.id} width={1120} workspace onclose={() => (enlarged = false)}>
    <Versions {index} {isDenoised} height={isLong ? 128 : 380} columns={isLong ? 1 : 3} />
    <ColourBar />
  </Dialog>
{/if}

<style>
  .icon,
  .own {
    margin-block: -3px;
  }
  .own {
    max-width: 160px;
  }
  .actions {
    gap: 4px;
  }
  .actions :global(button) {
    padding-inline: 7px;
  }
  section {
    gap: 7px;
    margin-top: 4px;
  }
  .tiles {
    display: grid;
    grid-template-columns: repeat(var(--columns, 5), minmax(0, 1fr));
    gap: 8px;
  }
  .similar {
    --columns: 6;
    min-height: 54px;
  }
  .measures {
    gap: 4px 9px;
    white-space: nowrap;
  }
  .scale {
    margin-left: auto;
  }
  .measures [title] {
    cursor: help;
  }
  b {
    color: var(--text);
    font-weight: 570;
  }
  .facts {
    grid-template-columns: calc(40% - 14px) minmax(0, 1fr);
  }
</style>
