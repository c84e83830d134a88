<script lang="ts">
  import type { Table } from '../../src/statistics/words/tables.js';

  const { table }: { table: Table } = $props();
</script>

{#if table.rows.length > 0}
  <div class="card">
    <table>
      <caption class="hint">{table.caption}</caption>
      <thead>
        <tr>
          {#each table.header as name, column (column)}<th scope="col">{name}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each table.rows as [name, ...cells], index (index)}
          <tr>
            <th scope="row">{name}</th>
            {#each cells as cell, column (column)}<td>{cell}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{/if}

<style>
  caption {
    padding: 0 10px 6px;
    text-align: left;
  }
  td,
  th + th {
    text-align: right;
  }
  tbody th {
    color: var(--text);
    overflow-wrap: anywhere;
  }
</style>
