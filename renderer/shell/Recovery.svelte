<!-- Offers the work that was unsaved when Pipit last stopped. -->
<script lang="ts">
  import { plural } from '../../src/core/words.js';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { recover } from '../state/commands.js';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { resource } from '../state/resource.svelte.js';

  /** Offers only the work on this project. Default: all. */
  const { path }: { path?: string } = $props();

  /** Counts what has been recovered or deleted, so that the list is fetched again. */
  let settled = $state(0);
  const start = resource(() => (void [settled, app.switching], read(api.project.start.$get())));
  const offers = $derived(start.value?.recoverable.filter((work) => path === undefined || work.path === path) ?? []);

  const when = (time: number): string =>
    new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

  async function forget(id: string): Promise<void> {
    const question = { title: 'Delete this unsaved work?', text: 'It cannot be brought back.', answers: ['Delete'] };
    if (await dialogs.ask(question)) await app.act(() => api.project.forget.$post({ json: { id } }));
  }
</script>

{#each offers.slice(0, 3) as { id, title, calls, time } (id)}
  <div class="row note">
    <p class="grow">Pipit stopped with unsaved work: <b>{title}</b>, {plural(calls, 'call')}, {when(time)}.</p>
    <button disabled={!!app.job} onclick={() => forget(id).then(() => settled++)}>Delete</button>
    <button class="primary" disabled={!!app.job} onclick={() => recover(id).then(() => settled++)}>Recover</button>
  </div>
{/each}

<style>
  div {
    padding-left: 16px;
  }
  button:not(.primary) {
    color: var(--text);
  }
</style>
