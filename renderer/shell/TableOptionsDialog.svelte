<!-- For the rare table whose labels or letters Pipit does not recognise by itself. -->
<script lang="ts">
  import Dialog from '../components/Dialog.svelte';
  import { importPaths } from '../state/commands.js';
  import { dialogs } from '../state/dialogs.svelte.js';

  const ENCODINGS = {
    'utf-8': 'Unicode (UTF-8)',
    'windows-1252': 'Western European',
    macintosh: 'Western European (old Mac)',
    'windows-1250': 'Central European',
    'windows-1257': 'Baltic',
    'windows-1251': 'Cyrillic',
    'windows-1253': 'Greek',
    'windows-1254': 'Turkish',
    shift_jis: 'Japanese',
    gb18030: 'Chinese, simplified',
    big5: 'Chinese, traditional',
    'euc-kr': 'Korean',
  };

  let labelColumn = $state('');
  let encoding = $state('');

  const close = (): void => (dialogs.open = undefined);

  async function submit(): Promise<void> {
    const options = { labelColumn: labelColumn.trim() || undefined, encoding: encoding || undefined };
    const paths = await dialogs.choose({ purpose: 'tables' });
    if (paths.length === 0) return;
    close();
    await importPaths(paths, options);
  }
</script>

<Dialog title="Add tables, with options" onclose={close} onsubmit={submit}>
  <div class="stack" style:--control-width="200px">
    <label class="field">
      <span>Column or tier with the labels</span><input placeholder="auto" bind:value={labelColumn} />
    </label>
    <label class="field">
      <span>Text encoding</span>
      <select bind:value={encoding}>
        <option value="">auto</option>
        {#each Object.entries(ENCODINGS) as [value, text] (value)}<option {value}>{text}</option>{/each}
      </select>
    </label>
  </div>
  {#snippet actions()}<button class="primary">Choose tables…</button>{/snippet}
</Dialog>
