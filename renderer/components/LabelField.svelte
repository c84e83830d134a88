<!-- Gives the picked calls a label, suggesting those already in use. -->
<script lang="ts">
  import { app } from '../state/app.svelte.js';
  import { selection } from '../state/selection.svelte.js';

  /** Labels that are given where calls are arranged by their sound are marked, since a test of them is circular. */
  const on = $derived(selection.view === 'explore' ? 'map' : selection.view === 'types' ? 'types' : undefined);
  const id = $props.id();
  const first = $derived(selection.calls[0]?.label ?? '');
  const mixed = $derived(selection.calls.some((call) => call.label !== first));
  const picked = $derived(JSON.stringify(selection.ids));
  /** Clicking another call ends the typing, and what was typed belongs to the calls picked before. */
  let typedFor: string[] = [];
  /** Shown for those calls until the project has it, whatever other edits arrive meanwhile. */
  let typed = $state.raw<{ picked: string; text: string }>();
  const stored = $derived(mixed ? '' : first);

  function type(text: string): void {
    typedFor = selection.ids;
    typed = text === stored ? undefined : { picked, text };
  }

  async function followProject(): Promise<void> {
    const sent = typed;
    await app.caughtUp();
    if (typed === sent) typed = undefined;
  }

  function commit(label: string): void {
    void app.edit({ kind: 'label', ids: typedFor, label, on });
    void followProject();
  }
</script>

<label class="field">
  <span>Label</span>
  <input
    list={id}
    bind:value={() => (typed?.picked === picked ? typed.text : stored), type}
    placeholder={mixed ? 'various' : 'none'}
    maxlength="1000"
    data-commits
    onchange={({ currentTarget }) => commit(currentTarget.value)}
    onblur={followProject}
  />
</label>
<datalist {id}>
  {#each app.labels.slice(0, 200) as [label] (label)}<option value={label}></option>{/each}
</datalist>
