<!-- What denoising found over a call. -->
<script lang="ts">
  const { overlapped, unusual }: { overlapped?: boolean; unusual?: boolean } = $props();
</script>

{#if overlapped}<span class="tag warning" title="Another sound lies over it, and enters its measurements">
    Overlapped
  </span>{/if}
{#if unusual}<span
    class="tag"
    title="It holds a sound that similar calls lack. Pipit cannot tell whether this bird made it, so it is kept."
  >
    Unusual
  </span>{/if}
