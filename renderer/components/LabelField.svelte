<!-- Gives the picked calls a label, suggesting those already in use. -->
<script lang="ts">
  import { app } from '../state/app.svelte.js';
  import { selection } from '../state/selection.svelte.js';

  /** Labels that are given where calls are arranged by their sound are marked, since a test of them is circular. */
  const on = $derived(selection.view === 'explore' ? 'map' : selection.view === 'types' ? 'types' : undefined);
  const id = $props.id();
  const first = $derived(selection.calls[0]?.label ?? '');
  const mixed = $derived(selection.calls.some((call) => call.label !== first));
  /** Clicking another call ends the typing, and what was typed belongs to the calls picked before. */
  let typedFor: string[] = [];
</script>

<label class="field">
  <span>Label</span>
  <input
    list={id}
    value={mixed ? '' : first}
    placeholder={mixed ? 'various' : 'none'}
    maxlength="1000"
    data-commits
    oninput={() => (typedFor = selection.ids)}
    onchange={({ currentTarget }) => app.edit({ kind: 'label', ids: typedFor, label: currentTarget.value, on })}
  />
</label>
<datalist {id}>
  {#each app.labels.slice(0, 200) as [label] (label)}<option value={label}></option>{/each}
</datalist>
