<!-- Takes a name, new or known, and gives it on Enter. -->
<script lang="ts">
  const { label, list, ongive }: { label: string; list: string; ongive: (name: string) => void } = $props();

  let name = $state('');

  function give(event: SubmitEvent): void {
    event.preventDefault();
    if (name.trim()) ongive(name.trim());
    name = '';
  }
</script>

<form class="row" onsubmit={give}>
  <input aria-label={label} placeholder={label} maxlength="1000" {list} bind:value={name} />
  <button disabled={!name.trim()}>Name</button>
</form>

<style>
  input {
    width: 150px;
  }
</style>
