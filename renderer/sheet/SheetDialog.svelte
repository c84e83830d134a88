<!-- Says which bird, site or anything else each recording is of. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import Dialog from '../components/Dialog.svelte';
  import { usersColumns } from '../recordings/columns.js';
  import { app } from '../state/app.svelte.js';
  import { commands } from '../state/commands.js';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { MODIFIER } from '../state/keyboard.js';
  import { notices } from '../state/notices.svelte.js';
  import NamesDialog from './NamesDialog.svelte';
  import SheetGrid from './SheetGrid.svelte';

  /** Offered, unless the user has a column that says the same. */
  const USUAL = { individual: /^(indiv|bird|animal|singer|ring)/i, site: /^(site|locat|localit|place|pop)/i };

  let grid = $state<SheetGrid>();
  let naming = $state<string>();
  const offered = Object.entries(USUAL).flatMap(([name, same]) =>
    usersColumns().some((own) => same.test(own)) ? [] : name,
  );
  /** A column keeps its place while the sheet is open, even once it is emptied. */
  let columns = $state.raw([...offered, ...usersColumns()]);
  $effect.pre(() => {
    const present = usersColumns();
    untrack(() => (columns = [...new Set([...columns, ...present])]));
  });

  function addColumn(field: HTMLInputElement): void {
    const name = field.value.trim();
    const known = columns.findIndex((other) => other.toLowerCase() === name.toLowerCase());
    field.value = '';
    if (!name) return;
    if (known < 0) columns = [...columns, name];
    void grid?.goTo({ row: 0, column: known < 0 ? columns.length - 1 : known });
  }

  function close(): void {
    grid?.commit();
    dialogs.open = undefined;
  }
</script>

<Dialog title="Birds and sites" width={980} workspace onclose={close}>
  <div class="row">
    <button type="button" title="{MODIFIER} D" onclick={() => grid?.fillDown()}>Fill down</button>
    <button type="button" onclick={() => (naming = grid?.activeColumn())}>Take from the names…</button>
    <button type="button" onclick={commands['add-covariates']}>Join a sheet…</button>
    <input
      aria-label="Add a column"
      placeholder="Add a column"
      maxlength="100"
      onchange={({ currentTarget }) => addColumn(currentTarget)}
      onkeydown={(event) => event.key === 'Enter' && (event.preventDefault(), addColumn(event.currentTarget))}
    />
    <span class="grow"></span>
    <button type="button" title="Undo {app.status.undo ?? ''}" disabled={!app.status.undo} onclick={commands.undo}>
      Undo
    </button>
  </div>
  <SheetGrid bind:this={grid} {columns} />
  {#if notices.current?.failure}
    <p class="note danger">{notices.current.text}</p>
  {:else}
    <p class="hint">
      Every call of a recording gets what you write here, also calls that you mark later. Shift selects several cells,
      and you can paste from a spreadsheet.
    </p>
  {/if}
</Dialog>
{#if naming !== undefined}<NamesDialog {columns} column={naming} onclose={() => (naming = undefined)} />{/if}
