export const MODIFIER = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';

export function isTyping(target: EventTarget | null): boolean {
  return (
    target instanceof Element && target.matches('textarea, input:not([type=checkbox], [type=radio], [type=range])')
  );
}

/** Whether a key is free for a shortcut, rather than meant for a field or a dialog. */
export function isFreeKey(event: KeyboardEvent): boolean {
  const modified = event.ctrlKey || event.metaKey || event.altKey;
  const taken = event.defaultPrevented || isTyping(event.target) || event.target instanceof HTMLSelectElement;
  return !modified && !taken && !document.querySelector('dialog[open]');
}
