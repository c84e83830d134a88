<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    width?: number;
    /** The project is edited in it, so Undo and the player's keys work. Default: false. */
    workspace?: boolean;
    /** Out of sight, with its fields as they were. Default: false. */
    hidden?: boolean;
    onclose: () => void;
    /** Called by Enter, and by the dialog's submit button. */
    onsubmit?: () => void;
    children: Snippet;
    actions?: Snippet;
  }
  const {
    title,
    width = 440,
    workspace = false,
    hidden = false,
    onclose,
    onsubmit,
    children,
    actions,
  }: Props = $props();
  const id = $props.id();

  function show(dialog: HTMLDialogElement): () => void {
    if (hidden) return () => undefined;
    const opener = document.activeElement as HTMLElement | null;
    dialog.showModal();
    [...dialog.querySelectorAll<HTMLElement>('[data-focus]')].at(-1)?.focus();
    return () => {
      if (hidden) dialog.close();
      queueMicrotask(() => opener?.focus());
    };
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    onsubmit?.();
  }
</script>

<dialog
  aria-labelledby={id}
  style:width="{width}px"
  data-workspace={workspace || undefined}
  onclose={({ currentTarget }) => hidden || currentTarget.open || onclose()}
  {@attach show}
>
  <form class="stack" tabindex="-1" data-focus={workspace || undefined} onsubmit={submit}>
    <h2 {id}>{title}</h2>
    {@render children()}
    <div class="row actions">
      <button type="button" onclick={onclose}>{actions ? 'Cancel' : 'Close'}</button>
      {@render actions?.()}
    </div>
  </form>
</dialog>

<style>
  dialog {
    padding: 20px;
    border: 0;
    border-radius: 12px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
    overflow-wrap: anywhere;
  }
  dialog::backdrop {
    background: rgb(10 14 13 / 0.45);
  }
  form {
    gap: 14px;
    outline: none;
  }
  .actions {
    justify-content: flex-end;
  }
</style>
