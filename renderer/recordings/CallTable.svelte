<script lang="ts">
  import { untrack } from 'svelte';
  import type { ProjectCall } from '../../src/api/views.js';
  import VirtualRows from '../components/VirtualRows.svelte';
  import { player } from '../sound/player.svelte.js';
  import { app } from '../state/app.svelte.js';
  import { callTypes } from '../state/call-types.svelte.js';
  import { preferences } from '../state/preferences.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import { callSound } from '../state/shown-calls.js';
  import { theme } from '../state/theme.svelte.js';
  import { sortCalls, tableColumns } from './columns.js';
  import { measured } from './measured.svelte.js';

  const { calls }: { calls: readonly ProjectCall[] } = $props();

  const ROW_HEIGHT = 24;

  let sort = $state({ key: '', direction: 1 });
  /** The far end of a selection that is being extended. */
  let lastId = $state<string>();

  const showAll = $derived(preferences.current.allColumns ?? false);
  const columns = $derived(tableColumns(showAll));
  const sorted = $derived(columns.find(({ key }) => key === sort.key));
  /** The order waits until every call has its value. */
  const isUnmeasured = $derived(!!sorted?.isMeasured && !calls.every((call) => measured.has(call)));
  const rows = $derived(sorted && !isUnmeasured ? sortCalls(calls, sorted, sort.direction) : calls);
  const picked = $derived(new Set(selection.ids));
  const indexOf = (id?: string): number => rows.findIndex((call) => call.id === id);
  const current = $derived(indexOf(selection.call?.id ?? (picked.has(lastId ?? '') ? lastId : undefined)));

  function measure(start: number, end: number): void {
    const wanted = [...rows.slice(start, end), ...(isUnmeasured ? calls : [])];
    void app.resultsRevision;
    untrack(() => measured.want([...new Set(wanted)]));
  }

  function pick(index: number, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void {
    const call = rows[index];
    const anchor = indexOf(selection.ids[0]);
    lastId = call.id;
    if (shiftKey && anchor >= 0) {
      const span = rows.slice(Math.min(anchor, index), Math.max(anchor, index) + 1).map(({ id }) => id);
      selection.pick(anchor <= index ? span : span.reverse());
    } else if (ctrlKey || metaKey) {
      selection.toggle(call.id);
    } else {
      selection.reveal(call.id);
      void player.play(callSound(call));
    }
  }
</script>

<VirtualRows
  label="Table of calls"
  count={rows.length}
  rowHeight={ROW_HEIGHT}
  headerHeight={ROW_HEIGHT}
  {current}
  onmove={pick}
>
  {#snippet children(start, end)}
    <table
      class="even-rows"
      role="grid"
      aria-label="Calls"
      aria-busy={measured.waiting > 0}
      {@attach () => measure(start, end)}
      aria-multiselectable="true"
      aria-rowcount={rows.length + 1}
      style:min-width="{columns.reduce((sum, { width }) => sum + width, 0)}px"
      style:--row-height="{ROW_HEIGHT}px"
    >
      <thead>
        <tr aria-rowindex="1">
          {#each columns as { key, title, width, numeric } (key)}
            <th
              class:numeric
              style:width="{width}px"
              aria-sort={key === sort.key ? (sort.direction > 0 ? 'ascending' : 'descending') : undefined}
            >
              <button class="quiet" onclick={() => (sort = { key, direction: key === sort.key ? -sort.direction : 1 })}>
                <span class="clip">{title}</span>{#if key === sort.key}<span aria-hidden="true">
                    {sort.direction > 0 ? '↑' : '↓'}
                  </span>{/if}
              </button>
            </th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each rows.slice(start, end) as call, offset (call.id)}
          <tr
            aria-rowindex={start + offset + 2}
            aria-selected={picked.has(call.id)}
            class:excluded={call.excluded}
            onclick={(event) => pick(start + offset, event)}
          >
            {#each columns as { key, text, numeric } (key)}<td class="clip" class:numeric>
                {#if key === 'type' && text(call)}<i
                    class="swatch"
                    style:background={callTypes.colourOf(call.id, theme.dark)}
                  ></i>{/if}{text(call)}
              </td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  {/snippet}
</VirtualRows>

<style>
  table {
    font-size: 12.5px;
    font-variant-numeric: normal;
    user-select: none;
  }
  th {
    position: sticky;
    top: 0;
    padding: 0;
    background: var(--surface);
  }
  th button {
    display: flex;
    justify-content: flex-start;
    gap: 3px;
    width: 100%;
    min-height: 23px;
    padding: 0 7px;
    border-radius: 0;
    font-weight: inherit;
    outline-offset: -2px;
  }
  .numeric,
  .numeric button {
    justify-content: flex-end;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
  tbody tr {
    cursor: pointer;
  }
  tbody tr:hover {
    background: var(--hover);
  }
  tbody tr[aria-selected='true'] {
    background: var(--accent-soft);
  }
  .excluded {
    color: var(--muted);
  }
</style>
