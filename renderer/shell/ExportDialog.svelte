<script lang="ts">
  import { plural } from '../../src/core/words.js';
  import { OUTPUTS } from '../../src/export/outputs.js';
  import Dialog from '../components/Dialog.svelte';
  import MatrixChoices from '../contours/MatrixChoices.svelte';
  import { explore } from '../explore/explore.svelte.js';
  import { namingChoice } from '../naming/naming.svelte.js';
  import { api } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { count } from '../state/format.js';
  import { selection } from '../state/selection.svelte.js';
  import { resultId } from '../state/shown-calls.js';
  import CompareChoices from '../variation/CompareChoices.svelte';
  import ExportChoices from './ExportChoices.svelte';
  import { FolderWriting } from './write-to-folder.svelte.js';

  const analysed = $derived(new Set(app.results?.calls.map((call) => call.id)));
  const picked = $derived(selection.ids.filter((id) => analysed.has(id)));
  let onlyPicked = $state(false);
  const callIds = $derived(onlyPicked ? picked : undefined);
  let write = $state([...OUTPUTS]);
  const { morph } = $derived(explore);
  const path = $derived(
    morph?.to === undefined ? undefined : { from: resultId(morph.from), to: resultId(morph.to), acrossParts: true },
  );
  let withPath = $state(false);
  const predictable = $derived(
    namingChoice.column === 'label'
      ? app.labels.some(([label]) => label)
      : app.covariates.includes(namingChoice.column),
  );
  let withNames = $state(true);
  let columns = $state<CompareChoices>();
  let matrices: MatrixChoices;

  const writing = new FolderWriting();
  const close = (): void => (dialogs.open = undefined);

  async function submit(): Promise<void> {
    const options = {
      ...columns?.chosen(),
      matrices: matrices.chosen(),
      callIds,
      write: [...write],
      predict: predictable && withNames ? [namingChoice.column] : undefined,
      path: withPath ? path : undefined,
    };
    await writing.start((folder) => api.export.$post({ json: { folder, ...options } }));
  }
</script>

<Dialog title="Export the dataset" width={520} hidden={writing.isUnderWay} onclose={close} onsubmit={submit}>
  {#if app.status.stale}
    <p class="note">
      These results are out of date. The export will hold them as they are, without your later changes to the {app
        .status.stale}.
    </p>
  {/if}
  <fieldset class="stack">
    <legend>Calls</legend>
    <label class="row">
      <input type="radio" name="scope" value={false} bind:group={onlyPicked} />
      All {plural(analysed.size, 'call')} and {count(app.results?.syntheticCount ?? 0)} synthetic
    </label>
    <label class="row">
      <input type="radio" name="scope" value={true} disabled={picked.length === 0} bind:group={onlyPicked} />
      Only the {count(picked.length)} selected, with their synthetic neighbours
    </label>
    {#if path}<label class="row">
        <input type="checkbox" bind:checked={withPath} />Also the steps of the morph shown in Explore
      </label>{/if}
    {#if predictable}<label class="row">
        <input type="checkbox" bind:checked={withNames} />Also the predicted {namingChoice.column}, and who was heard
        where and when
      </label>{/if}
  </fieldset>
  <ExportChoices bind:write {callIds} />
  <CompareChoices bind:this={columns} />
  <MatrixChoices bind:this={matrices} calls={onlyPicked ? picked.length : analysed.size} />
  {#if writing.failure}
    <p class="note danger" role="alert">{writing.failure}</p>
  {:else}
    <p class="hint">Pipit never overwrites a file that it did not write.</p>
  {/if}
  {#snippet actions()}<button class="primary" data-focus disabled={write.length === 0 || !columns?.isReady()}>
      Choose a folder…
    </button>{/snippet}
</Dialog>
