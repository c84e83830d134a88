<!-- A row for each recording, to type in as in a spreadsheet. -->
<script lang="ts">
  import { tick } from 'svelte';
  import { groupBy } from '../../src/core/group.js';
  import { plural } from '../../src/core/words.js';
  import Name from '../components/Name.svelte';
  import VirtualRows from '../components/VirtualRows.svelte';
  import { app } from '../state/app.svelte.js';
  import { covariateOf } from '../state/calls.js';
  import { clamp } from '../state/format.js';
  import { notices } from '../state/notices.svelte.js';
  import { filledDown, holds, parseCells, pasted, placesIn, rangeOf, type Change, type Place } from './cells.js';

  const { columns }: { columns: readonly string[] } = $props();

  const ROW_HEIGHT = 28;
  const STEPS: Partial<Record<string, readonly [down: number, across: number]>> = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    ArrowLeft: [0, -1],
    ArrowRight: [0, 1],
  };
  let box: HTMLDivElement;
  /** The cell with the focus, and the far corner of the range that it is in. */
  let active = $state.raw<Place>({ row: 0, column: 0 });
  let corner = $state.raw<Place>();
  /** What is being typed in the active cell. */
  let typed = $state<string>();
  /** Shown until the project has them, so that what is done next builds on them. */
  let sent = $state.raw<readonly Change[]>([]);

  const { recordings } = $derived(app.project);
  const callsOf = $derived(groupBy(app.project.calls, (call) => call.recording));
  const range = $derived(rangeOf(active, corner ?? active));
  const isActive = ({ row, column }: Place): boolean => row === active.row && column === active.column;

  /** Undefined where the recording's calls differ. */
  function valueAt({ row, column }: Place): string | undefined {
    const waiting = sent.findLast((change) => change.row === row && change.column === column);
    const holders = callsOf.get(recordings[row].name) ?? [recordings[row]];
    const values = new Set(holders.map((holder) => covariateOf(holder, columns[column])));
    return waiting?.value ?? (values.size === 1 ? [...values][0] : undefined);
  }

  async function change(changes: readonly Change[]): Promise<void> {
    const cells = changes.map(({ row, column, value }) => ({
      recording: recordings[row].name,
      column: columns[column],
      value,
    }));
    if (cells.length === 0) return;
    notices.dismiss();
    sent = [...sent, ...changes];
    await app.edit({ kind: 'cells', cells });
    const done = new Set(changes);
    sent = sent.filter((other) => !done.has(other));
  }

  export function commit(): void {
    if (typed !== undefined && typed !== (valueAt(active) ?? '')) void change([{ ...active, value: typed }]);
    typed = undefined;
  }

  export function fillDown(): void {
    commit();
    void change(filledDown(range, recordings.length, valueAt));
  }

  export const activeColumn = (): string => columns[active.column];

  export async function goTo({ row, column }: Place, extend = false): Promise<void> {
    commit();
    const place = { row: clamp(row, 0, recordings.length - 1), column: clamp(column, 0, columns.length - 1) };
    [active, corner] = extend ? [active, place] : [place, undefined];
    await tick();
    // A far row is drawn only after the box has scrolled to it.
    if (!box.querySelector('input.active')) await new Promise((wake) => requestAnimationFrame(() => setTimeout(wake)));
    const field = box.querySelector<HTMLInputElement>('input.active');
    field?.focus();
    field?.select();
  }

  function key(event: KeyboardEvent): void {
    const { key: name, shiftKey, ctrlKey, metaKey } = event;
    // While typing, left and right move the caret.
    const direction = name === 'Enter' ? (shiftKey ? 'ArrowUp' : 'ArrowDown') : name;
    const step = typed !== undefined && STEPS[direction]?.[0] === 0 ? undefined : STEPS[direction];
    const extend = shiftKey && name !== 'Enter';
    const [from, far] = [(extend && corner) || active, ctrlKey || metaKey ? recordings.length : 1];
    if (step) void goTo({ row: from.row + far * step[0], column: from.column + far * step[1] }, extend);
    else if ((ctrlKey || metaKey) && name === 'd') fillDown();
    else if (typed === undefined && (name === 'Delete' || name === 'Backspace')) void change(pasted(range, [['']]));
    else if (typed !== undefined && name === 'Escape') typed = undefined;
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  function paste(event: ClipboardEvent): void {
    const cells = parseCells(event.clipboardData?.getData('text/plain') ?? '');
    if (typed !== undefined && cells.flat().length === 1) return;
    event.preventDefault();
    typed = undefined;
    const changes = pasted(range, cells);
    if (changes.every(({ row, column }) => row < recordings.length && column < columns.length))
      return void change(changes);
    notices.fail(
      `There is no room here for ${plural(cells.length, 'row')} of ${plural(cells[0].length, 'column')}, so nothing was pasted. Leave out any header, or add a column first.`,
    );
  }

  function copy(event: ClipboardEvent): void {
    if (typed !== undefined) return;
    event.preventDefault();
    const lines = placesIn(range).map((row) => row.map((place) => valueAt(place) ?? '').join('\t'));
    event.clipboardData?.setData('text/plain', lines.join('\n'));
  }

  /** A second click in a cell places the caret. */
  function press(event: MouseEvent, place: Place): void {
    if (isActive(place) && !corner && event.target === document.activeElement) return;
    event.preventDefault();
    void goTo(place, event.shiftKey);
  }
</script>

<div class="sheet" bind:this={box} style:--row-height="{ROW_HEIGHT}px" style:--rows={recordings.length + 1}>
  <VirtualRows
    label="Sheet of recordings"
    count={recordings.length}
    rowHeight={ROW_HEIGHT}
    headerHeight={ROW_HEIGHT}
    current={(corner ?? active).row}
    onmove={(row) => goTo({ ...active, row })}
  >
    {#snippet children(start, end)}
      <table class="even-rows" style:min-width="{340 + 130 * columns.length}px">
        <thead>
          <tr>
            <th scope="col" class="name">Recording</th>
            {#each columns as column (column)}<th scope="col" class="clip">{column}</th>{/each}
          </tr>
        </thead>
        <tbody>
          {#each recordings.slice(start, end) as { name }, offset (name)}
            <tr>
              <th scope="row"><Name text={name} /></th>
              {#each columns as title, column (title)}
                {@const place = { row: start + offset, column }}
                {@const value = valueAt(place)}
                <td class:chosen={corner && holds(range, place)}>
                  <input
                    class:active={isActive(place)}
                    aria-label="{title} of {name}"
                    placeholder={value === undefined ? 'differs among its calls' : ''}
                    maxlength="1000"
                    spellcheck="false"
                    data-commits
                    data-focus={isActive(place) || undefined}
                    bind:value={() => (isActive(place) ? typed : undefined) ?? value ?? '', (text) => (typed = text)}
                    onfocus={({ currentTarget }) => (isActive(place) ? currentTarget.select() : goTo(place))}
                    onblur={commit}
                    onkeydown={key}
                    onpaste={paste}
                    oncopy={copy}
                    onmousedown={(event) => press(event, place)}
                    onmouseenter={({ buttons }) => buttons === 1 && typed === undefined && goTo(place, true)}
                  />
                </td>
              {/each}
            </tr>
          {/each}
        </tbody>
      </table>
    {/snippet}
  </VirtualRows>
</div>

<style>
  .sheet {
    display: flex;
    flex-direction: column;
    height: clamp(140px, var(--rows) * var(--row-height) + 14px, min(560px, 100vh - 290px));
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  th,
  td {
    border-right: 1px solid var(--line);
  }
  thead th {
    position: sticky;
    top: 0;
    background: var(--background);
  }
  tbody th {
    font-weight: 400;
  }
  .name {
    width: 340px;
  }
  td {
    padding: 0;
  }
  .chosen {
    background: var(--accent-soft);
  }
  .sheet td input {
    display: block;
    width: 100%;
    min-height: 0;
    height: calc(var(--row-height) - 1px);
    border: 0;
    border-radius: 0;
    background: none;
    outline-offset: -2px;
  }
</style>
