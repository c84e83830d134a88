<script lang="ts">
  import WaveSurfer from 'wavesurfer.js';
  import { theme } from '../state/theme.svelte.js';
  import { player } from './player.svelte.js';

  let surfer = $state.raw<WaveSurfer>();

  // wavesurfer is handed the samples and only draws: its own decoding and playback would lose pitch range and timing.
  function attach(container: HTMLElement): () => void {
    const created = WaveSurfer.create({ container, height: 32, normalize: true, cursorWidth: 0 });
    created.on('click', (from) => player.current && player.play(player.current, { from }));
    surfer = created;
    return () => created.destroy();
  }

  $effect(() => {
    const colours = theme.dark ? ['#6f7a7f', '#63cbb9'] : ['#9aa39f', '#14685d'];
    surfer?.setOptions({ waveColor: colours[0], progressColor: colours[1] });
  });

  $effect(() => {
    const { sound } = player;
    // A load rejects only when a newer one has taken its place. The copy is because wavesurfer may rescale its input.
    if (sound)
      surfer?.load('', [sound.values.slice()], sound.values.length / sound.details.sampleRate).catch(() => undefined);
  });

  $effect(() => surfer?.getRenderer().renderProgress(player.position));
</script>

<div class:blank={!player.sound || player.current?.kind === 'hidden'} aria-hidden="true" {@attach attach}></div>

<style>
  div {
    flex: 1;
    min-width: 60px;
    height: 32px;
    cursor: pointer;
  }
  .blank {
    visibility: hidden;
  }
</style>
