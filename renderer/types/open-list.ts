/** Opens a list of choices, so that the arrow keys move in it without choosing. */
export function openList(list: HTMLElement | null | undefined): void {
  if (!(list instanceof HTMLSelectElement) || list.disabled) return;
  list.focus();
  try {
    list.showPicker();
  } catch {
    // A browser that cannot open it leaves it focused, and Space then does.
  }
}
