<!-- Stands in for a test that is being made, and says how far it has come. -->
<script lang="ts">
  import type { Progress } from '../../src/core/tasks.js';
  import Empty from '../components/Empty.svelte';
  import { request } from '../state/api.js';
  import { fetchVariation, variationAddress } from './variation.svelte.js';

  const { title }: { title: string } = $props();

  const ASKED_EVERY_MS = 200;
  let progress = $state<Progress | null>(null);

  $effect(() => {
    const controller = new AbortController();
    let timer: ReturnType<typeof setTimeout>;
    const ask = async (): Promise<void> => {
      // Whatever has gone wrong is told by the request for the test itself.
      progress = await fetchVariation<Progress | null>('/progress', controller.signal).catch(() => null);
      if (!controller.signal.aborted) timer = setTimeout(ask, ASKED_EVERY_MS);
    };
    void ask();
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  });
</script>

<Empty {title} text="{progress?.stage ?? 'Measuring the calls'}…">
  {#if progress}
    <progress aria-label={progress.stage} value={progress.fraction}></progress>
    <button onclick={() => request(variationAddress('/cancel'), { method: 'POST' })}>Cancel</button>
  {/if}
</Empty>
