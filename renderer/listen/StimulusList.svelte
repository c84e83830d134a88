<!-- The stimuli that would be written, each to be heard first. -->
<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import type { StimulusList } from '../../src/api/routes/export.js';
  import Name from '../components/Name.svelte';
  import VirtualRows from '../components/VirtualRows.svelte';
  import { player, type Playable } from '../sound/player.svelte.js';
  import { address } from '../state/api.js';
  import { percent } from '../state/format.js';

  const { list }: { list: StimulusList } = $props();

  const ROW_HEIGHT = 28;
  let current = $state(-1);

  function titleOf({ kind, percent: change = 0, position = 0 }: StimulusList['stimuli'][number]): string {
    const size = `${Math.abs(change)}%`;
    return {
      control: 'Control',
      synthetic: 'Synthetic call',
      morph: `${percent(position)} of the way`,
      pitch: `${size} ${change < 0 ? 'lower' : 'higher'}`,
      duration: `${size} ${change < 0 ? 'shorter' : 'longer'}`,
    }[kind];
  }

  const soundOf = (index: number): Playable => ({
    soundUrl: address('export/stimuli/sound', { key: list.key, index }),
    kind: 'synthetic',
    title: list.stimuli[index].id,
  });

  const hear = (index: number): void => player.toggle(soundOf((current = index)));
</script>

<VirtualRows label="Stimuli to hear" count={list.stimuli.length} rowHeight={ROW_HEIGHT} {current} onmove={hear}>
  {#snippet children(start, end)}
    {#each list.stimuli.slice(start, end) as stimulus, offset (stimulus.id)}
      {@const isPlaying = player.isPlaying(soundOf(start + offset))}
      <button
        type="button"
        class="quiet"
        aria-pressed={isPlaying}
        style:height="{ROW_HEIGHT}px"
        onclick={() => hear(start + offset)}
      >
        {#if isPlaying}<Square />{:else}<Play />{/if}
        <b>{titleOf(stimulus)}</b>
        <span class="hint grow"><Name text={stimulus.source ?? ''} /></span>
      </button>
    {/each}
  {/snippet}
</VirtualRows>

<style>
  button {
    display: flex;
    justify-content: flex-start;
    width: 100%;
  }
  b {
    min-width: 90px;
    font-weight: 500;
    text-align: left;
  }
</style>
