<!-- Trades gentle denoising against thorough. The call in view follows at once, and the results at the next run. -->
<script lang="ts">
  import { DEFAULT_THOROUGHNESS } from '../../src/analysis/settings.js';
  import { player } from '../sound/player.svelte.js';
  import { app } from '../state/app.svelte.js';
  import { percent } from '../state/format.js';
  import { shownReal } from '../state/shown-calls.js';

  const { index }: { index: number } = $props();

  const thoroughness = $derived(app.project.settings.thoroughness ?? DEFAULT_THOROUGHNESS);

  async function set(value: number): Promise<void> {
    await app.edit(() => {
      const { gp, ...rest } = app.project.settings;
      const chosen = value === DEFAULT_THOROUGHNESS ? undefined : value;
      return { kind: 'settings', settings: { ...rest, gp: gp && [...gp], thoroughness: chosen } };
    });
    await player.play(shownReal(index, player.current?.kind === 'removed' ? 'removed' : 'denoised'));
  }
</script>

<div
  class="row hint"
  title="Gentle keeps more of the call and of its background. The middle is closest to the true call."
>
  Gentle
  <input
    type="range"
    aria-label="Denoising, from gentle to thorough"
    aria-valuetext="{percent(thoroughness)} thorough"
    min="0"
    max="1"
    step="0.1"
    value={thoroughness}
    onchange={({ currentTarget }) => set(currentTarget.valueAsNumber)}
  />
  Thorough
</div>

<style>
  div {
    padding-left: 24px;
  }
  input {
    flex: 1;
    min-width: 0;
  }
</style>
