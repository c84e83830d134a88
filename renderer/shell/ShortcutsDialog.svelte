<script lang="ts">
  import Dialog from '../components/Dialog.svelte';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { MODIFIER } from '../state/keyboard.js';
  import { TABS } from './views.js';

  const GROUPS = {
    Listening: { Space: 'Play or stop', D: 'Original or denoised', L: 'Loop', S: 'Next speed' },
    Anywhere: {
      [`1 to ${TABS.length}`]: 'Go to a view',
      [`${MODIFIER} Enter`]: 'Run',
      [`${MODIFIER} S`]: 'Save',
      [`${MODIFIER} Z`]: 'Undo; with Shift, redo',
    },
    'On a recording': {
      '← →': 'Scroll',
      '+ − 0': 'Zoom in, out, or to all',
      '↑ ↓': 'Previous or next call',
      Enter: 'Make a call of the stretch',
      Z: 'Zoom to the stretch or call',
      B: 'Hear only the call’s band',
      N: 'New call in the middle',
      X: 'Cut the call at the pointer',
      J: 'Merge the selected calls',
      'A R K': 'Keep, exclude or skip a find',
      Delete: 'Delete the selected calls',
    },
    'On the map': {
      '← ↑ ↓ →': 'Nearest call that way',
      '+ − 0': 'Zoom in, out, or to all',
      Enter: 'Play the call',
      M: 'Start or end a morph here',
      'Shift drag': 'Lasso',
    },
    'In Types': {
      '← ↑ ↓ →': 'Next call; with Shift, add it',
      Enter: 'Play the call',
      M: 'Move to another type',
      'N U': 'Make a new type, or unsort',
      'R X J': 'Rename, split or merge its type',
      Delete: 'Exclude the selected calls',
    },
  };
</script>

<Dialog title="Keyboard shortcuts" width={600} onclose={() => (dialogs.open = undefined)}>
  <div>
    {#each Object.entries(GROUPS) as [title, keys] (title)}
      <section class="stack">
        <h3>{title}</h3>
        <dl class="facts">
          {#each Object.entries(keys) as [key, action] (key)}
            <dt><kbd>{key}</kbd></dt>
            <dd>{action}</dd>
          {/each}
        </dl>
      </section>
    {/each}
  </div>
</Dialog>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 20px;
  }
  dl {
    grid-template-columns: 76px 1fr;
    row-gap: 5px;
  }
</style>
