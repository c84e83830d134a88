<!-- What the user says of the study. It is kept in the project, and holds for every comparison and export. -->
<script lang="ts">
  import type { ColumnsView, DesignView } from '../../src/api/variation.js';
  import { columnName } from '../../src/statistics/format.js';
  import type { Design } from '../../src/statistics/types.js';
  import { app } from '../state/app.svelte.js';
  import { questions } from './variation.svelte.js';

  const { design, columns }: { design: DesignView; columns: ColumnsView } = $props();

  const { stated, guessed } = $derived(design);
  const numeric = $derived(
    columns.filter(({ readings }) => readings.includes('continuous')).map(({ column }) => column),
  );
  let chosen = $derived<readonly (string | undefined)[]>(stated.coordinates ?? guessed.coordinates ?? []);

  const change = (part: (now: Design) => Design): Promise<boolean> =>
    app.edit(() => ({ kind: 'design', design: { ...app.project.design, ...part(app.project.design ?? {}) } }));
  const isAbout = (column: string, request: string): boolean => request === column || request.startsWith(`${column}:`);

  function adjust(suggestion: ColumnsView[number], ticked: boolean): void {
    void change(({ adjust = [] }) => ({
      adjust: [
        ...adjust.filter((request) => !isAbout(suggestion.column, request)),
        ...(ticked ? [questions.requestFor(suggestion)] : []),
      ],
    }));
  }

  function locate(axis: number, column: string | undefined): void {
    chosen = axis === 0 ? [column, chosen[1]] : [chosen[0], column];
    const [east, north] = chosen;
    if (east && north && east !== north) void change(() => ({ coordinates: [east, north] }));
    else if (!east && !north) void change(() => ({ coordinates: undefined }));
  }
</script>

{#snippet options(names: readonly string[])}
  {#each names as column (column)}<option value={column}>{columnName(column)}</option>{/each}
{/snippet}

<header>
  <h2>Design</h2>
  <p class="muted">How the study was laid out. It holds for every comparison here, and for the exported report.</p>
</header>

<div class="card stack">
  <label class="field">
    <h3>Which column is the bird?</h3>
    <select bind:value={() => stated.bird, (bird) => change(() => ({ bird }))}>
      <option value={undefined}>Pipit’s guess: {guessed.bird ?? 'none'}</option>
      <option value="">No column</option>
      {@render options(design.columns)}
    </select>
  </label>
  <p class="hint">Calls from one bird are alike, so tests shuffle whole birds and not single calls.</p>
  <label class="field">
    <h3>Which column is the visit?</h3>
    <select bind:value={() => stated.visit, (visit) => change(() => ({ visit }))}>
      <option value={undefined}>Pipit’s guess: {guessed.visit ?? 'none'}</option>
      <option value="">No column</option>
      {@render options(design.columns)}
    </select>
  </label>
  <p class="hint">
    A visit is a day’s recording of one bird, so a column of dates will do. One bird on two days can sound like two.
  </p>
</div>

<fieldset class="card stack">
  <legend><h3>Adjust for</h3></legend>
  <div class="row wrap ticks">
    {#each columns as suggestion (suggestion.column)}
      <label class="row">
        <input
          type="checkbox"
          checked={stated.adjust?.some((request) => isAbout(suggestion.column, request))}
          onchange={(event) => adjust(suggestion, event.currentTarget.checked)}
        />
        <span class="clip">{columnName(suggestion.column)}</span>
      </label>
    {/each}
  </div>
  <p class="hint">
    A comparison then asks what its column adds to these. Tick several to see each adjusted for the others. Where the
    calls are of several types, tick call type, or keep to one type.
  </p>
</fieldset>

<div class="card stack">
  <h3>Where were the calls made?</h3>
  {#each ['Longitude, or x', 'Latitude, or y'] as name, axis (axis)}
    <label class="field">
      <span>{name}</span>
      <select bind:value={() => chosen[axis], (column) => locate(axis, column)}>
        <option value={undefined}>None</option>
        {@render options([...new Set([...numeric, ...(guessed.coordinates ?? [])])])}
      </select>
    </label>
  {/each}
  <label class="field">
    <span>The places to compare</span>
    <select bind:value={() => stated.places, (places) => change(() => ({ places }))}>
      <option value={undefined}>Pipit’s guess</option>
      {@render options(design.columns)}
    </select>
  </label>
  <p class="hint">
    With coordinates, Geography tests whether sites or birds that lie further apart sound more different.
  </p>
</div>

<style>
  .card {
    --control-width: 260px;
    max-width: 640px;
  }
  legend {
    float: left;
    margin: 0;
  }
  .ticks {
    gap: 8px 16px;
  }
</style>
