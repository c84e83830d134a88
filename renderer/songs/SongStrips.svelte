<!-- The songs of each bird, or other group, one under the other and all on one scale of time. -->
<script lang="ts">
  import { quantile, tickStep } from 'd3-array';
  import { SvelteMap } from 'svelte/reactivity';
  import type { SongsView } from '../../src/api/routes/songs.js';
  import type { ProjectCall } from '../../src/api/views.js';
  import { plural } from '../../src/core/words.js';
  import { app } from '../state/app.svelte.js';
  import { callTypes } from '../state/call-types.svelte.js';
  import { compareText, count, duration } from '../state/format.js';
  import { selection } from '../state/selection.svelte.js';
  import { theme } from '../state/theme.svelte.js';
  import SongStrip from './SongStrip.svelte';

  const { sung }: { sung: SongsView['sung'] } = $props();

  /** A card's padding and the times in front of its strips. */
  const MARGIN_PIXELS = 90;
  const [LEAST_CARD_PIXELS, GAP_PIXELS] = [400, 12];
  /** About what fits on a laptop's screen, shared among the rows of cards. */
  const SONGS_AT_FIRST = { all: 18, least: 6 };
  const MORE = 200;

  let width = $state(0);
  const shown = new SvelteMap<string, number>();
  const groups = $derived(
    sung
      .map(({ group, songs }) => ({
        group,
        songs: songs.map((ids) => ids.flatMap((id) => app.callsById.get(id) ?? [])).filter(({ length }) => length > 0),
      }))
      .sort((a, b) => Number(a.group === '') - Number(b.group === '') || compareText(a.group, b.group)),
  );
  const across = $derived(Math.max(1, Math.min(groups.length, Math.floor(width / LEAST_CARD_PIXELS))));
  const atFirst = $derived(
    Math.max(SONGS_AT_FIRST.least, Math.floor(SONGS_AT_FIRST.all / Math.ceil(groups.length / across))),
  );
  /** One freak does not shrink the rest. Its card scrolls. */
  const seconds = $derived.by(() => {
    const lengths = groups.flatMap(({ songs }) =>
      songs.map((notes) => notes[notes.length - 1].endSeconds - notes[0].startSeconds),
    );
    return Math.min(quantile(lengths, 1) ?? 1, 1.5 * (quantile(lengths, 0.9) ?? 1));
  });
  const pixelsPerSecond = $derived(((width + GAP_PIXELS) / across - GAP_PIXELS - MARGIN_PIXELS) / seconds);
  const barSeconds = $derived(tickStep(0, seconds, 6));
  /** The types in some songs, each with one of its notes. */
  function legendOf(songs: readonly ProjectCall[][]): { name: string; id: string }[] {
    return [...new Map(songs.flat().map(({ id }) => [callTypes.nameOf(id) ?? '', id]))]
      .flatMap(([name, id]) => (name ? { name, id } : []))
      .sort((a, b) => compareText(a.name, b.name));
  }

  const picked = $derived(new Set(selection.ids));
</script>

<div class="cards" style:--across={across} style:gap="{GAP_PIXELS}px" bind:clientWidth={width}>
  {#each width > 0 ? groups : [] as { group, songs } (group)}
    {@const limit = shown.get(group) ?? atFirst}
    <section class="card" aria-label="Songs of {group || 'no one named'}">
      <div class="row">
        <h3 class="clip">{group || 'Not named'}</h3>
        <span class="hint grow">{plural(songs.length, 'song')}</span>
        <span class="hint">{duration(barSeconds)}</span><i class="bar" style:width="{barSeconds * pixelsPerSecond}px"
        ></i>
      </div>
      <p class="hint legend">
        {#each legendOf(songs.slice(0, limit)) as { name, id } (name)}
          <span><i class="swatch" style:background={callTypes.colourOf(id, theme.dark)}></i>{name}</span>
        {/each}
      </p>
      <div class="strips">
        {#each songs.slice(0, limit) as notes (notes[0].id)}<SongStrip {notes} {pixelsPerSecond} {picked} />{/each}
      </div>
      {#if songs.length > limit}
        <button class="quiet muted" onclick={() => shown.set(group, limit + MORE)}>
          Show {count(Math.min(MORE, songs.length - limit))} more
        </button>
      {/if}
    </section>
  {/each}
</div>

<style>
  .cards {
    display: grid;
    grid-template-columns: repeat(var(--across), minmax(0, 1fr));
    align-items: start;
  }
  .card {
    padding: 8px 12px;
  }
  .strips {
    margin-top: 4px;
    overflow-x: auto;
  }
  .legend {
    display: flex;
    flex-wrap: wrap;
    gap: 0 10px;
  }
  .bar {
    height: 5px;
    border: 1px solid var(--muted);
    border-top: 0;
  }
</style>
