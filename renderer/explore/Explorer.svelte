<script lang="ts">
  import Lasso from '@lucide/svelte/icons/lasso';
  import { untrack } from 'svelte';
  import type { PointDetails, ResultsView } from '../../src/api/views.js';
  import Empty from '../components/Empty.svelte';
  import { mapFigure } from '../figures/map.js';
  import SaveFigure from '../figures/SaveFigure.svelte';
  import { address, fetchNumbers } from '../state/api.js';
  import { app } from '../state/app.svelte.js';
  import { callFilter } from '../state/call-filter.svelte.js';
  import { count, percent, rounded } from '../state/format.js';
  import { resource } from '../state/resource.svelte.js';
  import { selection } from '../state/selection.svelte.js';
  import { theme } from '../state/theme.svelte.js';
  import CallMap from './CallMap.svelte';
  import CallPanel from './CallPanel.svelte';
  import { colourBy, defaultVariable, variablesFor } from './colouring.js';
  import { explore } from './explore.svelte.js';
  import GroupPanel from './GroupPanel.svelte';
  import Legend from './Legend.svelte';
  import MapChoices from './MapChoices.svelte';
  import MorphPanel from './MorphPanel.svelte';
  import { pickMarker } from './picking.js';
  import { Points } from './scene.js';

  const { results }: { results: ResultsView } = $props();

  const rows = $derived(results.calls.map((result) => ({ result, call: app.callsById.get(result.id) })));
  const indexOf = $derived(new Map(results.calls.map(({ id }, index) => [id, index])));
  const indices = $derived(selection.ids.flatMap((id) => indexOf.get(id) ?? []));
  const picked = $derived(selection.ids.length === 1 ? indices.at(0) : undefined);

  const typeIndex = $derived(results.types.findIndex(({ name }) => name === selection.type));
  const type = $derived(results.types.length > 1 ? results.types[typeIndex] : undefined);
  const typeName = $derived(type?.name);
  /** The scores of a large collection come after its map, and the map must not change under the user when they do. */
  const beganUnscored = untrack(() => results.axes.pca === 0);
  const usualSpace = $derived(!type && (results.types.length > 1 || beganUnscored) ? 'neighbours' : 'pca');
  const space = $derived(explore.chosenSpace ?? usualSpace);
  $effect.pre(() => void (explore.space = space));

  const own = $derived(type ?? results);
  const axisCount = $derived(own.axes?.[space] ?? 2);
  const across = $derived(space !== 'neighbours' && explore.axes[0] < axisCount ? explore.axes[0] : 0);
  const up = $derived(space !== 'neighbours' && explore.axes[1] < axisCount ? explore.axes[1] : 1);
  const axes = $derived([across, up]);
  const points = resource(async (signal) => {
    const query = { space, x: across, y: up, ...(typeName !== undefined && { type: typeName }) };
    const url = address('results/points', { ...query, revision: app.modelsRevision });
    const found = new Points(await fetchNumbers<PointDetails>(url, signal));
    // Asking may have had a type modelled.
    if (!app.job) void app.refresh();
    return { points: found, frame: JSON.stringify(query), space: query.space, axes: [query.x, query.y] };
  });
  const titles = $derived(
    points.value?.space === 'neighbours'
      ? undefined
      : points.value?.axes.map((axis) =>
          points.value?.space === 'pca'
            ? `PC ${axis + 1} (${percent(own.explainedVariance?.[axis] ?? 0)} of the variation${type ? ' in this type' : ''})`
            : `Diffusion coordinate ${axis + 1}`,
        ),
  );

  const variables = $derived(
    variablesFor(
      app.covariates,
      results.types.map(({ name }) => name),
    ),
  );
  const variable = $derived(
    variables.find(({ key }) => key === explore.colourKey) ??
      defaultVariable(variables, type ? rows.filter(({ result }) => result.type === typeIndex) : rows),
  );
  const colouring = $derived(colourBy(variable, rows, theme.dark));

  const filter = callFilter(() => explore.query);
  const shown = $derived.by(() => {
    const [matches, hidden, { low, high }] = [filter.passes, new Set(explore.hidden), explore.range];
    const passesLegend = (index: number): boolean =>
      colouring.kind === 'categories'
        ? !hidden.has(colouring.values[index])
        : !(colouring.numbers[index] < (low ?? -Infinity) || colouring.numbers[index] > (high ?? Infinity));
    return rows.map(
      ({ call, result }, index) =>
        call !== undefined && (!type || result.type === typeIndex) && matches(call) && passesLegend(index),
    );
  });
  const shownIds = $derived(results.calls.filter((_, index) => shown[index]).map(({ id }) => id));

  const colours = $derived(Uint32Array.from(colouring.colours, (colour) => Number.parseInt(colour.slice(1), 16)));
  const excluded = $derived(rows.map(({ call }) => call?.excluded ?? false));
  const outlier = $derived(results.calls.map((call) => call.outlier ?? false));
  // One picked call is ringed by the overlay, so that a click does not redraw every marker.
  const group = $derived(picked === undefined && indices.length > 0 ? new Set(indices) : undefined);
  const styles = $derived({
    ...{ colours, excluded, outlier },
    selected: rows.map((_, index) => group?.has(index) ?? false),
    ...(theme.dark ? { ink: 0xe7eae8, paper: 0x1d2124 } : { ink: 0x1c2321, paper: 0xffffff }),
  });

  const flagged = (flag: 'outlier' | 'clipped' | 'damaged' | 'overlapped'): string[] =>
    results.calls.filter((call) => call[flag] && (!type || call.type === typeIndex)).map(({ id }) => id);

  function showOne(): void {
    const call = shown.indexOf(true);
    pickMarker({ layer: 'original', index: call, call });
  }

  function describe(call: number): string {
    const value = colouring.values[call];
    return [outlier[call] && 'outlier', variable.measured && value ? rounded(Number(value)) : value]
      .filter(Boolean)
      .join(', ');
  }
