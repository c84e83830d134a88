<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import icon from '../../assets/icon.svg';
  import Recovery from '../shell/Recovery.svelte';
  import { api, read } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { commands, openDemo, openPath } from '../state/commands.js';
  import { fileName, folderOf } from '../state/format.js';
  import { resource } from '../state/resource.svelte.js';

  const start = resource(() => read(api.project.start.$get()));
  const busy = $derived(!!app.job);
</script>

<main class="stack">
  <div class="row brand">
    <img src={icon} alt="" width="68" height="68" />
    <div>
      <h1>Pipit</h1>
      <p class="muted">See, hear and test how bird calls vary.</p>
    </div>
  </div>

  <Recovery />

  <section class="stack card drop">
    <h2>Drop your recordings here</h2>
    <p class="muted">
      Files or whole folders, with tables from Raven, Audacity, Praat, BirdNET, Kaleidoscope or a spreadsheet if you
      have them. If not, Pipit finds the calls.
    </p>
    <div class="row">
      <button class="primary large" disabled={busy} onclick={commands['add-folder']}>
        <FolderOpen />Choose a folder…
      </button>
      <button class="large" disabled={busy} onclick={commands['add-recordings']}>Choose files…</button>
    </div>
  </section>

  <div class="pair">
    <section class="stack card">
      <div class="row">
        <h2>New to Pipit?</h2>
        <span class="tag warning">Simulated</span>
      </div>
      <p class="muted grow">
        Try it on pipit-like calls from a few imaginary birds. A program made them; no bird was recorded.
      </p>
      <div><button disabled={busy} onclick={openDemo}>Open the demo</button></div>
    </section>
    <section class="stack card">
      <h2>Your projects</h2>
      <ul class="grow">
        {#each start.value?.recent.slice(0, 4) ?? [] as path (path)}
          <li>
            <button class="quiet" title={path} disabled={busy} onclick={() => openPath(path)}>
              <span class="clip name">{fileName(path)}</span><span class="hint clip">{folderOf(path)}</span>
            </button>
          </li>
        {:else}
          <li class="muted">Projects that you save will be listed here.</li>
        {/each}
      </ul>
      <div><button disabled={busy} onclick={commands.open}>Open a project…</button></div>
    </section>
  </div>
  <p class="hint version">
    Version {start.value?.version} · Your recordings are never changed, and never sent to the internet.
  </p>
</main>

<style>
  main {
    justify-content: center;
    gap: 16px;
    max-width: 760px;
    min-height: 100%;
    margin: auto;
    padding: 16px 24px 8px;
  }
  .brand {
    gap: 14px;
    margin-bottom: 6px;
    font-size: 15px;
  }
  h1 {
    font-size: 30px;
    font-weight: 680;
    letter-spacing: -0.02em;
    line-height: 1.15;
  }
  .drop {
    align-items: center;
    padding: clamp(16px, 100vh - 620px, 40px) 110px;
    border: 1.5px dashed var(--line-strong);
    text-align: center;
  }
  .drop h2 {
    font-size: 18px;
  }
  .drop .row {
    margin-top: 8px;
  }
  .pair {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 16px;
  }
  li button {
    justify-content: flex-start;
    width: calc(100% + 16px);
    margin: 0 -8px;
    padding: 0 7px;
  }
  .name {
    flex: none;
    max-width: 70%;
  }
  .version {
    text-align: center;
  }
</style>
