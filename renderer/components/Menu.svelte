<script lang="ts" module>
  export interface MenuItem {
    readonly text: string;
    readonly action: () => unknown;
    readonly keys?: string;
    readonly disabled?: boolean;
    /** Draws a line above it. */
    readonly startsGroup?: boolean;
  }
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';

  const { label, items, children }: { label: string; items: readonly MenuItem[]; children: Snippet } = $props();
  const id = $props.id();
  let opener: HTMLButtonElement;
  let menu: HTMLDivElement;

  const enabledItems = (): HTMLElement[] => [...menu.querySelectorAll<HTMLElement>('button:enabled')];

  function place(): void {
    const { left, right, top, bottom } = opener.getBoundingClientRect();
    // It opens towards the middle of the window, so that it is never cut off.
    const [across, down] = [left < innerWidth / 2, bottom < 0.6 * innerHeight];
    Object.assign(menu.style, {
      left: across ? `${left}px` : '',
      right: across ? '' : `${innerWidth - right}px`,
      top: down ? `${bottom + 4}px` : '',
      bottom: down ? '' : `${innerHeight - top + 4}px`,
    });
  }

  function move(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const buttons = enabledItems();
    buttons.at((buttons.indexOf(event.target as HTMLElement) + step) % buttons.length)?.focus();
  }

  function activate({ action }: MenuItem): void {
    menu.hidePopover();
    action();
  }
</script>

<button class="quiet" popovertarget={id} aria-label={label} aria-haspopup="menu" bind:this={opener}>
  {@render children()}
</button>
<div
  {id}
  class="floating"
  popover="auto"
  role="menu"
  tabindex="-1"
  aria-label={label}
  bind:this={menu}
  onbeforetoggle={place}
  ontoggle={({ newState }) => newState === 'open' && enabledItems()[0]?.focus()}
  onkeydown={move}
>
  {#each items as item (item.text)}
    {#if item.startsGroup}<hr />{/if}
    <button class="quiet" role="menuitem" disabled={item.disabled} onclick={() => activate(item)}>
      {item.text}<span class="hint" aria-hidden="true">{item.keys}</span>
    </button>
  {/each}
</div>

<style>
  [role='menuitem'] {
    display: flex;
    justify-content: space-between;
    gap: 28px;
    width: 100%;
    font-weight: 400;
  }
</style>
