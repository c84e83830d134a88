<!-- What was found, its first sentence foremost, and what to know before trusting it. -->
<script lang="ts">
  interface Props {
    summary?: readonly string[];
    hint?: string;
    warnings: readonly string[];
  }
  const { summary = [], hint, warnings }: Props = $props();
</script>

<div class="card stack" role="status">
  {#each summary as text, index (index)}
    {@const end = index > 0 ? 0 : text.search(/\. |$/) + 1}
    <p><strong>{text.slice(0, end)}</strong>{text.slice(end)}</p>
  {/each}
  {#if hint}<p class="hint">{hint}</p>{/if}
  {#each warnings as warning, index (index)}<p class="note">{warning}</p>{/each}
</div>

<style>
  .card {
    gap: 6px;
    overflow-wrap: anywhere;
  }
  strong {
    display: block;
    font-size: 15px;
    font-weight: 560;
  }
</style>
