<script lang="ts" generics="Value">
  interface Props {
    label: string;
    options: readonly (readonly [value: Value, text: string])[];
    value: Value;
  }
  let { label, options, value = $bindable() }: Props = $props();
</script>

<div role="group" aria-label={label}>
  {#each options as [option, text] (option)}
    <button type="button" aria-pressed={option === value} onclick={() => (value = option)}>{text}</button>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    flex: none;
    padding: 2px;
    border-radius: 7px;
    background: var(--hover);
  }
  button {
    flex: 1 0 auto;
    min-height: 24px;
    padding: 0 9px;
    border: 0;
    background: none;
    color: var(--muted);
  }
  div button[aria-pressed='true'] {
    background: var(--raised);
    box-shadow: 0 0 0 1px var(--line);
    color: var(--text);
  }
</style>
