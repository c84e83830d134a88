<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { plural } from '../../src/core/words.js';
  import { app } from '../state/app.svelte.js';
  import { commands } from '../state/commands.js';
  import { selection } from '../state/selection.svelte.js';
  import Recovery from './Recovery.svelte';

  const { stale, missing, recoveryFailure, path } = $derived(app.status);
</script>

{#snippet banner(text: string, button: string, action: () => unknown)}
  <div class="row banner">
    <TriangleAlert />
    <span class="grow">{text}</span>
    <button disabled={!!app.job} onclick={action}>{button}</button>
  </div>
{/snippet}

<div role="status">
  {#if path}<Recovery {path} />{/if}
  {#if missing.length > 0}
    {@render banner(
      `${plural(missing.length, 'recording')} cannot be found. Calls saved in the project still play.`,
      'Find them…',
      commands.relink,
    )}
  {/if}
  <!-- In Recordings the top bar says this, since a banner would shift the spectrogram in the middle of an edit. -->
  {#if stale && selection.view !== 'recordings'}
    {@render banner(
      `These results are out of date: the ${stale} have changed since they were made.`,
      'Run again',
      commands.run,
    )}
  {:else if app.results?.finished === false && !app.job && selection.view !== 'recordings' && selection.view !== 'types'}
    {@render banner('Some calls have yet to be denoised, or to get their synthetic calls.', 'Finish', commands.run)}
  {/if}
  {#if recoveryFailure}
    {@render banner(`Your work is not protected against a crash (${recoveryFailure})`, 'Save now', commands.save)}
  {/if}
</div>

<style>
  .banner {
    padding: 4px 12px 4px 16px;
    border-bottom: 1px solid var(--line);
    background: var(--warning-soft);
    color: var(--warning);
  }
  button {
    min-height: 24px;
    color: var(--text);
  }
</style>
