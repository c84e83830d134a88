// What crosses between Electron's main process and the page, beside the API.
import type { Purpose } from './choices.js';

export type CommandName =
  | 'new'
  | 'open'
  | 'save'
  | 'save-as'
  | 'add-folder'
  | 'add-recordings'
  | 'add-tables'
  | 'add-covariates'
  | 'relink'
  | 'save-table'
  | 'export'
  | 'stimuli'
  | 'undo'
  | 'redo'
  | 'run'
  | 'shortcuts';

/** A menu item that was picked, or a project that the system asked Pipit to open. */
export type Command = { readonly name: CommandName } | { readonly name: 'open-path'; readonly path: string };

export interface ChoiceRequest {
  readonly purpose: Purpose;
  /** Where the dialog starts. */
  readonly folder?: string;
  /** The name that a save dialog suggests. */
  readonly name?: string;
}

/** The preload puts this on `window.pipit`. A browser has none. */
export interface Bridge {
  /** Empty if the user cancels. */
  choose(request: ChoiceRequest): Promise<string[]>;
  dropped(files: readonly File[]): Promise<string[]>;
  onCommand(listener: (command: Command) => void): void;
}

export const CHANNELS = {
  choose: 'pipit:choose',
  dropped: 'pipit:dropped',
  ready: 'pipit:ready',
  command: 'pipit:command',
} as const;
