<script lang="ts">
  import Volume from '@lucide/svelte/icons/volume-2';
  import { onDestroy } from 'svelte';
  import type { ListeningScore } from '../../src/api/views.js';
  import Segmented from '../components/Segmented.svelte';
  import { player, type Playable } from '../sound/player.svelte.js';
  import { address, api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { isFreeKey } from '../state/keyboard.js';
  import Score from './Score.svelte';

  const LENGTHS = [10, 20, 40].map((length) => [length, String(length)] as const);
  const REAL_KINDS = [
    ['denoised', 'Denoised'],
    ['original', 'As recorded'],
  ] as const;

  let trials = $state(20);
  let real = $state<'denoised' | 'original'>('denoised');
  /** True for "synthetic". Unset until a test has started. */
  let answers = $state<boolean[]>();
  let score = $state.raw<ListeningScore>();
  let startedAt = 0;

  const sound = (trial: number): Playable => ({
    soundUrl: address('listening/sound', { trial, test: startedAt }),
    kind: 'hidden',
    title: `Call ${trial + 1} of ${trials}`,
  });

  /** The next sound is made in advance, because a wait would betray a synthetic one. */
  function present(trial: number): void {
    void player.play(sound(trial));
    if (trial + 1 < trials) void player.prepare(sound(trial + 1));
  }

  async function start(): Promise<void> {
    startedAt = Date.now();
    const begin = async (): Promise<void> => {
      await api.listening.$post({ json: { trials, real } });
      await Promise.all([0, 1].map((trial) => player.prepare(sound(trial))));
    };
    if (!(await app.act(begin))) return;
    [answers, score] = [[], undefined];
    present(0);
  }

  async function answer(synthetic: boolean): Promise<void> {
    if (!answers || answers.length === trials) return;
    if (answers.push(synthetic) < trials) return present(answers.length);
    const json = { synthetic: [...answers] };
    player.clear();
    await app.act(async () => (score = await read(api.listening.answers.$post({ json }))));
    answers = undefined;
  }

  function key(event: KeyboardEvent): void {
    if (isFreeKey(event) && !event.repeat && (event.key === 'ArrowLeft' || event.key === 'ArrowRight'))
      void answer(event.key === 'ArrowRight');
  }

  onDestroy(() => player.current?.kind === 'hidden' && player.clear());
</script>

<svelte:window onkeydown={key} />

<div class="page">
  <section class="stack card" aria-label="Blind test">
    {#if answers}
      {@const trial = Math.min(answers.length, trials - 1)}
      <div class="row">
        <h2 class="grow" aria-live="polite">Call {trial + 1} of {trials}</h2>
        <button class="quiet muted" onclick={() => ((answers = undefined), player.clear())}>Give up</button>
      </div>
      <progress aria-label="Answered" value={answers.length} max={trials}></progress>
      <button
        class="again"
        class:sounding={player.state === 'playing'}
        aria-label="Hear it again"
        title="Hear it again"
        onclick={() => player.play(sound(trial))}
        {@attach (button) => button.focus()}
      >
        <Volume />
      </button>
      <div class="row answers">
        <button class="large" onclick={() => answer(false)}><kbd aria-hidden="true">←</kbd>Real</button>
        <button class="large" onclick={() => answer(true)}>Synthetic<kbd aria-hidden="true">→</kbd></button>
      </div>
      <p class="hint centred">Hear it as often as you like. Slowing it down brings out detail.</p>
    {:else if score}
      <Score {score} {sound} />
      <div><button class="primary" onclick={() => (score = undefined)}>New test</button></div>
    {:else}
      <h2>Can you tell a synthetic call from a real one?</h2>
      <p class="muted">
        You will hear calls one at a time, each real or synthetic by the toss of a coin, and at one loudness. At the end
        you get your score, and the chance of doing that well by guessing.
      </p>
      <div class="field">
        <span>Number of calls</span><Segmented label="Number of calls" options={LENGTHS} bind:value={trials} />
      </div>
      <div class="field">
        <span>Play real calls</span><Segmented label="Play real calls" options={REAL_KINDS} bind:value={real} />
      </div>
      <p class="hint">Denoised is the fair test, because synthetic calls have no background noise to match.</p>
      <div><button class="primary large" onclick={start}>Start listening</button></div>
    {/if}
  </section>
</div>

<style>
  .page {
    display: grid;
    place-items: center;
    min-height: 100%;
    padding: 20px;
  }
  section {
    --control-width: 220px;
    gap: 14px;
    width: 560px;
    padding: 28px;
  }
  h2 {
    font-size: 18px;
  }
  .again {
    align-self: center;
    width: 104px;
    height: 104px;
    margin: 22px 0;
    border: 0;
    border-radius: 50%;
    background: var(--accent-soft);
    color: var(--accent);
  }
  .sounding {
    box-shadow: 0 0 0 10px var(--accent-soft);
  }
  .again :global(svg.lucide) {
    width: 40px;
    height: 40px;
  }
  .answers button {
    flex: 1;
    gap: 10px;
    height: 48px;
  }
  .centred {
    text-align: center;
  }
</style>
