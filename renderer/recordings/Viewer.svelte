<script lang="ts">
  import Maximize from '@lucide/svelte/icons/move-horizontal';
  import Play from '@lucide/svelte/icons/play';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { untrack } from 'svelte';
  import type { ProjectRecording } from '../../src/api/views.js';
  import { isSetAside } from '../../src/collection/finding.js';
  import Empty from '../components/Empty.svelte';
  import { player } from '../sound/player.svelte.js';
  import { app } from '../state/app.svelte.js';
  import { commands } from '../state/commands.js';
  import { kilohertz } from '../state/format.js';
  import { isFreeKey } from '../state/keyboard.js';
  import { selection } from '../state/selection.svelte.js';
  import { callSound, spanSound } from '../state/shown-calls.js';
  import { addCall } from './editing.js';
  import Overview from './Overview.svelte';
  import Sonogram from './Sonogram.svelte';
  import { display, type Viewport } from './viewport.svelte.js';

  const { recording, view }: { recording: ProjectRecording; view: Viewport } = $props();

  const WINDOWS = [64, 128, 256, 512, 1024, 2048, 4096];
  const LONGEST_PLAY_SECONDS = 30;

  const name = $derived(recording.name);
  const calls = $derived(
    app.project.calls.filter((call) => call.recording === name).sort((a, b) => a.startSeconds - b.startSeconds),
  );

  $effect(() => {
    void [selection.revealed, view];
    untrack(() => selection.call?.recording === name && view.reveal(selection.call));
  });

  function playInSight(): void {
    player.toggle(
      spanSound(name, view.startSeconds, Math.min(view.endSeconds, view.startSeconds + LONGEST_PLAY_SECONDS)),
    );
  }

  function stepCall(step: number): void {
    const index = calls.findIndex((call) => call.id === selection.call?.id);
    const next = index < 0 ? calls.find((call) => call.endSeconds > view.startSeconds) : calls[index + step];
    if (!next) return;
    selection.reveal(next.id);
    void player.play(callSound(next));
  }

  const KEYS: Record<string, () => unknown> = {
    ArrowLeft: () => view.scroll(-0.25),
    ArrowRight: () => view.scroll(0.25),
    ArrowUp: () => stepCall(-1),
    ArrowDown: () => stepCall(1),
    Home: () => view.scroll(-Infinity),
    End: () => view.scroll(Infinity),
    '+': () => view.zoom(2),
    '=': () => view.zoom(2),
    '-': () => view.zoom(0.5),
    0: () => view.show(0, view.totalSeconds),
    n: () =>
      addCall(name, { startSeconds: view.secondsAt(0.45 * view.width), endSeconds: view.secondsAt(0.55 * view.width) }),
  };

  function key(event: KeyboardEvent): void {
    const action = event.key === ' ' && !selection.call && player.state === 'idle' ? playInSight : KEYS[event.key];
    if (!action || !isFreeKey(event)) return;
    event.preventDefault();
    action();
  }

  function setBound(bound: 'lowHz' | 'highHz', { valueAsNumber }: HTMLInputElement): void {
    display[bound] = valueAsNumber > 0 ? 1000 * valueAsNumber : undefined;
  }
</script>

<section aria-label="Recording">
  <div class="toolbar">
    <div class="buttons">
      <button
        class="icon"
        aria-label="Play what is in sight"
        title="Play what is in sight, up to {LONGEST_PLAY_SECONDS} s"
        onclick={playInSight}
      >
        <Play />
      </button>
      <button class="icon" aria-label="Zoom in" title="Zoom in (+, or scroll)" onclick={KEYS['+']}><ZoomIn /></button>
      <button class="icon" aria-label="Zoom out" title="Zoom out (−)" onclick={KEYS['-']}><ZoomOut /></button>
      <button class="icon" aria-label="Whole recording" title="Whole recording (0)" onclick={KEYS[0]}>
        <Maximize />
      </button>
    </div>
    <div class="row muted">
      <input
        type="number"
        min="0"
        step="any"
        aria-label="Lowest frequency shown, kHz"
        value={kilohertz(view.lowHz)}
        onchange={({ currentTarget }) => setBound('lowHz', currentTarget)}
      />
      to
      <input
        type="number"
        min="0"
        step="any"
        aria-label="Highest frequency shown, kHz"
        value={kilohertz(view.highHz)}
        onchange={({ currentTarget }) => setBound('highHz', currentTarget)}
      />
      kHz
    </div>
    <label class="row muted">
      Window
      <select
        title="In samples. Short windows show timing, and long ones pitch."
        bind:value={() => view.windowSamples, (samples) => (display.windowSamples = samples)}
      >
        {#each WINDOWS as samples (samples)}<option value={samples}>{samples}</option>{/each}
      </select>
    </label>
    <label class="row muted">Contrast<input type="range" min="-30" max="30" bind:value={display.contrastDb} /></label>
  </div>
  {#if app.status.missing.includes(name)}
    <Empty
      title="This recording has moved"
      text="It was at {recording.path}. Its calls still play from the table below."
    >
      <button class="primary" onclick={commands.relink}>Find it…</button>
    </Empty>
  {:else}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
    <div
      class="stage"
      role="application"
      tabindex="0"
      aria-label="Spectrogram of {name}. Left and right scroll, up and down step through its calls."
      onkeydown={key}
    >
      {#key `${recording.channel} ${recording.path}`}<Sonogram {view} recording={name} {calls} />{/key}
    </div>
    <Overview {view} calls={calls.filter((call) => !isSetAside(call))} />
  {/if}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    height: 100%;
    container-type: inline-size;
  }
  .toolbar {
    column-gap: 16px;
  }
  .buttons {
    display: flex;
    margin-right: auto;
  }
  .row {
    gap: 6px;
  }
  input,
  select {
    color: var(--text);
  }
  input[type='number'] {
    width: 56px;
  }
  input[type='range'] {
    width: 96px;
  }
  @container (width < 640px) {
    .toolbar {
      column-gap: 8px;
      padding-inline: 6px;
    }
    .row {
      gap: 4px;
    }
    input[type='number'] {
      width: 44px;
      padding-inline: 4px;
    }
    input[type='range'] {
      width: 64px;
    }
  }
  .stage {
    flex: 1;
    min-height: 0;
    outline-offset: -2px;
  }
</style>
