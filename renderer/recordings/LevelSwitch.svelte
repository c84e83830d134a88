<!-- Takes all the marked calls from songs to notes, or back. -->
<script lang="ts">
  import { levelOf } from '../../src/collection/finding.js';
  import { api } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { detection } from './detection.svelte.js';

  const levels = $derived(new Set(app.project.calls.map(levelOf)));
  const isAll = (level: 'note' | 'song'): boolean => levels.size === 1 && levels.has(level);

  function switchTo(level: 'note' | 'song'): Promise<boolean> {
    return app.perform(() => api.detection.level.$post({ json: { level, options: detection.options } }));
  }
</script>

{#if levels.size > 0}
  <h3>The marked calls{isAll('note') ? ' are notes' : isAll('song') ? ' are songs' : ''}</h3>
  {#if !isAll('note')}<button disabled={!!app.job} onclick={() => switchTo('note')}>Split songs into notes</button>{/if}
  {#if !isAll('song')}<button disabled={!!app.job} onclick={() => switchTo('song')}>Join notes into songs</button>{/if}
  <hr />
{/if}
