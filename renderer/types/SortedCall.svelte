<!-- One call in the grid of types, with its label or the one that Pipit proposes. -->
<script lang="ts">
  import Spectrogram from '../components/Spectrogram.svelte';
  import { app } from '../state/app.svelte.js';
  import { shownReal } from '../state/shown-calls.js';
  import { sorting } from './sorting.svelte.js';

  interface Props {
    call: number;
    width: number;
    picked: boolean;
    suspect?: string;
    proposed?: string;
    onclick: (event: MouseEvent) => void;
    ondragstart: (event: DragEvent) => void;
  }
  const { call, width, picked, suspect, proposed, onclick, ondragstart }: Props = $props();

  const shown = $derived(shownReal(call, 'original'));
  const { label, excluded } = $derived(app.callsById.get(shown.title) ?? { label: '', excluded: false });
  const isNew = $derived(call >= (app.results?.calls.length ?? 0) - (app.results?.newCalls ?? 0));
  const caption = $derived(
    excluded ? 'Excluded' : suspect ? `${label} → ${suspect}?` : proposed ? `${proposed}?` : label,
  );
</script>

<button
  type="button"
  tabindex="-1"
  draggable="true"
  aria-label="Call {shown.title}{caption && `, ${caption}`}{isNew ? ', new' : ''}"
  aria-pressed={picked}
  title="{shown.title}{suspect ? `\nLabelled ${label}, but the calls most like it are ${suspect}` : ''}"
  class:excluded
  style:width="{width}px"
  {onclick}
  {ondragstart}
  ondragend={() => (sorting.dragged = undefined)}
>
  <span class="frame">
    <Spectrogram url={shown.spectrogramUrl} />{#if isNew}<span class="new">new</span>{/if}
  </span>
  <span class="hint clip" class:suspect class:proposed>{caption}</span>
</button>

<style>
  button,
  button:hover:enabled {
    display: grid;
    grid-template: 70px 16px / minmax(0, 1fr);
    gap: 2px;
    padding: 0;
    border: 0;
    background: none;
    font-weight: 400;
  }
  .new {
    position: absolute;
    top: 0;
    left: 0;
    padding: 0 4px 1px;
    border-radius: 3px 0;
    background: rgb(0 0 4 / 0.7);
    color: #fff;
    font-size: 10px;
  }
  .frame {
    position: relative;
    height: 100%;
    border-radius: 3px;
    outline-offset: 1px;
  }
  button:hover .frame {
    outline: 1px solid var(--accent);
  }
  button[aria-pressed='true'] .frame {
    outline: 3px solid var(--accent);
    outline-offset: 0;
  }
  .excluded .frame {
    opacity: 0.3;
  }
  .hint {
    font-size: 11px;
  }
  .proposed {
    font-style: italic;
  }
  .suspect {
    color: var(--danger);
    font-weight: 600;
  }
</style>
