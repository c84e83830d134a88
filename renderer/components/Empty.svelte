<!-- Stands where there is nothing to show, and says what to do next. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, text, children }: { title: string; text: string; children?: Snippet } = $props();
</script>

<div class="stack empty">
  <h2>{title}</h2>
  <p class="muted">{text}</p>
  {#if children}<div class="row wrap">{@render children()}</div>{/if}
</div>

<style>
  .empty {
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: 100%;
    padding: 16px 24px;
    text-align: center;
  }
  p {
    max-width: 440px;
    overflow-wrap: anywhere;
  }
  .row {
    justify-content: center;
    margin-top: 8px;
  }
</style>
