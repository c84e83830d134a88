<!-- Chooses files on the machine that serves Pipit, for which a browser has no dialog. -->
<script lang="ts">
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import FileIcon from '@lucide/svelte/icons/file';
  import Folder from '@lucide/svelte/icons/folder';
  import House from '@lucide/svelte/icons/house';
  import { untrack } from 'svelte';
  import type { ChoiceRequest } from '../../src/api/bridge.js';
  import Dialog from '../components/Dialog.svelte';
  import { pickerApi, read } from '../state/api.js';
  import { dialogs } from '../state/dialogs.svelte.js';
  import { count, fileName, messageOf } from '../state/format.js';
  import { resource } from '../state/resource.svelte.js';

  const MOST_LISTED = 2000;

  const { request }: { request: ChoiceRequest & { settle: (paths: string[]) => void } } = $props();
  const { purpose, settle, ...start } = untrack(() => request);

  let folder = $state(start.folder ?? '.');
  /** What is in the location field, once the user has typed there. */
  let typed = $state<string>();
  let name = $state(start.name ?? '');
  let picked = $state<string[]>([]);
  let failure = $state<string>();

  const listing = resource(() => read(pickerApi.picker.$get({ query: { purpose, folder } })));
  const location = $derived(typed ?? listing.value?.folder ?? '');
  const mode = $derived(listing.value?.choice.mode);

  function go(path: string): void {
    [folder, typed, picked, failure] = [path, undefined, [], undefined];
  }

  function pick(path: string, { shiftKey, ctrlKey, metaKey }: MouseEvent): void {
    const paths = listing.value?.entries.map((entry) => entry.path) ?? [];
    const ends = [paths.indexOf(picked[0] ?? path), paths.indexOf(path)].sort((a, b) => a - b);
    if (mode === 'save') name = fileName(path);
    else if (mode === 'files' && shiftKey) picked = paths.slice(ends[0], ends[1] + 1);
    else if (mode === 'files' && (ctrlKey || metaKey))
      picked = picked.includes(path) ? picked.filter((other) => other !== path) : [...picked, path];
    else picked = [path];
  }

  async function submit(): Promise<void> {
    try {
      const naming = mode === 'save' ? { name, suggested: start.name } : { name: name || undefined };
      const json = { purpose, paths: picked.length > 0 ? picked : [location], ...naming };
      const { paths, exists } = await read(pickerApi.picker.$post({ json }));
      const replacing = {
        title: `Replace ${fileName(paths[0])}?`,
        text: 'A file of that name is already there.',
        answers: ['Replace'],
      };
      if (mode !== 'save' || !exists || (await dialogs.ask(replacing))) settle(paths);
    } catch (error) {
      failure = messageOf(error);
    }
  }

  /** Enter goes to a folder that was typed, and takes a file that was. */
  function enter(event: KeyboardEvent): void {
    const isFile = listing.value?.choice.extensions.some((ending) => location.toLowerCase().endsWith(`.${ending}`));
    if (event.key !== 'Enter' || typed === undefined || (isFile && mode?.startsWith('file'))) return;
    event.preventDefault();
    go(typed);
  }
</script>

{#if listing.value}
  {@const { choice, parent, home, entries } = listing.value}
  <Dialog title={choice.title} width={620} onclose={() => settle([])} onsubmit={submit}>
    <div class="row">
      <button
        type="button"
        class="icon"
        aria-label="Up one folder"
        title="Up one folder"
        disabled={!parent}
        onclick={() => parent && go(parent)}
      >
        <ArrowUp />
      </button>
      <button type="button" class="icon" aria-label="Home folder" title="Home folder" onclick={() => go(home)}>
        <House />
      </button>
      <input
        class="grow"
        aria-label="Location"
        data-focus
        spellcheck="false"
        bind:value={() => location, (text) => ([typed, picked] = [text, []])}
        onkeydown={enter}
      />
    </div>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <ul aria-label="Files and folders" tabindex="0">
      {#each entries.slice(0, MOST_LISTED) as entry (entry.path)}
        <li>
          {#if entry.isFolder}
            <button type="button" class="quiet" onclick={({ detail }) => detail < 2 && go(entry.path)}>
              <Folder /><span class="clip">{entry.name}</span>
            </button>
          {:else}
            <button
              type="button"
              class="quiet"
              disabled={mode === 'folder'}
              aria-pressed={picked.includes(entry.path)}
              onclick={(event) => pick(entry.path, event)}
              ondblclick={submit}
            >
              <FileIcon /><span class="clip">{entry.name}</span>
            </button>
          {/if}
        </li>
      {:else}
        <li class="muted message">{listing.value.failure ?? 'Nothing here that Pipit can use for this.'}</li>
      {/each}
      {#if entries.length > MOST_LISTED}
        <li class="muted message">And {count(entries.length - MOST_LISTED)} more. Type a path above to reach one.</li>
      {/if}
    </ul>
    {#if choice.writes}
      <label class="row">
        {mode === 'save' ? 'File name' : 'In a new folder named'}<input
          class="grow"
          placeholder={mode === 'save' ? '' : 'none'}
          bind:value={name}
        />
      </label>
    {/if}
    {#if failure}<p class="note danger" role="alert">{failure}</p>{/if}
    {#snippet actions()}
      <button
        class="primary"
        disabled={listing.loading || (mode?.startsWith('file') && picked.length === 0 && typed === undefined)}
      >
        {choice.button}
      </button>
    {/snippet}
  </Dialog>
{:else if listing.failure}
  <Dialog title="Files cannot be listed" onclose={() => settle([])}><p>{listing.failure}</p></Dialog>
{/if}

<style>
  ul {
    height: clamp(120px, 100vh - 300px, 300px);
    padding: 4px;
    overflow: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  li button {
    justify-content: flex-start;
    gap: 8px;
    width: 100%;
    font-weight: 400;
  }
  .message {
    padding: 12px;
  }
</style>
