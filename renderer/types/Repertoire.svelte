<!-- Every type at once, each as its most typical call. A click plays that call and opens the type. -->
<script lang="ts">
  import { plural } from '../../src/core/words.js';
  import Spectrogram from '../components/Spectrogram.svelte';
  import { player } from '../sound/player.svelte.js';
  import { typeColour } from '../state/call-types.svelte.js';
  import { count } from '../state/format.js';
  import { shownReal } from '../state/shown-calls.js';
  import { theme } from '../state/theme.svelte.js';
  import { CARD, cardWidth, pictureHeight } from './fit-cards.js';
  import type { Shelf } from './rows.js';
  import { sorting } from './sorting.svelte.js';

  const { shelves }: { shelves: readonly Shelf[] } = $props();

  const PADDING = 12;
  /** Room for a scroll bar, so that its coming does not change the layout. */
  const BAR = 12;
  let size = $state({ width: 0, height: 0 });
  const width = $derived(cardWidth(shelves.length, size.width - 2 * PADDING - BAR, size.height - 2 * PADDING));

  function open({ type, typical }: Shelf, { ctrlKey, metaKey, shiftKey }: MouseEvent): void {
    sorting.show(type.name, ctrlKey || metaKey || shiftKey);
    void player.play(shownReal(typical, 'original'));
  }
</script>

<div
  role="group"
  aria-label="Repertoire"
  style:padding="{PADDING}px"
  style:gap="{CARD.gap}px"
  bind:offsetWidth={size.width}
  bind:offsetHeight={size.height}
>
  {#each size.width > 0 ? shelves : [] as shelf (shelf.type.name)}
    {@const { name, size: calls } = shelf.type}
    <button
      aria-label="{name || 'Unsorted'}, {plural(calls, 'call')}"
      aria-pressed={sorting.isShown(name)}
      title="{name || 'Unsorted'}: {plural(calls, 'call')}"
      draggable="true"
      style:width="{width}px"
      style:grid-template-rows="{pictureHeight(width)}px {CARD.captionHeight}px"
      onclick={(event) => open(shelf, event)}
      {@attach (card) =>
        void (
          width &&
          sorting.shown !== 'all' &&
          sorting.shown.at(-1) === name &&
          card.scrollIntoView({ block: 'nearest' })
        )}
      ondragstart={(event) => (event.dataTransfer?.setData('text/plain', name), (sorting.dragged = { type: name }))}
      ondragend={() => (sorting.dragged = undefined)}
      ondragover={(event) => sorting.dragged && event.preventDefault()}
      ondrop={(event) => sorting.dragged && (event.preventDefault(), sorting.dropOn(name))}
    >
      <span class="frame"><Spectrogram url={shownReal(shelf.typical, 'original').spectrogramUrl} /></span>
      <span class="row caption">
        <i class="swatch" style:background={typeColour(name, theme.dark)}></i>
        <b class="clip grow">{name || 'Unsorted'}</b>
        <span class="muted figures">{count(calls)}</span>
      </span>
    </button>
  {/each}
</div>

<style>
  div {
    position: absolute;
    inset: 0;
    display: flex;
    flex-wrap: wrap;
    align-content: start;
    overflow: auto;
  }
  button,
  button:hover:enabled {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0;
    padding: 0;
    border: 0;
    background: none;
    font-weight: 400;
  }
  .frame {
    height: 100%;
    border-radius: 3px;
  }
  button:hover .frame {
    outline: 1px solid var(--accent);
    outline-offset: 1px;
  }
  button[aria-pressed='true'] .frame {
    outline: 3px solid var(--accent);
    outline-offset: 0;
  }
  .caption {
    gap: 0;
    font-size: 11.5px;
    text-align: left;
  }
  b {
    font-weight: 600;
  }
</style>
