<script lang="ts">
  import { plural } from '../../src/core/words.js';
  import { DEFAULT_PRESENTATION, PERCENT_LIMIT, STIMULUS_LIMITS } from '../../src/export/stimuli/options.js';
  import Dialog from '../components/Dialog.svelte';
  import SyntheticBadge from '../components/SyntheticBadge.svelte';
  import { explore } from '../explore/explore.svelte.js';
  import { FolderWriting } from '../shell/write-to-folder.svelte.js';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { callTypes } from '../state/call-types.svelte.js';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { compareText } from '../state/format.js';
  import { resource } from '../state/resource.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import { resultId } from '../state/shown-calls.js';
  import StimulusList from './StimulusList.svelte';

  const analysed = new Set(app.results?.calls.map((call) => call.id));
  const ids = selection.ids.filter((id) => analysed.has(id));
  const { morph } = explore;
  const ends = morph?.to === undefined ? undefined : { from: resultId(morph.from), to: resultId(morph.to) };

  const sung = resource(() => read(api.songs.$get({ query: {} })));
  const picked = new Set(ids);
  /** Those that a selected call is in. */
  const found = $derived(
    sung.value?.sung
      .flatMap((group) => group.songs)
      .filter((notes) => notes.length > 1 && notes.some((id) => picked.has(id))) ?? [],
  );
  const areWhole = $derived(found.length > 0 && found.flat().every((id) => picked.has(id)));
  /** The user may hear one song where Pipit found two, or want only a part of one. */
  const canJoin = $derived(
    ids.length > 1 &&
      new Set(selection.calls.map((call) => call.recording)).size === 1 &&
      !(areWhole && found[0].length === ids.length),
  );

  let chosenSource = $state<'morph' | 'songs' | 'joined' | 'calls'>();
  const source = $derived(
    chosenSource ?? (ends && selection.view === 'explore' ? 'morph' : areWhole ? 'songs' : 'calls'),
  );
  const songs = $derived(source === 'joined' ? [ids] : found);
  const types = $derived([...new Set(songs.flat().flatMap((id) => callTypes.nameOf(id) || []))].sort(compareText));
  /** Which notes of a song are changed: all, those selected, or those of the type with this place in `types`. */
  let changing = $derived<'all' | 'selected' | number>((void source, 'all'));
  const form = $state({ ...DEFAULT_PRESENTATION, around: 0, steps: 7, controls: true, pitch: '', duration: '' });
  let rampMilliseconds = $state(1000 * DEFAULT_PRESENTATION.rampSeconds);

  const percentsIn = (text: string): number[] => (text.replaceAll('−', '-').match(/[^\s,;%]+/g) ?? []).map(Number);

  function checkPercents({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const { least, most } = PERCENT_LIMIT;
    const fits = percentsIn(input.value).every((percent) => percent >= least && percent <= most);
    input.setCustomValidity(fits ? '' : `Give numbers from ${least} to ${most}, with commas between them.`);
  }

  const close = (): void => (dialogs.open = undefined);

  const options = $derived.by(() => {
    const { around, steps, pitch, duration, ...rest } = form;
    const changes = { pitchPercents: percentsIn(pitch), durationPercents: percentsIn(duration) };
    const notes =
      typeof changing === 'number'
        ? [types[changing]]
        : changing === 'selected'
          ? songs.flat().filter((id) => picked.has(id))
          : undefined;
    const chosen = {
      morph: { path: ends && { ...ends, steps, acrossParts: true } },
      songs: { songs, notes, ...changes },
      joined: { songs, notes, ...changes },
      calls: { ids, around, ...changes },
    }[source];
    return { ...rest, ...chosen, rampSeconds: rampMilliseconds / 1000 };
  });
  /** A field that is empty or half typed holds no number. */
  const isComplete = $derived(
    ![...Object.values(form), rampMilliseconds].some((value) => value === null) &&
      [...percentsIn(form.pitch), ...percentsIn(form.duration)].every(Number.isFinite),
  );
  const list = resource(() =>
    isComplete && !sung.loading ? read(api.export.stimuli.list.$post({ json: options })) : undefined,
  );
  const writing = new FolderWriting();

  const submit = (): Promise<void> =>
    writing.start((folder) => api.export.stimuli.$post({ json: { folder, ...options } }));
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

{#snippet option(value: typeof source, text: string)}
  <label class="row">
    <input type="radio" name="source" checked={source === value} onchange={() => (chosenSource = value)} />{text}
  </label>
{/snippet}

{#snippet choose()}<button class="primary" data-focus>Choose a folder…</button>{/snippet}

<Dialog
  title="Stimuli for playback"
  width={780}
  hidden={writing.isUnderWay}
  onclose={close}
  onsubmit={submit}
  actions={ends || ids.length > 0 ? choose : undefined}
>
  {#if !ends && ids.length === 0}
    <p>First select some calls or songs, or open a morph between two calls.</p>
  {:else}
    <div class="columns">
      <div class="stack">
        <fieldset class="stack">
          <legend>Make them from</legend>
          {#if found.length > 0}{@render option(
              'songs',
              found.length === 1 ? 'The whole song' : `${found.length} whole songs`,
            )}{/if}
          {#if canJoin}{@render option('joined', `The ${ids.length} selected calls, as one song`)}{/if}
          {#if ids.length > 0}{@render option(
              'calls',
              ids.length === 1 ? 'The selected call' : `The ${plural(ids.length, 'selected call')}, one by one`,
            )}{/if}
          {#if ends}{@render option('morph', 'The open morph')}{/if}
          {#if source === 'morph'}
            <label class="field">
              <span>Steps, with both ends</span>
              <input type="number" required min="2" max="1000" bind:value={form.steps} />
            </label>
          {:else}
            {@render percents('Change the pitch by (%)', 'pitch')}
            {@render percents('Change the duration by (%)', 'duration')}
            {#if source !== 'calls'}
              <label class="field">
                <span>Notes to change</span>
                <select bind:value={changing}>
                  <option value="all">Every note</option>
                  {#if source === 'songs' && !areWhole}<option value="selected">Those selected</option>{/if}
                  {#each types as name, place (name)}<option value={place}>Only {name}</option>{/each}
                </select>
              </label>
            {:else}
              {@render number('Synthetic calls around each', 'around')}
            {/if}
          {/if}
          <label class="row">
            <input type="checkbox" bind:checked={form.controls} />Add controls: the real ones, through the same decoder
          </label>
        </fieldset>
        <details>
          <summary>Level and playlist</summary>
          <fieldset class="stack">
            {@render number('Level of each (dB RMS)', 'levelDb')}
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
            {@render number('Silence after each (s)', 'spacingSeconds')}
            {@render number('Repeats', 'repeats')}
            {@render number('Seed of the order', 'seed')}
          </fieldset>
        </details>
      </div>
      <section class="list" aria-label="Hear them first" aria-busy={list.loading}>
        <h3>
          {list.value?.stimuli.length
            ? `${plural(list.value.stimuli.length, 'sound')}, to hear first`
            : 'Hear them first'}
        </h3>
        {#if list.failure ?? list.value?.failure}
          <p class="note">{list.failure ?? list.value?.failure}</p>
        {:else if list.value}
          <StimulusList list={list.value} />
        {:else if list.loading}
          <p class="hint">They are being prepared…</p>
        {/if}
      </section>
    </div>
    {#if writing.failure}<p class="note danger" role="alert">{writing.failure}</p>{/if}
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
  details fieldset {
    margin-top: 8px;
  }
  .columns {
    --control-width: 140px;
    display: grid;
    grid-template-columns: 370px minmax(0, 1fr);
    gap: 24px;
  }
  .list {
    display: flex;
    flex-direction: column;
    gap: 6px;
    height: 0;
    min-height: 100%;
  }
</style>
