<!-- The name of a file or a call, on one line. Its end tells it from its neighbours, so it is the start that gives way. -->
<script lang="ts">
  const { text }: { text: string } = $props();
</script>

<span class="clip" title={text}><bdi>{text}</bdi></span>

<style>
  span {
    display: block;
    min-width: 0;
    direction: rtl;
    text-align: left;
  }
</style>
