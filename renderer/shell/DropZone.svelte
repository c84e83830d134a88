<script lang="ts">
  import { openDialog } from '../state/keyboard.js';
  import { notices } from '../state/notices.svelte.js';
  import { droppedPaths, takeDropped } from './drop.js';

  /** Entering a child comes before leaving its parent, so the two are counted. */
  let depth = $state(0);
  let copying = $state<string>();

  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

  async function drop(event: DragEvent): Promise<void> {
    if (!event.dataTransfer || !hasFiles(event)) return;
    event.preventDefault();
    depth = 0;
    if (openDialog()) return notices.tell('Close the dialog before you drop files.');
    const paths = await droppedPaths(
      event.dataTransfer,
      (done, total) => (copying = `Copying file ${done + 1} of ${total}`),
    ).catch((error) => notices.fail(error));
    copying = undefined;
    if (paths) await takeDropped(paths);
  }
</script>

<svelte:window
  ondragenter={(event) => hasFiles(event) && depth++}
  ondragleave={(event) => hasFiles(event) && (depth = Math.max(0, depth - 1))}
  ondragover={(event) => hasFiles(event) && event.preventDefault()}
  ondrop={drop}
/>

{#if depth > 0 || copying}<div role="status">{copying ?? 'Drop recordings, folders or tables'}</div>{/if}

<style>
  div {
    position: fixed;
    inset: 12px;
    z-index: 9;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 14px;
    background: color-mix(in srgb, var(--accent-soft) 92%, transparent);
    color: var(--accent);
    font-size: 20px;
    font-weight: 600;
    pointer-events: none;
  }
</style>
