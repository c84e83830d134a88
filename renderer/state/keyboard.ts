export const MODIFIER = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';

export function isTyping(target: EventTarget | null): boolean {
  return (
    target instanceof Element && target.matches('textarea, input:not([type=checkbox], [type=radio], [type=range])')
  );
}

/** The one on top. */
export const openDialog = (): Element | null => [...document.querySelectorAll('dialog[open]')].at(-1) ?? null;

/** Whether the project is edited in this dialog, so that Undo and the player's keys belong there too. */
export const isWorkspace = (dialog: Element | null): boolean => dialog?.hasAttribute('data-workspace') ?? false;

/** Whether a key is free for a shortcut, rather than meant for a field or a dialog. */
export function isFreeKey(event: KeyboardEvent, inDialog = false): boolean {
  const modified = event.ctrlKey || event.metaKey || event.altKey;
  const taken = event.defaultPrevented || isTyping(event.target) || event.target instanceof HTMLSelectElement;
  return !modified && !taken && (inDialog || !openDialog());
}
