<script lang="ts">
  import { plural } from '../../src/core/words.js';
  import { DEFAULT_PRESENTATION, PERCENT_LIMIT, STIMULUS_LIMITS } from '../../src/export/stimuli/options.js';
  import Dialog from '../components/Dialog.svelte';
  import SyntheticBadge from '../components/SyntheticBadge.svelte';
  import { explore } from '../explore/explore.svelte.js';
  import { api } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import { resultId } from '../state/shown-calls.js';

  const analysed = new Set(app.results?.calls.map((call) => call.id));
  const ids = selection.ids.filter((id) => analysed.has(id));
  const { morph } = explore;
  const ends = morph?.to === undefined ? undefined : { from: resultId(morph.from), to: resultId(morph.to) };

  let source = $state(ends ? 'morph' : 'calls');
  const form = $state({ ...DEFAULT_PRESENTATION, around: 0, steps: 7, controls: true, pitch: '', duration: '' });
  let rampMilliseconds = $state(1000 * DEFAULT_PRESENTATION.rampSeconds);

  const percentsIn = (text: string): number[] => (text.replaceAll('−', '-').match(/[^\s,;%]+/g) ?? []).map(Number);

  function checkPercents({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const { least, most } = PERCENT_LIMIT;
    const fits = percentsIn(input.value).every((percent) => percent >= least && percent <= most);
    input.setCustomValidity(fits ? '' : `Give numbers from ${least} to ${most}, with commas between them.`);
  }

  const close = (): void => (dialogs.open = undefined);

  async function submit(): Promise<void> {
    const { around, steps, pitch, duration, ...rest } = form;
    const chosen =
      ends && source === 'morph'
        ? { path: { ...ends, steps, acrossParts: true } }
        : { ids, around, pitchPercents: percentsIn(pitch), durationPercents: percentsIn(duration) };
    const options = { ...rest, ...chosen, rampSeconds: rampMilliseconds / 1000 };
    const [folder] = await dialogs.choose({ purpose: 'export' });
    if (!folder) return;
    close();
    await app.perform(() => api.export.stimuli.$post({ json: { folder, ...options } }));
  }
</script>

{#snippet number(label: string, name: keyof typeof STIMULUS_LIMITS)}
  {@const limit = STIMULUS_LIMITS[name]}
  <label class="field">
    <span>{label}</span>
    <input
      type="number"
      required
      min={limit.least}
      max={limit.most}
      step={'whole' in limit ? 1 : 'any'}
      bind:value={form[name]}
    />
  </label>
{/snippet}

{#snippet percents(label: string, name: 'pitch' | 'duration')}
  <label class="field">
    <span>{label}</span>
    <input type="text" placeholder="such as -10, 10" oninput={checkPercents} bind:value={form[name]} />
  </label>
{/snippet}

{#snippet choose()}<button class="primary" data-focus>Choose a folder…</button>{/snippet}

<Dialog
  title="Stimuli for playback"
  width={500}
  onclose={close}
  onsubmit={submit}
  actions={ends || ids.length > 0 ? choose : undefined}
>
  {#if !ends && ids.length === 0}
    <p>First select some calls in Explore, or open a morph between two.</p>
  {:else}
    <fieldset class="stack">
      <legend>Make them from</legend>
      {#if ids.length > 0}
        <label class="row">
          <input type="radio" value="calls" bind:group={source} />The {plural(ids.length, 'selected call')}
        </label>
      {/if}
      {#if ends}<label class="row"><input type="radio" value="morph" bind:group={source} />The open morph</label>{/if}
      {#if source === 'morph'}
        <label class="field">
          <span>Steps, with both ends</span>
          <input type="number" required min="2" max="1000" bind:value={form.steps} />
        </label>
      {:else}
        {@render percents('Change the pitch by (%)', 'pitch')}
        {@render percents('Change the duration by (%)', 'duration')}
        {@render number('Synthetic calls around each', 'around')}
      {/if}
      <label class="row">
        <input type="checkbox" bind:checked={form.controls} />Add controls: the real calls, put through the same decoder
      </label>
    </fieldset>
    <fieldset class="stack">
      <legend>Playback</legend>
      {@render number('Level of every call (dB RMS)', 'levelDb')}
      <label class="field">
        <span>Ramp at each end (ms)</span>
        <input
          type="number"
          required
          min="0"
          max={1000 * STIMULUS_LIMITS.rampSeconds.most}
          step="any"
          bind:value={rampMilliseconds}
        />
      </label>
      {@render number('Silence after each call (s)', 'spacingSeconds')}
      {@render number('Repeats', 'repeats')}
      {@render number('Seed of the order', 'seed')}
    </fieldset>
    <p class="hint">
      <SyntheticBadge /> You get a WAV of each, a shuffled playlist, and tables of what is played when. Every sound is marked
      as synthetic, the controls too.
    </p>
  {/if}
</Dialog>

<style>
  fieldset {
    gap: 7px;
  }
</style>
