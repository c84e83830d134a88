<!-- Asks about the finds of a search by example, the most doubtful first. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { ProjectCall } from '../../src/api/views.js';
  import { found } from '../../src/collection/finding.js';
  import Name from '../components/Name.svelte';
  import { player } from '../sound/player.svelte.js';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { count } from '../state/format.js';
  import { isFreeKey } from '../state/keyboard.js';
  import { selection } from '../state/selection.svelte.js';
  import { callSound } from '../state/shown-calls.js';
  import { findLike } from './editing.js';

  /** A find this far from the line between taken and set aside is not in doubt. */
  const SURE = 0.4;

  let skipped = $state.raw<string[]>([]);
  let waiting = $state(false);
  /** Whether the last answer was only noted, as it is after the project is opened again. */
  let stale = $state(false);

  const doubt = (call: ProjectCall): number => Math.abs(Number(found(call, 'score')) - 0.5);
  const having = (review: ProjectCall['review']): ProjectCall[] =>
    app.project.calls.filter((call) => call.review === review);
  const [open, accepted, rejected] = $derived([having('open'), having('accepted'), having('rejected')]);
  const queue = $derived(open.filter(({ id }) => !skipped.includes(id)).sort((a, b) => doubt(a) - doubt(b)));
  const nextId = $derived(queue.at(0)?.id);
  /** The user may also click a call, and answer for that one. */
  const asked = $derived(selection.call?.review ? selection.call : undefined);
  const doubtful = $derived(open.filter((call) => doubt(call) < SURE).length);

  function ask(): void {
    if (queue.length === 0) return selection.pick([]);
    selection.reveal(queue[0].id);
    void player.play(callSound(queue[0]));
  }

  $effect(() => {
    void nextId;
    untrack(ask);
  });

  async function answer(wanted: boolean): Promise<void> {
    if (!asked || waiting) return;
    const [json, before] = [{ id: asked.id, wanted }, nextId];
    waiting = true;
    await app.act(async () => (stale = !(await read(api.detection.answer.$post({ json }))).rescored));
    waiting = false;
    if (nextId === before) ask();
  }

  function skip(): void {
    if (asked && !waiting) skipped = [...skipped, asked.id];
  }

  async function searchAgain(): Promise<void> {
    await findLike(
      accepted.map(({ id }) => id),
      undefined,
      'earlier',
    );
    [stale, skipped] = [false, []];
  }

  const KEYS: Record<string, () => unknown> = { a: () => answer(true), r: () => answer(false), k: skip };

  function key(event: KeyboardEvent): void {
    if (isFreeKey(event) && !event.repeat) KEYS[event.key.toLowerCase()]?.();
  }
</script>

<svelte:window onkeydown={key} />

<div class="stack" aria-busy={waiting}>
  {#if asked}
    <h3>Is this {asked.label ? `“${asked.label}”` : 'one you want'}?</h3>
    <p class="muted"><Name text={asked.id} /></p>
    <p class="figures">
      {found(asked, 'score') ? `Score ${found(asked, 'score')}: ` : ''}{asked.excluded
        ? 'excluded'
        : 'kept'}{asked.review === 'open' ? ' for now' : ''}
    </p>
    <div class="row answers">
      <button class="primary" aria-keyshortcuts="A" onclick={() => answer(true)}>Keep</button>
      <button aria-keyshortcuts="R" onclick={() => answer(false)}>Exclude</button>
      <button aria-keyshortcuts="K" onclick={skip}>Skip</button>
    </div>
    <p class="hint">
      Or press <kbd>A</kbd>, <kbd>R</kbd> or <kbd>K</kbd>. Each answer changes the other finds' scores.
    </p>
  {:else if queue.length > 0}
    <button class="primary" onclick={ask}>Go to the most doubtful find</button>
  {:else}
    <p>There is nothing left to ask.</p>
  {/if}
  <hr />
  <dl class="facts figures" aria-label="Finds">
    <dt>Still in doubt</dt>
    <dd>{count(doubtful)}</dd>
    <dt>Kept by score</dt>
    <dd>{count(open.filter(({ excluded }) => !excluded).length)}</dd>
    <dt>Kept by you</dt>
    <dd>{count(accepted.length)}</dd>
    <dt>Excluded by you</dt>
    <dd>{count(rejected.length)}</dd>
  </dl>
  {#if stale}<p class="note">Your answer is kept. Search again to have answers change the other scores.</p>{/if}
  <button disabled={!!app.job || accepted.length === 0} onclick={searchAgain}>Search again with the answers</button>
</div>

<style>
  .answers button {
    flex: 1;
  }
</style>
