<script lang="ts">
  interface Props {
    label: string;
    /** Nothing means that Pipit chooses. */
    value: number | undefined;
    onchange: (value: number | undefined) => unknown;
    /** What the stored value is multiplied by to be shown: 1000 shows seconds as milliseconds. */
    scale?: number;
    placeholder?: string;
    min?: number;
    max?: number;
    whole?: boolean;
    required?: boolean;
  }
  const { label, value, onchange, scale = 1, placeholder = 'auto', min, max, whole, required }: Props = $props();

  const text = $derived(value === undefined ? '' : String(Number((value * scale).toPrecision(9))));

  async function commit({ currentTarget: input }: { currentTarget: HTMLInputElement }): Promise<void> {
    if (!input.reportValidity()) return;
    await onchange(input.value === '' ? undefined : input.valueAsNumber / scale);
    // The value may have been refused or adjusted, and the field must show what holds.
    if (input.isConnected) input.value = text;
  }
</script>

<label class="field">
  <span>{label}</span>
  <input
    type="number"
    value={text}
    step={whole ? 1 : 'any'}
    {min}
    {max}
    {placeholder}
    {required}
    data-commits
    onchange={commit}
  />
</label>
