<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Speaker from '@lucide/svelte/icons/speaker';
  import Square from '@lucide/svelte/icons/square';
  import X from '@lucide/svelte/icons/x';
  import { plural } from '../../src/core/words.js';
  import { selection } from '../state/selection.svelte.js';
  import CallTile from '../components/CallTile.svelte';
  import SyntheticBadge from '../components/SyntheticBadge.svelte';
  import SaveFigure from '../figures/SaveFigure.svelte';
  import { spectrogramsFigure } from '../figures/spectrograms.js';
  import { player } from '../sound/player.svelte.js';
  import { api, read } from '../state/api.js';
  import { commands } from '../state/commands.js';
  import { resource } from '../state/resource.svelte.js';
  import { shownMorph, shownReal } from '../state/shown-calls.js';
  import { explore } from './explore.svelte.js';

  const { from, to }: { from: number; to: number } = $props();

  const FRAMES = Array.from({ length: 7 }, (_, frame) => (frame + 1) / 8);
  const SCRUB_STEP = 1 / 32;
  const PAUSE_MILLISECONDS = 120;

  let travelling = $state(false);
  const path = resource(() =>
    read(api.results.morph.$get({ query: { from: String(from), to: String(to), type: selection.type } })),
  );
  const isGuess = (position: number): boolean =>
    path.value?.gaps.some((gap) => position > gap.from && position < gap.to) ?? false;
  const caption = (position: number): string => `${Math.round(100 * position)}%${isGuess(position) ? ' guess' : ''}`;

  $effect(() => {
    explore.path = path.value;
    return () => ([explore.path, travelling] = [undefined, false]);
  });

  async function travel(): Promise<void> {
    travelling = true;
    const stops = [0, ...FRAMES, 1];
    for (const [stop, position] of stops.entries()) {
      explore.position = position;
      const played = player.play(shownMorph(from, to, position), { once: true });
      if (stop + 1 < stops.length) player.prepare(shownMorph(from, to, stops[stop + 1]));
      if (!(await played)) break;
      await new Promise((wake) => setTimeout(wake, PAUSE_MILLISECONDS));
      if (!travelling) break;
    }
    travelling = false;
  }

  function stop(): void {
    travelling = false;
    player.stop();
  }
</script>

<section aria-label="Morph" aria-busy={path.loading}>
  <div class="now">
    <CallTile shown={shownMorph(from, to, explore.position)} height={96} caption={caption(explore.position)} />
  </div>
  <div class="row">
    <h3>Morph</h3>
    <SyntheticBadge />
    <button onclick={travelling ? stop : travel}>
      {#if travelling}<Square />Stop{:else}<Play />Play along{/if}
    </button>
    <input
      class="grow"
      type="range"
      aria-label="Place along the morph"
      aria-valuetext={caption(explore.position)}
      min="0"
      max="1"
      step={SCRUB_STEP}
      bind:value={explore.position}
      onchange={() => player.play(shownMorph(from, to, explore.position))}
    />
    <span class="hint">
      {#if path.value?.gaps.length}Dotted stretches are a guess{:else if path.value}Through {plural(
          path.value.calls.length,
          'real call',
        )}{/if}
    </span>
    <button
      class="icon"
      aria-label="Save as stimuli for playback"
      title="Save as stimuli for playback"
      onclick={commands.stimuli}
    >
      <Speaker />
    </button>
    <SaveFigure
      title="Synthetic morph"
      draw={spectrogramsFigure(
        [0, ...FRAMES, 1].map((place) => ({ shown: shownMorph(from, to, place), caption: caption(place) })),
        5,
      )}
      widthMm={175}
      heightMm={90}
    />
    <button class="icon" aria-label="Close the morph" onclick={() => explore.closeMorph()}><X /></button>
  </div>
  {#if path.failure}
    <p class="note danger" role="alert">{path.failure}</p>
  {:else}
    <div class="film" role="group" aria-label="Filmstrip">
      <CallTile
        shown={shownReal(from, 'denoised')}
        height={60}
        caption="Real A"
        onpick={() => (explore.position = 0)}
      />
      {#each FRAMES as position (position)}
        <CallTile
          shown={shownMorph(from, to, position)}
          height={60}
          caption={caption(position)}
          onpick={() => (explore.position = position)}
        />
      {/each}
      <CallTile shown={shownReal(to, 'denoised')} height={60} caption="Real B" onpick={() => (explore.position = 1)} />
    </div>
  {/if}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: 124px minmax(0, 1fr);
    gap: 8px 14px;
    padding: 10px 12px 4px;
    border-top: 1px solid var(--line);
  }
  @media (width < 1140px) {
    section {
      grid-template-columns: 96px minmax(0, 1fr);
      column-gap: 8px;
    }
  }
  .now {
    grid-row: span 2;
  }
  .film {
    display: grid;
    grid-template-columns: repeat(9, minmax(0, 1fr));
    gap: 7px;
  }
  .hint {
    line-height: 1.1;
  }
  input {
    min-width: 80px;
    accent-color: var(--synthetic);
  }
</style>
