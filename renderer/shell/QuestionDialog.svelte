<script lang="ts">
  import Dialog from '../components/Dialog.svelte';
  import { dialogs } from '../state/dialogs.svelte.js';

  const { question } = $derived(dialogs);
</script>

{#if question}
  <Dialog
    title={question.title}
    onclose={() => question?.settle(undefined)}
    onsubmit={() => question.settle(question.answers.at(-1))}
  >
    <p class="muted">{question.text}</p>
    {#snippet actions()}
      {#each question.answers.slice(0, -1) as answer (answer)}
        <button type="button" onclick={() => question.settle(answer)}>{answer}</button>
      {/each}
      <button class="primary" data-focus>{question.answers.at(-1)}</button>
    {/snippet}
  </Dialog>
{/if}
