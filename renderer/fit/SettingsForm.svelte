<script lang="ts">
  import { SETTING_LIMITS } from '../../src/analysis/settings.js';
  import type { AnalysisSettings } from '../../src/api/views.js';
  import NumberField from '../components/NumberField.svelte';
  import DistanceField from '../contours/DistanceField.svelte';
  import { app } from '../state/app.svelte.js';
  import { count, labelText, rounded } from '../state/format.js';
  import { notices } from '../state/notices.svelte.js';
  import { ADVANCED, BASIC, chosenValues, GRID, parseRounds, type Field } from './fields.js';

  const { settings, labels } = $derived(app.project);
  const chosen = $derived(app.results && chosenValues(app.results));
  const rounds = $derived(
    settings.gp?.map(({ amplitude, rho, noiseVariance }) => `${amplitude}, ${rho}, ${noiseVariance}`).join('\n') ?? '',
  );

  function set(change: AnalysisSettings): Promise<boolean> {
    return app.edit(() => {
      const { gp, ...rest } = { ...app.project.settings, ...change };
      return { kind: 'settings', settings: { ...rest, gp: gp && [...gp] } };
    });
  }

  function setRounds(text: string): void {
    const gp = parseRounds(text);
    if (gp) void set({ gp: gp.length > 0 ? gp : undefined });
    else notices.fail('Give three numbers above 0 on each line: A, ρ and σ², as in 0.05, 1, 0.0015.');
  }

  /** What Pipit chose last time, unless that run had the value given. */
  function placeholder({ name, scale = 1, fallback }: Field): string {
    const value = app.results?.settings[name] === undefined ? chosen?.[name] : undefined;
    return fallback ?? (value === undefined ? 'auto' : `auto: ${rounded(value * scale)}`);
  }

  function toggleLabel(label: string, box: HTMLInputElement): void {
    void app.edit(() => {
      const current = app.project.labels.length > 0 ? app.project.labels : app.labels.map(([each]) => each);
      const next = current.includes(label) ? current.filter((other) => other !== label) : [...current, label];
      // Unticking the last one goes back to all, this one included.
      if (next.length === 0) box.checked = true;
      return { kind: 'choose-labels', labels: next.length === app.labels.length ? [] : next };
    });
  }
</script>

{#snippet fields(list: readonly Field[])}
  {#each list as field (field.name)}
    <NumberField
      label={field.label}
      scale={field.scale}
      whole={'whole' in SETTING_LIMITS[field.name]}
      placeholder={placeholder(field)}
      value={settings[field.name]}
      onchange={(value) => set({ [field.name]: value })}
    />
  {/each}
{/snippet}

<div class="stack form">
  <div class="row">
    <h2 class="grow">Settings</h2>
    <button
      class="quiet muted"
      disabled={Object.keys(settings).length === 0}
      onclick={() => app.edit({ kind: 'settings', settings: {} })}
    >
      Reset all
    </button>
  </div>
  <p class="hint">Pipit chooses whatever you leave empty.</p>
  {#if app.labels.length > 1}
    <fieldset>
      <legend>Calls to analyse</legend>
      <div class="labels">
        {#each app.labels.slice(0, 200) as [label, calls] (label)}
          {@const ticked = labels.length === 0 || labels.includes(label)}
          <label class="row">
            <input
              type="checkbox"
              checked={ticked}
              onchange={({ currentTarget }) => toggleLabel(label, currentTarget)}
            />
            <span class="clip">{labelText(label)}</span><span class="hint">{count(calls)}</span>
          </label>
        {/each}
      </div>
    </fieldset>
  {/if}
  <DistanceField value={settings.distance} onchange={(distance) => set({ distance })} />
  {@render fields(BASIC)}
  <label class="row">
    <input
      type="checkbox"
      checked={settings.prior ?? true}
      onchange={({ currentTarget }) => set({ prior: currentTarget.checked ? undefined : false })}
    />Let similar calls guide denoising
  </label>
  <hr />
  <fieldset class="stack"><legend>Spectrograms</legend>{@render fields(GRID)}</fieldset>
  <hr />
  <details>
    <summary>Advanced</summary>
    <div class="stack">
      <label class="field">
        <span>Method</span>
        <select
          value={settings.method ?? 'auto'}
          onchange={({ currentTarget }) => set({ method: currentTarget.value === 'paper' ? 'paper' : undefined })}
        >
          <option value="auto">Pipit's</option>
          <option value="paper">As published</option>
        </select>
      </label>
      <label class="field">
        <span>Read the dimension</span>
        <select
          bind:value={() => settings.dimFrom ?? 'auto', (from) => set({ dimFrom: from === 'auto' ? undefined : from })}
        >
          <option value="auto">auto</option>
          <option value="direct">Directly</option>
          <option value="diffusion">By diffusion</option>
        </select>
      </label>
      {@render fields(ADVANCED)}
      <label class="stack">
        Fix A, ρ, σ² (a line for each round)<textarea
          rows="2"
          placeholder="auto"
          value={rounds}
          onchange={({ currentTarget }) => setRounds(currentTarget.value)}></textarea>
      </label>
    </div>
  </details>
</div>

<style>
  .form {
    --control-width: 104px;
  }
  .labels {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(110px, 1fr));
    gap: 0 10px;
    max-height: 120px;
    overflow: auto;
  }
  .labels label {
    gap: 6px;
    height: 24px;
  }
  details .stack {
    margin-top: 10px;
  }
  details label.stack {
    gap: 4px;
    margin: 0;
  }
  textarea {
    padding: 5px 8px;
    resize: vertical;
  }
</style>
