<!-- One song as a strip of its notes, each as long as it lasts and in its type's colour. -->
<script lang="ts">
  import type { ProjectCall } from '../../src/api/views.js';
  import { inkOn, NEUTRAL } from '../components/palette.js';
  import { player } from '../sound/player.svelte.js';
  import { callTypes } from '../state/call-types.svelte.js';
  import { clock } from '../state/format.js';
  import { selection } from '../state/selection.svelte.js';
  import { callSound, spanSound } from '../state/shown-calls.js';
  import { theme } from '../state/theme.svelte.js';

  interface Props {
    notes: readonly ProjectCall[];
    pixelsPerSecond: number;
    picked: ReadonlySet<string>;
  }
  const { notes, pixelsPerSecond, picked }: Props = $props();

  const LETTER_PIXELS = 6;
  const { recording, startSeconds } = $derived(notes[0]);
  const endSeconds = $derived(Math.max(...notes.map((note) => note.endSeconds)));
  const isPicked = $derived(notes.every(({ id }) => picked.has(id)));
  const heard = $derived(player.secondsIn(recording) ?? -1);
  const x = (seconds: number): number => (seconds - startSeconds) * pixelsPerSecond;

  function pick({ ctrlKey, metaKey, shiftKey, detail, target }: MouseEvent): void {
    const note = notes.find(({ id }) => id === (target as HTMLElement).dataset.id);
    const ids = detail > 1 && note ? [note.id] : notes.map(({ id }) => id);
    const others = ctrlKey || metaKey || shiftKey ? selection.ids.filter((id) => !ids.includes(id)) : [];
    selection.pick(isPicked && others.length > 0 ? others : [...others, ...ids]);
    void player.play(detail > 1 && note ? callSound(note) : spanSound(recording, { startSeconds, endSeconds }));
  }
</script>

<button
  class="quiet"
  aria-pressed={isPicked}
  aria-label="Song at {clock(startSeconds, 1)} in {recording}: {notes
    .map(({ id }) => callTypes.nameOf(id) || 'unsorted')
    .join(', ')}"
  title="{recording}, {clock(startSeconds, 1)}"
  onclick={pick}
>
  <span class="time figures">{clock(startSeconds, 1)}</span>
  <span class="track" style:width="{x(endSeconds)}px">
    {#each notes as note (note.id)}
      {@const [name, colour] = [callTypes.nameOf(note.id), callTypes.colourOf(note.id, theme.dark) ?? NEUTRAL]}
      {@const width = Math.max(2, x(note.endSeconds) - x(note.startSeconds) - 1)}
      <span
        class="mark"
        class:unsorted={!name}
        class:picked={!isPicked && picked.has(note.id)}
        class:excluded={note.excluded}
        data-id={note.id}
        title={name || 'Unsorted'}
        style:left="{x(note.startSeconds)}px"
        style:width="{width}px"
        style:background={name ? colour : undefined}
        style:color={inkOn(colour)}
      >
        {name && width > LETTER_PIXELS * name.length + 2 ? name : ''}
      </span>
    {/each}
    {#if heard >= startSeconds && heard <= endSeconds}<span class="playhead" style:left="{x(heard)}px"></span>{/if}
  </span>
</button>

<style>
  button {
    display: flex;
    justify-content: flex-start;
    gap: 8px;
    min-width: 100%;
    min-height: 24px;
    padding: 0 4px;
    font-weight: 400;
    user-select: none;
  }
  .time {
    flex: none;
    width: 40px;
    color: var(--muted);
    font-size: 11px;
    text-align: right;
  }
  .track {
    position: relative;
    flex: none;
    height: 18px;
    background: linear-gradient(var(--line), var(--line)) center / 100% 1px no-repeat;
  }
  .mark,
  .playhead {
    position: absolute;
    inset-block: 0;
  }
  .mark {
    border-radius: 3px;
    font-size: 10px;
    font-weight: 600;
    line-height: 18px;
  }
  .unsorted {
    border: 1px dashed var(--muted);
    background: var(--surface);
  }
  .excluded {
    opacity: 0.25;
  }
  .picked {
    outline: 2px solid var(--text);
  }
  .playhead {
    inset-block: -3px;
    width: 2px;
    background: var(--text);
  }
</style>
