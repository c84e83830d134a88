<!-- A spectrogram that plays when it is clicked. A synthetic one is always marked. -->
<script lang="ts">
  import { player } from '../sound/player.svelte.js';
  import type { ShownCall } from '../state/shown-calls.js';
  import Spectrogram from './Spectrogram.svelte';

  interface Props {
    shown: ShownCall;
    height: number;
    caption?: string;
    scaleUrl?: string;
    axes?: 'time' | 'both';
    /** Called as well as playing. */
    onpick?: () => void;
  }
  const { shown, height, caption, scaleUrl, axes, onpick }: Props = $props();
  const synthetic = $derived(shown.kind === 'synthetic');

  function play(): void {
    if (player.loop) player.toggle(shown);
    else void player.play(shown);
    onpick?.();
  }
</script>

<button
  type="button"
  aria-label="Play {shown.kind}: {shown.title}"
  title={shown.title}
  onclick={play}
  onpointerenter={() => player.prepare(shown)}
>
  <span
    class="frame"
    class:synthetic
    class:current={player.current?.soundUrl === shown.soundUrl}
    style:height="{height}px"
  >
    <Spectrogram url={shown.spectrogramUrl} {scaleUrl} {axes} />
    {#if synthetic}<span class="mark">◆ synthetic</span>{/if}
  </span>
  {#if caption}<span class="hint clip figures">{caption}</span>{/if}
</button>

<style>
  button,
  button:hover:enabled {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 3px;
    width: 100%;
    padding: 0;
    border: 0;
    background: none;
    font-weight: 400;
  }
  .frame {
    position: relative;
    border-radius: 3px;
    outline-offset: 1px;
  }
  .synthetic {
    outline: 1.5px dashed var(--synthetic);
  }
  button:hover .frame,
  .current {
    outline: 2px solid var(--accent);
  }
  button:hover .synthetic,
  .synthetic.current {
    outline: 2px solid var(--synthetic);
  }
  .mark {
    position: absolute;
    top: 0;
    left: 0;
    max-width: 100%;
    padding: 0 4px 1px 3px;
    overflow: hidden;
    border-radius: 3px 0;
    background: rgb(0 0 4 / 0.7);
    color: #dcc2f8;
    font-size: 9.5px;
    line-height: 1.3;
  }
  .hint {
    font-size: 11px;
  }
</style>
