<!-- Work in progress, and what came of the last piece. It has a strip of the window to itself, and covers nothing. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { plural } from '../../src/core/words.js';
  import { api } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { notices } from '../state/notices.svelte.js';

  const running = $derived(app.status.jobs.filter((job) => job.state === 'running'));
  const notice = $derived(notices.current);
  const [{ recordings }, calls] = $derived([app.project, app.includedCalls]);
</script>

<section aria-label="Activity" aria-live="polite" class:bare={app.isEmpty}>
  {#each running as { id, title, stage, fraction, cancellable } (id)}
    <div class="row news">
      <p class="clip grow"><b>{title}</b> {stage}</p>
      <progress aria-label={title} value={fraction}></progress>
      {#if cancellable}<button onclick={() => app.act(() => api.project.cancel.$post({ json: { job: id } }))}>
          Cancel
        </button>{/if}
    </div>
  {/each}
  {#if notice}
    <div class="row news" class:failure={notice.failure} role={notice.failure ? 'alert' : undefined}>
      <p class="grow message">{notice.text}</p>
      <button class="icon" aria-label="Dismiss" onclick={() => notices.dismiss()}><X /></button>
    </div>
  {:else if running.length === 0 && !app.isEmpty}
    <p class="row hint" aria-live="off">{plural(recordings.length, 'recording')} · {plural(calls.length, 'call')}</p>
  {/if}
</section>

<style>
  section {
    min-height: 27px;
    border-top: 1px solid var(--line);
  }
  .bare {
    border-color: transparent;
  }
  .row {
    gap: 12px;
    min-height: 26px;
    padding: 0 8px 0 14px;
  }
  .news {
    background: var(--accent-soft);
  }
  b {
    margin-right: 4px;
    font-weight: 600;
  }
  progress {
    flex: none;
    width: 280px;
  }
  progress::-webkit-progress-bar {
    background: var(--surface);
  }
  button {
    min-height: 22px;
  }
  .message {
    max-height: 30vh;
    padding: 3px 0;
    overflow: auto;
    overflow-wrap: anywhere;
    white-space: pre-line;
  }
  .failure {
    background: var(--danger-soft);
    color: var(--danger);
  }
</style>
