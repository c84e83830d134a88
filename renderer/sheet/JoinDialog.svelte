<!-- Shows which rows of a sheet match, and lets the user choose the column that they are matched by. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Join } from '../../src/annotations/covariate-sheet.js';
  import { plural } from '../../src/core/words.js';
  import Dialog from '../components/Dialog.svelte';
  import { usersColumns } from '../recordings/columns.js';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { count, fileName, messageOf } from '../state/format.js';
  import { resource } from '../state/resource.svelte.js';

  const props: { path: string } = $props();
  const path = untrack(() => props.path);

  const TITLES: Partial<Record<string, string>> = {
    file: 'the recording’s name',
    id: 'the call’s name',
    label: 'the label',
  };

  let chosen = $state.raw<Partial<Join>>({});
  const loaded = resource(() => read(api.import.covariates.preview.$post({ json: { path, ...chosen } })));
  const preview = $derived(loaded.value);
  const failure = $derived(loaded.failure ?? preview?.failure);
  const targets = $derived([...new Set([...Object.keys(TITLES), ...usersColumns(), preview?.join.joinTo ?? 'file'])]);

  const close = (): void => (dialogs.joining = undefined);

  async function submit(): Promise<void> {
    const json = { path, ...preview?.join };
    close();
    await app.perform(() => api.import.covariates.$post({ json }));
  }
</script>

<Dialog title="Join {fileName(path)}" width={820} onclose={close} onsubmit={submit}>
  {#if failure}
    <p class="note danger" role="alert">{messageOf(failure)}</p>
  {:else if preview}
    {@const { names, join, rows, rowCount, matchedRows, missed } = preview}
    <div class="row">
      <label class="row">
        Match its column
        <select bind:value={() => join.joinColumn, (joinColumn) => (chosen = { joinColumn })}>
          {#each names as name (name)}<option value={name}>{name}</option>{/each}
        </select>
      </label>
      <label class="row">
        against
        <select bind:value={() => join.joinTo, (joinTo) => (chosen = { ...join, joinTo })}>
          {#each targets as name (name)}<option value={name}>
              {Object.hasOwn(TITLES, name) ? TITLES[name] : name}
            </option>{/each}
        </select>
      </label>
    </div>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="excerpt" role="group" aria-label="Rows of the sheet" tabindex="0">
      <table>
        <thead>
          <tr>
            <th scope="col">Row</th>
            <th scope="col">Matches</th>
            {#each names as name (name)}<th scope="col" class="clip" class:key={name === join.joinColumn}>
                {name}
              </th>{/each}
          </tr>
        </thead>
        <tbody>
          {#each rows as { row, cells, recordings, cause } (row)}
            <tr>
              <td>{row}</td>
              <td class="clip" title={cause}>
                {#if recordings > 0}{plural(recordings, 'recording')}{:else}<span class="tag warning">
                    Nothing
                  </span>{/if}
              </td>
              {#each cells as cell, column (column)}<td class="clip" class:key={names[column] === join.joinColumn}>
                  {cell}
                </td>{/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
    <p role="status" aria-busy={loaded.loading}>
      <b>{count(matchedRows)} of {plural(rowCount, 'row')} {matchedRows === 1 ? 'matches' : 'match'}.</b>
      {#if matchedRows === 0}
        Choose the column that names the recordings, or something else that Pipit knows of them.
      {:else if missed.length > 0}
        There is no row for {missed.length === 1
          ? missed[0]
          : `${plural(missed.length, 'recording')}, such as ${missed[0]}`}.
      {/if}
    </p>
  {:else}
    <p class="muted" aria-busy="true">Reading the sheet…</p>
  {/if}
  {#snippet actions()}<button class="primary" disabled={loaded.loading || !preview?.matchedRows}>Join</button>{/snippet}
</Dialog>

<style>
  select {
    max-width: 240px;
  }
  .excerpt {
    max-height: max(120px, 100vh - 340px);
  }
  .key {
    background: var(--accent-soft);
  }
</style>
