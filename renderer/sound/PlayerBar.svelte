<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Repeat from '@lucide/svelte/icons/repeat';
  import Square from '@lucide/svelte/icons/square';
  import Name from '../components/Name.svelte';
  import SyntheticBadge from '../components/SyntheticBadge.svelte';
  import { app } from '../state/app.svelte.js';
  import { player } from './player.svelte.js';
  import { transport } from './transport.svelte.js';
  import Waveform from './Waveform.svelte';

  const SPEEDS = [
    [1, 'Full speed'],
    [2, '½ speed'],
    [4, '¼ speed'],
    [8, '⅛ speed'],
  ] as const;
  const KINDS = {
    original: 'Original',
    denoised: 'Denoised',
    removed: 'Removed by denoising',
    real: 'Real',
    hidden: 'Real or synthetic?',
  };

  const current = $derived(player.current);
  const busy = $derived(player.state !== 'idle');
  const slowedBy = $derived(current ? player.slowedBy : 1);

  function change(setting: Partial<Pick<typeof player, 'loop' | 'slowdown' | 'matchLoudness'>>): void {
    Object.assign(player, setting).restart();
  }
</script>

<footer class="row" aria-label="Player" data-state={player.state}>
  <button
    class="play primary"
    disabled={!transport.next}
    aria-label={busy ? 'Stop' : 'Play'}
    title="Play or stop (Space)"
    onclick={() => transport.toggle()}
  >
    {#if busy}<Square fill="currentColor" />{:else}<Play fill="currentColor" />{/if}
  </button>
  <div class="row title">
    {#if current}
      {#if current.kind === 'synthetic'}
        <SyntheticBadge />
      {:else}
        <span class="tag">
          {current.kind === 'original' && app.project.simulated ? 'Simulated original' : KINDS[current.kind]}
        </span>
      {/if}
      <Name text={current.title} />
    {:else}
      <span class="muted">Click a call to hear it</span>
    {/if}
  </div>
  <Waveform />
  {#if slowedBy > player.slowdown}<span class="tag warning">Ultrasound: slowed {slowedBy}×</span>{/if}
  {#if current?.twin}
    <button class="quiet" onclick={() => player.switchVersion()}>
      {current.kind === 'original' ? 'Hear denoised' : 'Hear original'}<kbd>D</kbd>
    </button>
  {/if}
  <button
    class="icon"
    aria-label="Loop"
    title="Loop (L)"
    aria-pressed={player.loop}
    onclick={() => change({ loop: !player.loop })}
  >
    <Repeat />
  </button>
  <select aria-label="Speed" title="Speed (S)" bind:value={() => player.slowdown, (slowdown) => change({ slowdown })}>
    {#each SPEEDS as [slowdown, text] (slowdown)}<option value={slowdown}>{text}</option>{/each}
  </select>
  <label class="row">
    <input type="checkbox" bind:checked={() => player.matchLoudness, (matchLoudness) => change({ matchLoudness })} />
    Match loudness
  </label>
</footer>

<style>
  footer {
    gap: 10px;
    height: 46px;
    padding: 0 14px 0 12px;
    border-top: 1px solid var(--line);
    background: var(--surface);
    white-space: nowrap;
  }
  .play {
    width: 32px;
    height: 32px;
    padding: 0;
    border-radius: 50%;
  }
  .title {
    width: 36%;
    margin-right: 10px;
  }
  label {
    flex: none;
  }
</style>
