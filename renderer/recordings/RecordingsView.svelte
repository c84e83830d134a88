<script lang="ts">
  import { untrack } from 'svelte';
  import Empty from '../components/Empty.svelte';
  import Segmented from '../components/Segmented.svelte';
  import Splitter from '../components/Splitter.svelte';
  import { app } from '../state/app.svelte.js';
  import { commands } from '../state/commands.js';
  import { isFreeKey } from '../state/keyboard.js';
  import { preferences } from '../state/preferences.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import CallInspector from './CallInspector.svelte';
  import CallsPanel from './CallsPanel.svelte';
  import DetectPanel from './DetectPanel.svelte';
  import { detection } from './detection.svelte.js';
  import { cutInTwo, deleteSelected, mergeSelected } from './editing.js';
  import FilePanel from './FilePanel.svelte';
  import RecordingList from './RecordingList.svelte';
  import ReviewPanel from './ReviewPanel.svelte';
  import Viewer from './Viewer.svelte';
  import { Viewport } from './viewport.svelte.js';

  const hasFinds = $derived(app.project.calls.some(({ review }) => review));
  const panels = $derived([
    ['call', 'Call'],
    ['detect', 'Detect'],
    ...(hasFinds ? [['review', 'Review'] as const] : []),
    ['file', 'File'],
  ] as const);

  const { recording } = $derived(selection);
  // An edit replaces the recording's object, and must not move the view.
  const identity = $derived(recording && `${recording.info.frames} ${recording.info.sampleRate} ${recording.name}`);
  const view = $derived(identity ? untrack(() => recording && new Viewport(recording.info)) : undefined);

  const { list = 208, table = 172, tools = 256 } = $derived({ ...preferences.current.panes });

  const hasCalls = $derived(app.project.calls.length > 0);
  const pickedIds = $derived(selection.ids.join());
  const panel = $derived(detection.tool === 'review' && !hasFinds ? 'call' : detection.tool);
  $effect.pre(() => void (detection.tool = hasCalls ? 'call' : 'detect'));
  // Reviewing picks one call after another.
  $effect.pre(() => void (pickedIds && untrack(() => panel) !== 'review' && (detection.tool = 'call')));

  const KEYS: Record<string, () => unknown> = {
    Delete: deleteSelected,
    Backspace: deleteSelected,
    x: () => cutInTwo(),
    j: mergeSelected,
    Escape: () => (detection.cutting = false),
  };

  function key(event: KeyboardEvent): void {
    if (isFreeKey(event)) KEYS[event.key]?.();
  }
</script>

<svelte:window onkeydown={key} />

{#if recording && view}
  <div class="layout" style:--list="{list}px" style:--table="{table}px" style:--tools="{tools}px">
    <div class="list">
      <RecordingList /><Splitter label="Width of the list" pane="list" edge="right" least={130} most={520} />
    </div>
    <div class="viewer"><Viewer {recording} {view} /></div>
    <div class="calls">
      <Splitter label="Height of the table" pane="table" edge="top" least={38} most={900} /><CallsPanel />
    </div>
    <section class="side" aria-label="Tools">
      <Splitter label="Width of the tools" pane="tools" edge="left" least={236} most={520} />
      <div class="toolbar">
        <Segmented label="Tool" options={panels} bind:value={() => panel, (tool) => (detection.tool = tool)} />
      </div>
      <div class="panel">
        {#if panel === 'call'}
          <CallInspector />
        {:else if panel === 'detect'}
          <DetectPanel recording={recording.name} {view} />
        {:else if panel === 'review'}
          <ReviewPanel />
        {:else}
          <FilePanel {recording} />
        {/if}
      </div>
    </section>
  </div>
{:else}
  <Empty title="No recordings" text="Drop files or folders anywhere in this window.">
    <button class="primary" onclick={commands['add-folder']}>Choose a folder…</button>
  </Empty>
{/if}

<style>
  .layout {
    display: grid;
    grid-template:
      'list viewer side' minmax(0, 1fr) 'calls calls side' min(var(--table), 62%) / min(var(--list), 30%)
      minmax(0, 1fr) min(var(--tools), 32%);
    height: 100%;
    background: var(--surface);
  }
  .layout > * {
    position: relative;
  }
  .list {
    grid-area: list;
    border-right: 1px solid var(--line);
  }
  .viewer {
    grid-area: viewer;
  }
  .calls {
    grid-area: calls;
    border-top: 1px solid var(--line);
  }
  .side {
    display: flex;
    flex-direction: column;
    grid-area: side;
    border-left: 1px solid var(--line);
  }
  .toolbar {
    display: grid;
    padding-block: 4px;
  }
  .panel {
    flex: 1;
    padding: 12px 14px;
    overflow: auto;
  }
  @media (height < 700px) {
    .panel {
      padding-block: 8px;
    }
    .panel :global(.stack) {
      gap: 6px;
    }
  }
  .panel :global(h2) {
    font-size: 13px;
    overflow-wrap: anywhere;
  }
</style>
