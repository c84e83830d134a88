<script lang="ts">
  import { CANNOT_MATCH } from '../../src/statistics/format.js';
  import {
    DISTANCE_CAPTION,
    distanceChart,
    PLACES_CAPTION,
    placesChart,
  } from '../../src/statistics/charts/geography.js';
  import type { Geography } from '../../src/statistics/geography/types.js';
  import Chart from '../components/Chart.svelte';
  import { resource } from '../state/resource.svelte.js';
  import Finding from './Finding.svelte';
  import Testing from './Testing.svelte';
  import { fetchVariation, inks } from './variation.svelte.js';

  const result = resource((signal) => fetchVariation<Geography | null>('/geography', signal));
  const geography = $derived(result.loading ? undefined : result.value);
</script>

<h2>Geography</h2>
{#if geography}
  <Finding summary={geography.summary} warnings={geography.warnings} hint={geography.mantel && CANNOT_MATCH} />
  <div class="pair">
    {#if geography.places.length > 0}
      <div class="card stack">
        <Chart label="Where the calls were made" options={(canvas) => placesChart(geography, canvas)} />
        <p class="hint">{PLACES_CAPTION}</p>
      </div>
    {/if}
    {#if geography.mantel}
      <div class="card stack">
        <Chart label="Acoustic against geographic distance" options={distanceChart(geography, inks())} />
        <p class="hint">{DISTANCE_CAPTION}</p>
      </div>
    {/if}
  </div>
{:else if result.loading}
  <Testing title="Comparing the places" />
{:else}
  <p class="note" role="alert">{result.failure ?? 'The test was cancelled.'}</p>
{/if}
