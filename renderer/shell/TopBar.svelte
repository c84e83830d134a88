<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Undo from '@lucide/svelte/icons/undo-2';
  import icon from '../../assets/icon.svg';
  import Menu, { type MenuItem } from '../components/Menu.svelte';
  import { app } from '../state/app.svelte.js';
  import { commands } from '../state/commands.js';
  import { count, labelText } from '../state/format.js';
  import { MODIFIER } from '../state/keyboard.js';
  import { selection } from '../state/selection.svelte.js';
  import { theme } from '../state/theme.svelte.js';
  import { TABS } from './views.js';

  const [ALL, SEVERAL] = ['all', 'several'];

  const items: MenuItem[] = $derived([
    { text: 'New project', action: commands.new },
    { text: 'Open…', action: commands.open, keys: `${MODIFIER} O` },
    { text: 'Save', action: commands.save, keys: `${MODIFIER} S` },
    { text: 'Save as…', action: commands['save-as'], keys: `${MODIFIER} Shift S` },
    {
      text: 'Save the table of calls…',
      action: commands['save-table'],
      disabled: app.project.calls.length === 0,
      startsGroup: true,
    },
    { text: 'Export…', action: commands.export, keys: `${MODIFIER} E`, disabled: !app.results },
    { text: 'Blind test', action: () => (selection.view = 'listen'), disabled: !app.results, startsGroup: true },
    { text: `${theme.dark ? 'Light' : 'Dark'} theme`, action: () => theme.toggle() },
    { text: 'Keyboard shortcuts', action: commands.shortcuts, keys: '?' },
  ]);

  const { labels } = $derived(app.project);
  const isOneLabel = $derived(labels.length === 1 && !app.project.calls.some((call) => call.stillChosen));
  const chosen = $derived(labels.length === 0 ? ALL : isOneLabel ? `=${labels[0]}` : SEVERAL);
  const total = $derived(app.labels.reduce((sum, [, calls]) => sum + calls, 0));
  const upToDate = $derived(!!app.results && !app.status.stale);

  function choose(value: string): void {
    if (value !== SEVERAL) void app.edit({ kind: 'choose-labels', labels: value === ALL ? [] : [value.slice(1)] });
  }
</script>

<header>
  <div class="row">
    <img src={icon} alt="" width="26" height="26" />
    <h1 class="unseen">Pipit: {app.status.title}</h1>
    <Menu label="Project: {app.status.title}" {items}><b class="clip">{app.status.title}</b><ChevronDown /></Menu>
    {#if app.project.simulated}
      <span class="tag warning" title="These recordings were made by a program. No bird was recorded.">Simulated</span>
    {/if}
    {#if app.status.unsaved}<button class="quiet muted" title="There are unsaved changes" onclick={commands.save}>
        Save
      </button>{/if}
    {#if app.status.stale && selection.view === 'recordings'}<span
        class="tag warning clip"
        title="Press Run to bring them up to date"
      >
        Results out of date
      </span>{/if}
  </div>
  <nav aria-label="Views">
    {#each TABS as { id, title } (id)}
      <button aria-current={selection.view === id ? 'page' : undefined} onclick={() => (selection.view = id)}>
        {title}
      </button>
    {/each}
  </nav>
  <div class="row actions">
    <div>
      <button
        class="icon"
        aria-label="Undo"
        title="Undo {app.status.undo ?? ''}"
        disabled={!app.status.undo}
        onclick={commands.undo}
      >
        <Undo />
      </button><button
        class="icon"
        aria-label="Redo"
        title="Redo {app.status.redo ?? ''}"
        disabled={!app.status.redo}
        onclick={commands.redo}
      >
        <Redo />
      </button>
    </div>
    {#if app.labels.length > 1 || labels.length > 0}
      <select
        aria-label="Calls to analyse"
        title="Calls to analyse"
        value={chosen}
        onchange={({ currentTarget }) => choose(currentTarget.value)}
      >
        <option value={ALL}>All calls ({count(total)})</option>
        {#if chosen === SEVERAL}<option value={SEVERAL}>Chosen calls ({count(app.callsToAnalyse)})</option>{/if}
        {#each app.labels as [label, calls] (label)}<option value="={label}">
            {labelText(label)} ({count(calls)})
          </option>{/each}
      </select>
    {/if}
    <button class="quiet" aria-pressed={selection.view === 'settings'} onclick={() => (selection.view = 'settings')}>
      Settings
    </button>
    <button
      class:primary={!upToDate}
      disabled={!!app.job || app.callsToAnalyse === 0}
      title="Analyse these calls ({MODIFIER} Enter)"
      onclick={commands.run}
    >
      Run
    </button>
    <button class:primary={upToDate} disabled={!app.results} onclick={commands.export}>Export</button>
  </div>
</header>

<style>
  header {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto minmax(max-content, 1fr);
    gap: 12px;
    height: 46px;
    padding: 0 12px;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
  .row {
    gap: 4px;
  }
  b {
    max-width: 12vw;
    font-weight: 620;
  }
  nav {
    display: flex;
  }
  nav button,
  nav button:hover:enabled {
    padding: 2px 13px 0;
    border: 0;
    border-bottom: 2px solid transparent;
    border-radius: 0;
    background: none;
    color: var(--muted);
    font-weight: 560;
    outline-offset: -4px;
  }
  nav button:hover:enabled,
  nav button[aria-current] {
    color: var(--text);
  }
  nav button[aria-current]:enabled {
    border-color: var(--accent);
  }
  .actions {
    justify-content: flex-end;
    gap: 8px;
  }
  .actions div {
    display: flex;
  }
  select {
    width: 140px;
  }
  @media (width < 1140px) {
    header {
      gap: 6px;
    }
    img {
      display: none;
    }
    b {
      max-width: 9vw;
    }
    nav button,
    nav button:hover:enabled {
      padding-inline: 9px;
    }
    .actions {
      gap: 5px;
    }
  }
</style>
