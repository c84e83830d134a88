<script lang="ts">
  import Dialog from '../components/Dialog.svelte';
  import { api } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { fileName } from '../state/format.js';
  import { selection } from '../state/selection.svelte.js';

  const FORMATS = [
    { format: 'csv', text: 'CSV, for R and spreadsheets', ending: '.csv' },
    { format: 'raven', text: 'Raven selection table', ending: '.selections.txt' },
    { format: 'audacity', text: 'Audacity labels (one recording)', ending: '.labels.txt' },
  ] as const;

  let chosen = $state.raw<(typeof FORMATS)[number]>(FORMATS[0]);
  let wantsOne = $state(false);
  const onlyOne = $derived(wantsOne || chosen.format === 'audacity');

  const close = (): void => (dialogs.open = undefined);

  async function submit(): Promise<void> {
    const recording = onlyOne ? selection.recording?.name : undefined;
    const { format, ending } = chosen;
    const stem = recording ? fileName(recording).replace(/\.\w+$/, '') : 'calls';
    const [path] = await dialogs.choose({ purpose: 'table', name: stem + ending });
    if (!path) return;
    close();
    await app.perform(() => api.export.table.$post({ json: { path, format, recording } }));
  }
</script>

<Dialog title="Save the table of calls" onclose={close} onsubmit={submit}>
  <fieldset class="stack">
    <legend>Format</legend>
    {#each FORMATS as option (option.format)}
      <label class="row"><input type="radio" name="format" value={option} bind:group={chosen} />{option.text}</label>
    {/each}
  </fieldset>
  <label class="row">
    <input
      type="checkbox"
      disabled={chosen.format === 'audacity'}
      bind:checked={() => onlyOne, (value) => (wantsOne = value)}
    />
    <span class="clip">Only the calls in {selection.recording?.name}</span>
  </label>
  <p class="hint">Excluded calls are left out.</p>
  {#snippet actions()}<button class="primary" data-focus>Choose where…</button>{/snippet}
</Dialog>
