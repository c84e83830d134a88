<script lang="ts"></script>

<span class="tag" title="Made by Pipit from similar calls. It was never recorded.">
  <svg width="8" height="8" viewBox="0 0 8 8" aria-hidden="true">
    <path d="M4 0l4 4-4 4-4-4z" fill="currentColor" />
  </svg>
  Synthetic
</span>

<style>
  span {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: 4px;
    background: var(--synthetic-soft);
    color: var(--synthetic);
  }
</style>
