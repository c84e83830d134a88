<script lang="ts">
  import type { ProjectRecording } from '../../src/api/views.js';
  import NumberField from '../components/NumberField.svelte';
  import { app } from '../state/app.svelte.js';
  import { count, duration, fileName, folderOf, kilohertz, messageOf } from '../state/format.js';

  const { recording }: { recording: ProjectRecording } = $props();
  const { name, info, channel, path } = $derived(recording);
  const advice = $derived(app.project.problems.filter(({ about, file }) => about === 'channel' && file === path));
  const everyName = $derived(app.project.recordings.map((other) => other.name));
</script>

<div class="stack">
  <h2>{fileName(name)}</h2>
  <dl class="facts">
    <dt>Length</dt>
    <dd>{duration(info.frames / info.sampleRate)} ({count(info.frames)} samples)</dd>
    <dt>Format</dt>
    <dd>{info.format}, {kilohertz(info.sampleRate)} kHz</dd>
    {#each Object.entries(info.metadata) as [field, value] (field)}
      <dt>{field}</dt>
      <dd>{value}</dd>
    {/each}
    <dt>Folder</dt>
    <dd>{folderOf(path)}</dd>
  </dl>
  {#each info.warnings as warning (warning)}<p class="note">{warning}</p>{/each}
  {#each advice as { message } (message)}<p class="note">{messageOf(message.replace(path, name))}</p>{/each}
  <hr />
  <label class="field">
    <span>Channel</span>
    <select
      value={channel}
      disabled={info.channels === 1}
      onchange={({ currentTarget }) =>
        app.edit({ kind: 'channel', recordings: [name], channel: Number(currentTarget.value) })}
    >
      {#each { length: info.channels }, index (index)}<option value={index}>
          {index + 1} of {info.channels}
        </option>{/each}
    </select>
  </label>
  {#if info.channels > 1 && everyName.length > 1}
    <button onclick={() => app.edit(() => ({ kind: 'channel', recordings: everyName, channel }))}>
      Use channel {channel + 1} everywhere
    </button>
  {/if}
  <NumberField
    label="Time offset (ms)"
    placeholder="0"
    scale={1000}
    value={recording.offsetSeconds}
    onchange={(offsetSeconds = 0) => app.edit({ kind: 'offset', recording: name, offsetSeconds })}
  />
  <p class="hint">
    Shifts every call in this recording. Use it if a table made from an MP3 in another program misses its calls.
  </p>
  <hr />
  <button
    title="The file itself is not touched"
    onclick={() => app.edit({ kind: 'remove-recording', recording: name })}
  >
    Remove from the project
  </button>
</div>
