// Decides whether Undo is meant for a field's text or for the project.
import { isTyping } from './keyboard.js';

/** The field that is being typed in, and what it held before. Enter, or leaving the field, ends the typing. */
let draft: { readonly field: HTMLInputElement; readonly before: string } | undefined;

export function startTyping({ target }: Event): void {
  if (target instanceof HTMLInputElement && draft?.field !== target) draft = { field: target, before: target.value };
}

export function endTyping(): void {
  draft = undefined;
}

/**
 * A field marked `data-commits` hands its value on when the typing ends. From then on its text must follow the data, so
 * the step belongs to the project, although the field still has the focus.
 */
export function isStepInField(direction: 'undo' | 'redo'): boolean {
  const field = document.activeElement;
  if (!field?.matches('[data-commits]:not(dialog:not([data-workspace]) *)')) return isTyping(field);
  return draft?.field === field && (direction === 'redo' || draft.field.value !== draft.before);
}
