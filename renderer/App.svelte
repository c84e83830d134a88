<script lang="ts">
  import { onMount } from 'svelte';
  import Activity from './shell/Activity.svelte';
  import Banners from './shell/Banners.svelte';
  import StimuliDialog from './listen/StimuliDialog.svelte';
  import JoinDialog from './sheet/JoinDialog.svelte';
  import SheetDialog from './sheet/SheetDialog.svelte';
  import ColumnsDialog from './shell/ColumnsDialog.svelte';
  import ConfidenceDialog from './shell/ConfidenceDialog.svelte';
  import DropZone from './shell/DropZone.svelte';
  import ExportDialog from './shell/ExportDialog.svelte';
  import FilePicker from './shell/FilePicker.svelte';
  import { handleKey, notePointer } from './shell/keys.js';
  import QuestionDialog from './shell/QuestionDialog.svelte';
  import ShortcutsDialog from './shell/ShortcutsDialog.svelte';
  import TableDialog from './shell/TableDialog.svelte';
  import TopBar from './shell/TopBar.svelte';
  import { VIEWS } from './shell/views.js';
  import PlayerBar from './sound/PlayerBar.svelte';
  import { app } from './state/app.svelte.js';
  import { obey } from './state/commands.js';
  import { bridge, dialogs } from './state/dialogs.svelte.js';
  import { preferences } from './state/preferences.svelte.js';
  import { selection } from './state/selection.svelte.js';
  import { theme } from './state/theme.svelte.js';
  import { endTyping, startTyping } from './state/typing.js';
  import Welcome from './welcome/Welcome.svelte';

  const view = $derived(VIEWS.find(({ id }) => id === selection.view) ?? VIEWS[0]);

  $effect.pre(() => {
    document.documentElement.dataset.theme = theme.dark ? 'dark' : 'light';
  });

  onMount(async () => {
    await preferences.load();
    await app.check();
    selection.reset();
    bridge?.onCommand(obey);
    await app.resume();
  });
</script>

<svelte:head>
  <title>{app.isEmpty ? 'Pipit' : `${app.status.title}${app.status.unsaved ? ' •' : ''} – Pipit`}</title>
</svelte:head>
<svelte:window
  onkeydown={handleKey}
  onpointerdown={notePointer}
  onfocus={() => app.check()}
  onbeforeinput={startTyping}
  onchange={endTyping}
  onfocusout={endTyping}
/>

<div class="window">
  {#if app.ready && !app.isEmpty}
    <div class="project" inert={!!app.switching}>
      <TopBar />
      <Banners />
      <main aria-label={view.title}><view.component /></main>
      <PlayerBar />
    </div>
  {:else}
    <div class="welcome">
      {#if app.ready}<Welcome />{/if}
    </div>
  {/if}
  <Activity />
</div>

<DropZone />
{#if dialogs.open === 'export'}<ExportDialog />{/if}
{#if dialogs.open === 'stimuli'}<StimuliDialog />{/if}
{#if dialogs.open === 'sheet'}<SheetDialog />{/if}
{#if dialogs.joining}<JoinDialog path={dialogs.joining} />{/if}
{#if dialogs.open === 'table'}<TableDialog />{/if}
{#key dialogs.tables}
  {#if dialogs.tables?.kind === 'columns'}<ColumnsDialog {...dialogs.tables} />{/if}
  {#if dialogs.tables?.kind === 'confidence'}<ConfidenceDialog {...dialogs.tables} />{/if}
{/key}
{#if dialogs.open === 'shortcuts'}<ShortcutsDialog />{/if}
{#key dialogs.choice}
  {#if dialogs.choice}<FilePicker request={dialogs.choice} />{/if}
{/key}
<QuestionDialog />

<style>
  .window {
    display: grid;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100vh;
  }
  .window:has(.project) {
    min-width: 940px;
    min-height: 520px;
  }
  .project {
    display: grid;
    grid-template: auto auto minmax(0, 1fr) auto / minmax(0, 1fr);
  }
  .welcome,
  main {
    overflow: auto;
  }
</style>
