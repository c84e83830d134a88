<!-- What the last run chose, and the evidence behind it. -->
<script lang="ts">
  import { sum } from 'd3-array';
  import type { ResultsView } from '../../src/api/views.js';
  import { plural } from '../../src/core/words.js';
  import Chart from '../components/Chart.svelte';
  import ProblemList from '../components/ProblemList.svelte';
  import { count, duration, kilohertz, percent, rounded, messageOf } from '../state/format.js';
  import { noiseChart, shareChart } from './charts.js';
  import { chosenValues } from './fields.js';

  const { results }: { results: ResultsView } = $props();

  let partIndex = $state(0);
  const { grid, parts, explainedVariance, settings, syntheticQuality: quality } = $derived(results);
  const part = $derived(parts[partIndex] ?? parts[0]);
  const { lowHz = 0, highHz = 0, lengthSeconds = 0, windowSeconds = 0 } = $derived(chosenValues(results));
  const outliers = $derived(results.calls.filter((call) => call.outlier).length);
  const noise = $derived(part.rounds.map((round) => Math.sqrt(round.noiseVariance)));
  const spread = $derived(part.localEigenvalues);
  const typeCount = $derived(results.types.filter(({ name }) => name !== '').length);
  const typeOfPart = (index: number): string =>
    results.types[results.calls.find((call) => call.part === index)?.type ?? 0].name || 'Unsorted';
  const figures = $derived([
    [count(results.calls.length), 'calls analysed'],
    [count(typeCount), typeCount === 1 ? 'call type' : 'call types'],
    [count(outliers), outliers === 1 ? 'outlier' : 'outliers'],
    [count(results.syntheticCount), 'synthetic calls'],
  ]);
</script>

<div class="stack page">
  <ul class="card figures" aria-label="Summary">
    {#each figures as [value, text] (text)}<li><b>{value}</b> <span class="muted">{text}</span></li>{/each}
  </ul>
  {#each results.warnings as warning, index (index)}<p class="note">{messageOf(warning)}</p>{/each}

  {#if parts.length > 1}
    <label class="row">
      Each type, and each separate part of one, is fitted by itself. Show
      <select bind:value={partIndex}>
        {#each parts as { size }, index (index)}<option value={index}>
            Part {index + 1}: {typeOfPart(index)}, {plural(size, 'call')}
          </option>{/each}
      </select>
    </label>
  {/if}

  <div class="cards">
    <section class="stack card">
      <h3>Principal components</h3>
      <Chart
        label="Scree plot. The first component holds {percent(explainedVariance[0])} of the variation."
        options={shareChart(explainedVariance, 2, 'Component')}
      />
      <p class="hint">
        The first two hold {percent(sum(explainedVariance.slice(0, 2)))} of the variation between calls. The {explainedVariance.length}
        that were kept hold {percent(sum(explainedVariance))}.
      </p>
    </section>
    <section class="stack card">
      <h3>Ways of varying: {part.dim}</h3>
      {#if spread.length > 0}<Chart
          label="Local eigenvalues, of which the first {part.dim} count."
          options={shareChart(spread, part.dim, 'Direction')}
        />{/if}
      <p class="hint">
        How neighbouring calls spread in each direction (local eigenvalues).
        {#if part.dim === 0}These calls have no manifold.{:else}{settings.dim === undefined
            ? `Pipit took ${part.dim} as real variation`
            : `You set ${part.dim} as real variation`}, and the rest as noise.{/if}
      </p>
    </section>
    <section class="stack card">
      <h3>Noise by round</h3>
      {#if noise.length > 0}
        <Chart
          label="Estimated noise by round: {noise.map((value) => rounded(value, 2)).join(', ')}."
          options={noiseChart(noise)}
        />
        <p class="hint">
          The noise estimated in each round of smoothing.
          {settings.rounds || settings.gp
            ? `You set ${plural(noise.length, 'round')}.`
            : `Pipit stopped after ${plural(noise.length, 'round')}.`}
        </p>
      {:else}
        <p class="hint">This part has too few calls to be smoothed.</p>
      {/if}
    </section>
  </div>

  <div class="cards">
    <section class="stack card">
      <h3>Spectrograms</h3>
      <dl class="facts">
        <dt>Band</dt>
        <dd>{rounded(lowHz / 1000)} to {rounded(highHz / 1000)} kHz, in {grid.bins} steps</dd>
        <dt>Length</dt>
        <dd>{duration(lengthSeconds)}, in {grid.frames} steps</dd>
        <dt>Window</dt>
        <dd>{duration(windowSeconds)} ({grid.windowSamples} samples at {kilohertz(grid.sampleRate)} kHz)</dd>
      </dl>
      <p class="hint">Unless you set them, these follow the pitch, length and fine structure of your calls.</p>
    </section>
    {#if quality}
      <section class="stack card">
        <h3>Synthetic calls against real ones</h3>
        <dl class="facts">
          <dt>Spread</dt>
          <dd><b>{quality.spread.toFixed(2)}</b> <span class="muted">below 1, they vary less than real calls</span></dd>
          <dt>Blur</dt>
          <dd><b>{quality.blur.toFixed(2)}</b> <span class="muted">above 1, they are less sharp</span></dd>
        </dl>
        <p class="hint">
          Synthetic calls borrow from real ones, so they are no new evidence. Never count them in a test.
        </p>
      </section>
    {/if}
  </div>

  {#if results.problems.length > 0}
    <section class="stack card">
      <h3>Calls that could not be analysed</h3>
      <ProblemList problems={results.problems} />
    </section>
  {/if}

  <details class="card">
    <summary>Advanced: the fitted parameters</summary>
    <p class="muted">
      MrGap (Dunson and Wu) with d = {part.dim}, ε = {rounded(part.epsilon)} and δ = {rounded(part.delta)}.
    </p>
    <table>
      <thead><tr><th>Round</th><th>A</th><th>ρ</th><th>σ²</th></tr></thead>
      <tbody>
        {#each part.rounds as { amplitude, rho, noiseVariance }, round (round)}
          <tr>
            <td>{round + 1}</td><td>{rounded(amplitude)}</td><td>{rounded(rho)}</td><td>{rounded(noiseVariance)}</td>
          </tr>
        {/each}
      </tbody>
    </table>
  </details>
</div>

<style>
  .page {
    gap: 12px;
    max-width: 1300px;
    margin: auto;
  }
  ul,
  .cards {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(240px, 1fr));
    gap: 12px;
  }
  ul.card {
    grid-template-columns: repeat(4, 1fr);
    padding-block: 10px;
  }
  b {
    margin-right: 4px;
    font-weight: 620;
  }
  li b {
    font-size: 20px;
  }
  details p {
    margin: 10px 0;
  }
</style>
