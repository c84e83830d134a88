<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import Table from '@lucide/svelte/icons/table-2';
  import { plural } from '../../src/core/words.js';
  import Menu from '../components/Menu.svelte';
  import Name from '../components/Name.svelte';
  import VirtualRows from '../components/VirtualRows.svelte';
  import { app } from '../state/app.svelte.js';
  import { tally } from '../state/calls.js';
  import { addTablesWithOptions, commands } from '../state/commands.js';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { count, duration, fileName, folderOf } from '../state/format.js';
  import { selection } from '../state/selection.svelte.js';

  const ROW_HEIGHT = 42;

  const { recordings } = $derived(app.project);
  const counts = $derived(new Map(tally(app.includedCalls.map((call) => call.recording))));
  const missing = $derived(new Set(app.status.missing));
  const current = $derived(recordings.findIndex(({ name }) => name === selection.recording?.name));
  const items = $derived([
    { text: 'A folder…', action: commands['add-folder'] },
    { text: 'Recordings…', action: commands['add-recordings'] },
    { text: 'Tables of calls…', action: commands['add-tables'], startsGroup: true },
    { text: 'Tables, with options…', action: addTablesWithOptions },
  ]);

  function show(index: number): void {
    selection.recordingName = recordings[index].name;
    selection.pick([]);
  }
</script>

<section aria-label="Recordings">
  <div class="toolbar">
    <h2 class="grow clip">Recordings <span class="muted">{count(recordings.length)}</span></h2>
    <Menu label="Add" {items}><Plus />Add</Menu>
  </div>
  <VirtualRows label="List of recordings" count={recordings.length} rowHeight={ROW_HEIGHT} {current} onmove={show}>
    {#snippet children(start, end)}
      {#each recordings.slice(start, end) as { name, info, covariates = { } }, offset (name)}
        {@const file = fileName(name)}
        <button
          tabindex="-1"
          title={name}
          aria-current={start + offset === current}
          style:height="{ROW_HEIGHT}px"
          onclick={() => show(start + offset)}
        >
          <Name text={file} />
          <span class="hint clip">
            {#if missing.has(name)}<b>Missing</b> ·{/if}
            {#each Object.values(covariates).slice(0, 1) as value (value)}{value} ·{/each}
            {duration(info.frames / info.sampleRate)} · {plural(counts.get(name) ?? 0, 'call')}{name === file
              ? ''
              : ` · ${folderOf(name)}`}
          </span>
        </button>
      {/each}
    {/snippet}
  </VirtualRows>
  <div class="foot"><button onclick={() => (dialogs.open = 'sheet')}><Table />Birds and sites…</button></div>
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  .toolbar {
    padding: 4px 6px 4px 12px;
  }
  h2 {
    font-size: 13px;
  }
  h2 span {
    margin-left: 2px;
    font-weight: 400;
  }
  .foot {
    display: grid;
    padding: 6px;
  }
  button[aria-current] {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: center;
    gap: 0;
    width: 100%;
    padding: 0 12px;
    border: 0;
    border-radius: 0;
    background: none;
    font-weight: 400;
    line-height: 1.3;
    text-align: left;
  }
  button[aria-current='true']:enabled {
    background: var(--accent-soft);
    box-shadow: inset 2px 0 var(--accent);
  }
  .hint {
    font-size: 11.5px;
  }
  b {
    color: var(--danger);
  }
</style>
