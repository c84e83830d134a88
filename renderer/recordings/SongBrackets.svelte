<!-- A bracket over the notes of each song. A click plays the song, and selects its notes. -->
<script lang="ts">
  import type { MarkedSong } from '../../src/api/marked-songs.js';
  import { plural } from '../../src/core/words.js';
  import { player } from '../sound/player.svelte.js';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { resource } from '../state/resource.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import { spanSound } from '../state/shown-calls.js';
  import type { Viewport } from './viewport.svelte.js';

  const { view, recording }: { view: Viewport; recording: string } = $props();

  /** The room that a song's name needs. */
  const NAME_PIXELS = 48;

  const loaded = resource(async () => {
    const [asked] = [recording, app.project];
    return { asked, songs: await read(api.recordings.songs.$get({ query: { recording } })) };
  });
  const songs = $derived(
    loaded.value?.asked === recording ? loaded.value.songs.toSorted((a, b) => a.startSeconds - b.startSeconds) : [],
  );

  function pick({ notes, startSeconds, endSeconds }: MarkedSong): void {
    selection.pick([...notes]);
    view.cursorSeconds = startSeconds;
    void player.play(spanSound(recording, { startSeconds, endSeconds }));
  }
</script>

<!-- The same can be done by keyboard in the table, and under Songs. -->
<svg aria-hidden="true">
  {#each songs as song, index (song.notes[0])}
    {#if song.endSeconds > view.startSeconds && song.startSeconds < view.endSeconds}
      {@const [left, right] = [
        Math.max(-2, view.x(song.startSeconds)),
        Math.min(view.width + 2, view.x(song.endSeconds)),
      ]}
      <g class="song" role="presentation" onclick={() => pick(song)}>
        <title>Song {index + 1}: {plural(song.notes.length, 'note')}</title>
        <rect x={left} width={right - left} height="16" />
        <path d="M{left} 16V12H{right}V16" />
        {#if right - left > NAME_PIXELS}<text x={Math.max(0, left) + 2} y="9">Song {index + 1}</text>{/if}
      </g>
    {/if}
  {/each}
</svg>

<style>
  svg {
    display: block;
    width: 100%;
    height: 17px;
    color: var(--muted);
  }
  g {
    cursor: pointer;
  }
  g:hover {
    color: var(--accent);
  }
  rect {
    fill: transparent;
  }
  path {
    fill: none;
    stroke: currentColor;
    stroke-width: 1.5;
  }
  text {
    fill: currentColor;
    font-size: 10.5px;
  }
</style>
