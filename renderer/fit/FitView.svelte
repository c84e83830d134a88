<script lang="ts">
  import NoResults from '../components/NoResults.svelte';
  import { app } from '../state/app.svelte.js';
  import Diagnostics from './Diagnostics.svelte';
  import SettingsForm from './SettingsForm.svelte';
</script>

<div>
  <section class="settings" aria-label="Settings"><SettingsForm /></section>
  <section aria-label="What was chosen">
    {#if app.results?.parts.length}
      <Diagnostics results={app.results} />
    {:else}
      <NoResults promise="What Pipit chose for your calls, and why, will be shown here." />
    {/if}
  </section>
</div>

<style>
  div {
    display: grid;
    grid-template: minmax(0, 1fr) / 304px minmax(0, 1fr);
    height: 100%;
  }
  section {
    padding: 14px 16px;
    overflow: auto;
  }
  .settings {
    border-right: 1px solid var(--line);
    background: var(--surface);
  }
</style>
