<!-- Work in progress, and what came of the last piece. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { api } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { notices } from '../state/notices.svelte.js';

  const running = $derived(app.status.jobs.filter((job) => job.state === 'running'));
  const notice = $derived(notices.current);
</script>

<section class="stack" aria-label="Activity" aria-live="polite">
  {#each running as { id, title, stage, fraction, cancellable } (id)}
    <div class="row toast job">
      <div class="stack grow">
        <p class="clip"><b>{title}</b> <span class="muted">{stage}</span></p>
        <progress aria-label={title} value={fraction}></progress>
      </div>
      {#if cancellable}<button onclick={() => app.act(() => api.project.cancel.$post({ json: { job: id } }))}>
          Cancel
        </button>{/if}
    </div>
  {/each}
  {#if notice}
    <div class="row toast" class:failure={notice.failure} role={notice.failure ? 'alert' : undefined}>
      <p class="grow">{notice.text}</p>
      <button class="icon" aria-label="Dismiss" onclick={() => notices.dismiss()}><X /></button>
    </div>
  {/if}
</section>

<style>
  section {
    position: fixed;
    bottom: 58px;
    left: 50%;
    z-index: 5;
    align-items: center;
    width: 560px;
    translate: -50%;
    pointer-events: none;
  }
  .toast {
    padding: 6px 6px 6px 14px;
    border-radius: 10px;
    background: var(--raised);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
  }
  .job {
    gap: 16px;
    width: 420px;
    padding: 11px 14px 13px;
  }
  .job .stack {
    gap: 6px;
  }
  b {
    margin-right: 4px;
    font-weight: 600;
  }
  button,
  .failure {
    pointer-events: auto;
  }
  .failure p {
    max-height: 50vh;
    overflow: auto;
    white-space: pre-line;
  }
  .failure {
    background: var(--danger-soft);
    color: var(--danger);
  }
</style>
