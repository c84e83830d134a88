<script lang="ts">
  import Maximize from '@lucide/svelte/icons/move-horizontal';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { untrack } from 'svelte';
  import type { ProjectRecording } from '../../src/api/views.js';
  import { isSetAside } from '../../src/collection/finding.js';
  import Empty from '../components/Empty.svelte';
  import { player, type Playable } from '../sound/player.svelte.js';
  import { transport } from '../sound/transport.svelte.js';
  import { app } from '../state/app.svelte.js';
  import { commands } from '../state/commands.js';
  import { clamp, clock, parseClock } from '../state/format.js';
  import { isFreeKey } from '../state/keyboard.js';
  import { notices } from '../state/notices.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import { callSound, spanSound } from '../state/shown-calls.js';
  import DisplayMenu from './DisplayMenu.svelte';
  import { addCall, markStretch } from './editing.js';
  import Overview from './Overview.svelte';
  import Sonogram from './Sonogram.svelte';
  import type { Viewport } from './viewport.svelte.js';

  const { recording, view }: { recording: ProjectRecording; view: Viewport } = $props();

  /** Playing from nearer than this to the end starts again from the beginning. */
  const LAST_SECONDS = 0.001;

  /** Enough for the notes of a song. */
  const MOST_REVEALED = 100;

  const name = $derived(recording.name);
  const calls = $derived(
    app.project.calls.filter((call) => call.recording === name).sort((a, b) => a.startSeconds - b.startSeconds),
  );

  $effect(() => {
    void [selection.revealed, view];
    untrack(() => {
      const own = selection.calls.filter((call) => call.recording === name).slice(0, MOST_REVEALED);
      const [starts, ends] = [own.map((call) => call.startSeconds), own.map((call) => call.endSeconds)];
      if (own.length > 0) view.reveal({ startSeconds: Math.min(...starts), endSeconds: Math.max(...ends) });
    });
  });

  // A stretch and a selected call would both claim Space and Enter.
  $effect(() => void (selection.ids.length > 0 && (view.stretch = undefined)));

  function next(): Playable {
    if (view.stretch) return spanSound(name, view.stretch);
    if (selection.call) return callSound(selection.call);
    const { cursorSeconds, totalSeconds } = view;
    const from =
      view.holds(cursorSeconds) && cursorSeconds < totalSeconds - LAST_SECONDS ? cursorSeconds : view.startSeconds;
    return spanSound(name, { startSeconds: from, endSeconds: totalSeconds });
  }

  const playhead = $derived(player.secondsIn(name));
  $effect(() => {
    transport.offer = { next, onstop: () => (view.cursorSeconds = playhead ?? view.cursorSeconds) };
    return () => (transport.offer = undefined);
  });

  /** The view turns the page as the playhead leaves it. It stays where the user has scrolled away to. */
  let heard: { sound?: Playable; seconds: number } | undefined;
  $effect(() => {
    const [before, seconds] = [heard, playhead];
    untrack(() => {
      heard = seconds === undefined ? undefined : { sound: player.current, seconds };
      const wasInSight = before !== undefined && before.sound === heard?.sound && view.holds(before.seconds);
      if (seconds !== undefined && wasInSight && !view.holds(seconds))
        view.show(seconds - 0.02 * view.spanSeconds, view.spanSeconds);
    });
  });

  let stage = $state<HTMLElement>();
  let isTypingTime = $state(false);
  const time = $derived(clock((isTypingTime ? undefined : playhead) ?? view.cursorSeconds, 3));

  function goTo(field: HTMLInputElement): void {
    const seconds = parseClock(field.value);
    if (seconds === undefined) notices.fail(`“${field.value}” is not a time. Write it as 83.5 or as 1:23.5.`);
    else {
      player.stop();
      selection.pick([]);
      [view.stretch, view.cursorSeconds] = [undefined, clamp(seconds, 0, view.totalSeconds)];
      if (!view.holds(seconds)) view.show(seconds - view.spanSeconds / 2, view.spanSeconds);
    }
    field.value = time;
    stage?.focus();
  }

  function zoomToChosen(): void {
    const chosen = view.stretch ?? selection.call;
    if (chosen) view.zoomTo(chosen);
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
    z: zoomToChosen,
    b: () => selection.call && player.play(callSound(selection.call, { onlyBand: true })),
    Enter: () => markStretch(view, name),
    Escape: () => (view.stretch = undefined),
    n: () =>
      addCall(name, { startSeconds: view.secondsAt(0.45 * view.width), endSeconds: view.secondsAt(0.55 * view.width) }),
  };

  function key(event: KeyboardEvent): void {
    const action = event.key === 'Enter' && event.target !== stage ? undefined : KEYS[event.key];
    if (!action || !isFreeKey(event)) return;
    event.preventDefault();
    action();
  }
</script>

<section aria-label="Recording">
  <div class="toolbar">
    <input
      class="figures"
      aria-label="Go to a time"
      title="The cursor. Type a time, such as 1:23.5, to go there"
      value={time}
      onfocus={({ currentTarget }) => ((isTypingTime = true), currentTarget.select())}
      onblur={() => (isTypingTime = false)}
      onchange={({ currentTarget }) => goTo(currentTarget)}
    />
    <span class="muted figures">of {clock(view.totalSeconds, 1)}{view.totalSeconds < 60 ? ' s' : ''}</span>
    <div class="buttons">
      <button class="icon" aria-label="Zoom in" title="Zoom in (+, or scroll)" onclick={KEYS['+']}><ZoomIn /></button>
      <button class="icon" aria-label="Zoom out" title="Zoom out (−)" onclick={KEYS['-']}><ZoomOut /></button>
      <button class="icon" aria-label="Whole recording" title="Whole recording (0)" onclick={KEYS[0]}>
        <Maximize />
      </button>
    </div>
    <DisplayMenu {view} />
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
      bind:this={stage}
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
  }
  .toolbar {
    padding-block: 4px;
  }
  .buttons {
    display: flex;
    margin-left: auto;
  }
  input {
    width: 104px;
  }
  .stage {
    flex: 1;
    min-height: 0;
    outline-offset: -2px;
  }
</style>