</script>

<div class="layout">
  <section class="left" aria-label="Map">
    <div class="toolbar">
      <MapChoices types={results.types} {space} {axes} {axisCount} />
      <label class="row colour">
        <span class="muted">Colour</span>
        <select bind:value={() => variable.key, (key) => explore.colourBy(key)}>
          {#each variables as { key, title } (key)}<option value={key}>{title}</option>{/each}
        </select>
      </label>
      <div class="row finding">
        <input
          type="search"
          aria-label="Filter the map"
          placeholder="Filter"
          title="Words, site:north, or peak>4000"
          bind:value={explore.query}
        />
        <button
          class="quiet"
          aria-pressed={explore.lasso}
          title="Drag round calls to label or exclude them (or hold Shift)"
          onclick={() => (explore.lasso = !explore.lasso)}
        >
          <Lasso />Lasso
        </button>
        <button
          class="quiet"
          disabled={shownIds.length === 0}
          title="Select every call that the filters let through"
          onclick={() => selection.pick(shownIds)}
        >
          Select {count(shownIds.length)}
        </button>
        {#if points.value}
          {@const map = { points: points.value.points, layers: explore.layers, shown, titles, blank: variable.blank }}
          <SaveFigure
            title="Map by {variable.title}"
            draw={(canvas) => mapFigure({ ...map, colouring: colourBy(variable, rows, false) }, canvas)}
            groups={colouring.kind === 'categories'}
            widthMm={120}
            heightMm={90}
          />
        {/if}
      </div>
    </div>
    <div class="stage">
      {#if points.value}
        <CallMap
          points={points.value.points}
          frame={points.value.frame}
          axes={points.value.axes}
          {titles}
          {styles}
          {shown}
          {picked}
          {describe}
          names={points.value.space === 'neighbours' &&
          colouring.kind === 'categories' &&
          ['label', 'type'].includes(variable.key)
            ? colouring.values
            : undefined}
        />
      {:else if points.failure}
        <Empty title="The map could not be drawn" text={points.failure} />
      {/if}
      {#if points.loading && points.value?.space !== space}
        <p class="row prompt" role="status">Working out these axes…</p>
      {:else if explore.choosingEnd}
        <p class="row prompt" role="status">
          Now click the call to morph into.<button onclick={() => explore.closeMorph()}>Cancel</button>
        </p>
      {:else if shownIds.length === 0}
        <p class="row prompt" role="status">
          {filter.remark ?? 'No call passes the filters.'}<button
            onclick={() => ((explore.query = ''), explore.colourBy(variable.key))}
          >
            Clear them
          </button>
        </p>
      {/if}
    </div>
    <Legend
      {colouring}
      blank={variable.blank}
      outliers={flagged('outlier')}
      faulty={{ clipped: flagged('clipped'), damaged: flagged('damaged'), overlapped: flagged('overlapped') }}
      excluded={excluded.filter(Boolean).length}
      onpick={(ids) => selection.pick(ids)}
    />
    {#if explore.morph?.to !== undefined}
      {#key explore.morph}<MorphPanel from={explore.morph.from} to={explore.morph.to} />{/key}
    {/if}
  </section>
  <section class="right" aria-label="Selected calls">
    {#if picked !== undefined}
      <CallPanel index={picked} row={rows[picked]} />
    {:else if indices.length > 0}
      <GroupPanel {indices} />
    {:else}
      <Empty
        title="Each dot is a call"
        text="Calls that look alike lie close together. Point at one to see it; click to hear it, with its denoised version and synthetic neighbours."
      >
        <button disabled={shownIds.length === 0} onclick={showOne}>Show me one</button>
      </Empty>
    {/if}
  </section>
</div>

<style>
  .layout {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) clamp(420px, 35%, 620px);
    height: 100%;
    background: var(--surface);
  }
  .left {
    display: flex;
    flex-direction: column;
  }
  .colour {
    margin-left: 6px;
  }
  .colour select {
    width: 130px;
  }
  input {
    flex: 1 0 110px;
    width: 110px;
  }
  .finding {
    flex: 1 0 auto;
  }
  .stage {
    position: relative;
    flex: 1;
    min-height: 0;
  }
  .prompt {
    position: absolute;
    top: 10px;
    left: 50%;
    gap: 12px;
    padding: 5px 5px 5px 14px;
    border-radius: 9px;
    background: var(--surface);
    box-shadow: var(--shadow);
    white-space: nowrap;
    translate: -50%;
  }
  .right {
    padding: 12px 16px;
    overflow: auto;
    border-left: 1px solid var(--line);
  }
</style>
