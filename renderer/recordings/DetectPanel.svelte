<script lang="ts">
  import { plural } from '../../src/core/words.js';
  import NumberField from '../components/NumberField.svelte';
  import Segmented from '../components/Segmented.svelte';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { count, rounded } from '../state/format.js';
  import { resource } from '../state/resource.svelte.js';
  import { detection } from './detection.svelte.js';
  import LevelSwitch from './LevelSwitch.svelte';
  import type { Viewport } from './viewport.svelte.js';

  const { recording, view }: { recording: string; view: Viewport } = $props();

  const SETTLE_MILLISECONDS = 120;
  const LONGEST_PREVIEW_SECONDS = 120;
  const FIELDS = [
    { name: 'lowHz', label: 'From (kHz)', scale: 0.001 },
    { name: 'highHz', label: 'To (kHz)', scale: 0.001 },
    { name: 'shortestSeconds', label: 'Shortest (ms)', scale: 1000 },
    { name: 'longestSeconds', label: 'Longest (s)', scale: 1 },
    { name: 'gapSeconds', label: 'Join gaps to (ms)', scale: 1000 },
    { name: 'songGapSeconds', label: 'Song ends after (ms)', scale: 1000 },
    { name: 'rangeDb', label: 'Skip if fainter by (dB)', scale: 1 },
  ] as const;

  const UNITS = [
    ['note', 'Notes'],
    ['whole', 'Songs'],
    ['file', 'Files'],
  ] as const;

  let label = $state('');
  const missing = $derived(app.status.missing.includes(recording));

  /** One preview is worked out at a time, and those overtaken while they wait are never asked for. */
  let lastAsked: Promise<unknown> = Promise.resolve();
  const preview = resource((signal) => {
    if (missing) return undefined;
    const { startSeconds } = view;
    const endSeconds = Math.min(view.endSeconds, startSeconds + LONGEST_PREVIEW_SECONDS);
    const json = { recording, startSeconds, endSeconds, options: { ...detection.options } };
    const settled = new Promise((wake) => setTimeout(wake, SETTLE_MILLISECONDS));
    const asked = Promise.allSettled([settled, lastAsked]).then(() => {
      signal.throwIfAborted();
      return read(api.detection.preview.$post({ json }));
    });
    lastAsked = asked;
    return asked;
  });
  const chosen = $derived(preview.value?.settings);
  const unit = $derived(detection.options.unit ?? chosen?.unit);
  const thresholdDb = $derived(detection.options.thresholdDb ?? chosen?.thresholdDb);

  $effect(() => {
    detection.preview = preview.value;
    return () => (detection.preview = undefined);
  });

  const unmarked = $derived(
    app.project.recordings.length - new Set(app.project.calls.map((call) => call.recording)).size,
  );
  const hasGrown = $derived(!!app.results && unmarked > 0);

  function detect(only?: string, onlyUnmarked = false): Promise<boolean> {
    // Pipit chooses from all the recordings. Its choices are passed on for fewer, so that the result is the preview.
    const options =
      (only === undefined && !onlyUnmarked) || preview.loading ? detection.options : (chosen ?? detection.options);
    return app.perform(() =>
      api.detection.$post({ json: { recording: only, unmarked: onlyUnmarked, options, label } }),
    );
  }
</script>

<div class="stack detect">
  <LevelSwitch />
  <p class="hint">
    Yellow boxes preview the result, and grey ones what will be excluded. Calls already marked stay as they are.
  </p>
  <Segmented
    label="What counts as one call"
    options={UNITS}
    bind:value={() => unit, (value) => (detection.options.unit = value)}
  />
  <label class="stack threshold">
    <span class="row">
      <span class="grow">Above the background</span><b class="figures">
        {thresholdDb === undefined ? '' : `${rounded(thresholdDb)} dB`}
      </b>
    </span>
    <input
      type="range"
      min="1"
      max="50"
      step="0.5"
      value={thresholdDb ?? 10}
      oninput={({ currentTarget }) => (detection.options.thresholdDb = currentTarget.valueAsNumber)}
    />
  </label>
  <details>
    <summary>Band and lengths</summary>
    <div class="stack detect">
      {#each FIELDS as { name, label, scale } (name)}
        <NumberField
          {label}
          {scale}
          min={0}
          placeholder={chosen ? `auto: ${rounded(scale * chosen[name], 3)}` : 'auto'}
          value={detection.options[name]}
          onchange={(value) => (detection.options[name] = value)}
        />
      {/each}
    </div>
  </details>
  <label class="field"><span>Label them</span><input placeholder="none" maxlength="1000" bind:value={label} /></label>
  <div class="row">
    <p class="grow" role="status" aria-busy={preview.loading}>
      {#if preview.loading}Listening…{:else if preview.value}{plural(preview.value.boxes.length, 'call')} in {view.spanSeconds >
        LONGEST_PREVIEW_SECONDS
          ? 'the first 2 minutes shown'
          : 'sight'}{/if}
    </p>
    <button
      class="quiet"
      disabled={Object.values(detection.options).every((value) => value === undefined)}
      onclick={() => (detection.options = {})}
    >
      Reset
    </button>
  </div>
  {#if app.project.deleted?.length}
    <div class="row hint">
      <span class="grow">The {plural(app.project.deleted.length, 'call')} that you deleted will not come back.</span>
      <button class="quiet" onclick={() => app.edit({ kind: 'forget-deleted' })}>Allow them</button>
    </div>
  {/if}
  {#if preview.failure}<p class="note danger" role="alert">{preview.failure}</p>{/if}
  {#if hasGrown}
    <button class="primary" disabled={!!app.job || preview.loading} onclick={() => detect(undefined, true)}>
      Detect in the {plural(unmarked, 'recording')} with no calls
    </button>
  {/if}
  {#if app.project.recordings.length > 1}
    <button class:primary={!hasGrown} disabled={!!app.job} onclick={() => detect()}>
      Detect in all {count(app.project.recordings.length)} recordings
    </button>
  {/if}
  <button class:primary={app.project.recordings.length === 1} disabled={!!app.job} onclick={() => detect(recording)}>
    Detect in this recording
  </button>
</div>

<style>
  .detect {
    --control-width: 92px;
    gap: 8px;
  }
  .threshold {
    gap: 4px;
  }
  b {
    font-weight: 570;
  }
</style>
