<!-- Shows a table's first rows, so that the user can say which column is which, and what would come of that. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { ColumnChoices, ColumnRole, TableOptions } from '../../src/annotations/types.js';
  import type { PlacingOptions } from '../../src/collection/place-calls.js';
  import { plural } from '../../src/core/words.js';
  import Dialog from '../components/Dialog.svelte';
  import NumberField from '../components/NumberField.svelte';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { fileName, messageOf } from '../state/format.js';
  import { resource } from '../state/resource.svelte.js';
  import { DATE_ORDERS, ENCODINGS, ROLE_TITLES, ROLES } from './table-choices.js';

  const props: { paths: readonly string[]; settle: (options?: TableOptions) => void } = $props();
  const { paths, settle } = untrack(() => ({ ...props }));

  type Options = TableOptions & Pick<PlacingOptions, 'tableTime'>;
  let options = $state.raw<Options>({});
  const set = (change: Options): void => void (options = { ...options, ...change });

  const preview = resource(() => read(api.import.preview.$post({ json: { path: paths[0], ...options } })));
  const { names = [], rows = [], tiers = [], messages = [], first, calls = 0 } = $derived({ ...preview.value });
  const columns: ColumnChoices = $derived(preview.value?.columns ?? {});
  const roleOf = (name: string): ColumnRole | undefined => ROLES.find((role) => columns[`${role}Column`] === name);
  const lacksTimes = $derived(!columns.startColumn || !(columns.endColumn || columns.durationColumn));
  const failure = $derived(preview.failure ?? preview.value?.failure);
  const { recordings } = $derived(app.project);

  function assign(name: string, role: string): void {
    const other = { end: 'duration', duration: 'end' }[role];
    const given = [
      [roleOf(name), ''],
      [other, ''],
      [role, name],
    ].filter(([each]) => each);
    set(Object.fromEntries(given.map(([each, column]) => [`${each}Column`, column])));
  }
</script>

{#snippet choice(title: string, option: keyof Options, usual: string, values: [string, string][])}
  <label class="field">
    <span>{title}</span>
    <select onchange={({ currentTarget }) => set({ [option]: currentTarget.value || undefined })}>
      <option value="">{usual}</option>
      {#each values as [value, text] (value)}<option {value}>{text}</option>{/each}
    </select>
  </label>
{/snippet}

<Dialog title="Which column is which?" width={820} onclose={() => settle()} onsubmit={() => settle(options)}>
  <p class="muted">
    {fileName(paths[0])}{paths.length > 1 ? `, and ${plural(paths.length - 1, 'more table')} read the same way` : ''}.
    Times are in seconds, or as 1:05.2, unless a column's name ends in “ms”.
  </p>
  {#if names.length > 0}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="excerpt" role="group" aria-label="First rows" tabindex="0">
      <table>
        <thead>
          <tr>
            {#each names as name (name)}
              <th scope="col">
                <select
                  aria-label="Use {name} as"
                  class:assigned={roleOf(name)}
                  value={roleOf(name) ?? ''}
                  onchange={({ currentTarget }) => assign(name, currentTarget.value)}
                >
                  <option value="">Other</option>
                  {#each ROLES as role (role)}<option value={role}>{ROLE_TITLES[role]}</option>{/each}
                </select>
                <div class="clip">{name}</div>
              </th>
            {/each}
          </tr>
        </thead>
        <tbody>
          {#each rows as cells, row (row)}
            <tr>
              {#each cells as cell, column (column)}<td class="clip">{cell}</td>{/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  {/if}
  <div class="options">
    {#if !columns.fileColumn && recordings.length > 0}
      {@render choice(
        'Recording',
        'file',
        'the one it is named after',
        recordings.map(({ name }) => [name, name]),
      )}
    {/if}
    {#if tiers.length > 1}
      {@render choice(
        'Tier',
        'labelColumn',
        'all',
        tiers.map((tier) => [tier, tier]),
      )}
    {/if}
    {#if preview.value?.isBirdNet}
      <NumberField
        label="Least confidence"
        placeholder="0"
        min={0}
        max={1}
        value={options.minConfidence}
        onchange={(minConfidence) => set({ minConfidence })}
      />
    {/if}
    {#if recordings.some(({ info }) => info.metadata.time_expansion)}
      {@render choice('Its times are those of', 'tableTime', 'whichever fits the sound', [
        ['real', 'the real calls'],
        ['slowed', 'the slowed file'],
      ])}
    {/if}
    {@render choice('Dates like 02/03/2024', 'dateOrder', 'auto', Object.entries(DATE_ORDERS))}
    {@render choice('Text encoding', 'encoding', 'auto', Object.entries(ENCODINGS))}
  </div>
  <div class="stack outcome" role="status" aria-busy={preview.loading}>
    {#if failure && names.length > 0 && lacksTimes}
      <p>Choose a <b>Start</b>, and an <b>End</b> or a <b>Duration</b>. Other columns become covariates.</p>
    {:else if failure}
      <p class="note danger">{messageOf(failure)}</p>
    {:else if preview.value}
      <p>
        <b>{plural(calls, 'call')}.</b>
        {#if first}The first is from {first.startSeconds} to {first.endSeconds} s{first.file
            ? ` in ${first.file}`
            : ''},
          {first.label ? `labelled “${first.label}”` : 'with no label'}.{/if}
      </p>
      {#each messages as message, index (index)}<p class="note">{messageOf(message)}</p>{/each}
    {/if}
  </div>
  {#snippet actions()}<button class="primary" disabled={preview.loading || !!failure || calls === 0}>
      Add
    </button>{/snippet}
</Dialog>

<style>
  th select {
    width: 100%;
    min-width: 118px;
    margin: 6px 0 4px;
    font-weight: 400;
  }
  th select.assigned {
    border-color: var(--accent);
    background: var(--accent-soft);
    color: var(--text);
    font-weight: 570;
  }
  tbody tr:last-child td {
    border-bottom: 0;
  }
  .options {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 8px 32px;
    --control-width: 210px;
  }
  .outcome {
    gap: 6px;
    min-height: 20px;
  }
</style>
