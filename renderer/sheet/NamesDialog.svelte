<!-- Fills a column from the names of files and folders: the user types one value, and sees what the rest become. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { plural } from '../../src/core/words.js';
  import Dialog from '../components/Dialog.svelte';
  import Name from '../components/Name.svelte';
  import VirtualRows from '../components/VirtualRows.svelte';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { tally } from '../state/calls.js';
  import { resource } from '../state/resource.svelte.js';

  const props: { columns: readonly string[]; column: string; onclose: () => void } = $props();

  const ROW_HEIGHT = 32;
  const MOST_LISTED = 8;

  let column = $state(untrack(() => props.column));
  let typed = $state.raw<readonly { recording: string; value: string }[]>([]);
  const { recordings } = $derived(app.project);
  const preview = resource(() => {
    const examples = typed.filter(({ value }) => value.trim());
    return examples.length > 0 ? read(api.recordings['from-names'].$post({ json: { examples } })) : undefined;
  });
  const values = $derived(preview.value?.values ?? []);
  const distinct = $derived(tally(values.filter(Boolean)).map(([value]) => value));
  const blanks = $derived(values.filter((value) => !value).length);

  const typedFor = (name: string): string | undefined => typed.find(({ recording }) => recording === name)?.value;

  /** With the folder that was opened, whose name may be the one that is wanted. */
  const shownName = ({ name, path }: { name: string; path: string }): string =>
    path
      .split(/[\\/]/)
      .slice(-name.split('/').length - 1)
      .join('/');

  async function submit(): Promise<void> {
    if (preview.loading || distinct.length === 0) return;
    const cells = recordings.flatMap(({ name }, row) =>
      values[row] ? { recording: name, column, value: values[row] } : [],
    );
    if (await app.edit({ kind: 'cells', cells })) props.onclose();
  }
</script>

<Dialog title="Take a column from the names" width={720} onclose={props.onclose} onsubmit={submit}>
  <div class="row">
    <select aria-label="Column" bind:value={column}>
      {#each props.columns as name (name)}<option value={name}>{name}</option>{/each}
    </select>
    <p class="muted">Type it for one recording, as it stands in the name. If another comes out wrong, type that too.</p>
  </div>
  <div class="list" style:--needed="{recordings.length * ROW_HEIGHT + 4}px">
    <VirtualRows
      label="Recordings and their values"
      count={recordings.length}
      rowHeight={ROW_HEIGHT}
      current={-1}
      onmove={() => undefined}
    >
      {#snippet children(start, end)}
        {#each recordings.slice(start, end) as recording, offset (recording.name)}
          {@const { name } = recording}
          <label class="row" style:height="{ROW_HEIGHT}px">
            <span class="grow"><Name text={shownName(recording)} /></span>
            <input
              class:example={typedFor(name)}
              spellcheck="false"
              data-focus={start + offset === 0 || undefined}
              bind:value={
                () => typedFor(name) ?? values[start + offset] ?? '',
                (value) => (typed = [...typed.filter((other) => other.recording !== name), { recording: name, value }])
              }
              onblur={() => (typed = typed.some(({ value }) => !value) ? typed.filter(({ value }) => value) : typed)}
              onkeydown={(event) => event.stopPropagation()}
            />
          </label>
        {/each}
      {/snippet}
    </VirtualRows>
  </div>
  <p role="status" aria-busy={preview.loading}>
    {#if preview.failure ?? preview.value?.failure}
      {preview.failure ?? preview.value?.failure}
    {:else if distinct.length > 0}
      <b>{plural(distinct.length, 'value')}:</b>
      {distinct.slice(0, MOST_LISTED).join(', ')}{distinct.length > MOST_LISTED ? ', …' : '.'}
      {blanks > 0 ? `${plural(blanks, 'name')} without one will be left alone.` : ''}
    {/if}
  </p>
  {#snippet actions()}<button class="primary" disabled={preview.loading || distinct.length === 0}>
      Fill the column
    </button>{/snippet}
</Dialog>

<style>
  .list {
    display: flex;
    flex-direction: column;
    height: clamp(70px, var(--needed), min(360px, 100vh - 380px));
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  label {
    padding: 0 8px;
  }
  input {
    width: 180px;
  }
  .example {
    font-weight: 620;
  }
  [role='status'] {
    min-height: 20px;
  }
</style>
