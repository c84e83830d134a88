<script lang="ts">
  import type { Trust } from '../../src/statistics/naming/types.js';

  const { names, confusion }: { names: readonly string[]; confusion: Trust['confusion'] } = $props();

  const mistakes = (name: number): string =>
    confusion[name]
      .flatMap((count, said) => (count > 0 && said !== name ? `${names[said] ?? 'no name'} (${count})` : []))
      .join(', ');
</script>

<details>
  <summary>The known calls, when held out</summary>
  <table>
    <thead><tr><th>Name</th><th>Right</th><th>Given instead</th></tr></thead>
    <tbody>
      {#each names as name, index (name)}
        <tr><td>{name}</td><td class="figures">{confusion[index][index]}</td><td>{mistakes(index)}</td></tr>
      {/each}
    </tbody>
  </table>
</details>

<style>
  th,
  td {
    padding-right: 10px;
    text-align: left;
    overflow-wrap: anywhere;
  }
</style>
