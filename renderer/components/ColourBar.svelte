<script lang="ts">
  import { gradient, RANGE_DB } from './colour-scale.js';
</script>

<span class="row muted" title="One colour scale for all three, from the original's loudest point">
  −{RANGE_DB}<i style:background={gradient()}></i>0 dB
</span>

<style>
  span {
    justify-content: flex-end;
    gap: 4px;
    font-size: 10.5px;
  }
  i {
    width: 44px;
    height: 7px;
    border-radius: 2px;
  }
</style>
