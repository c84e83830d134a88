import type { CommandName } from '../../src/api/bridge.js';
import { player } from '../sound/player.svelte.js';
import { transport } from '../sound/transport.svelte.js';
import { commands, obey } from '../state/commands.js';
import { bridge } from '../state/dialogs.svelte.js';
import { isFreeKey, isWorkspace, openDialog } from '../state/keyboard.js';
import { selection } from '../state/selection.svelte.js';
import { TABS } from './views.js';

const WITH_MODIFIER: Readonly<Record<string, CommandName>> = {
  o: 'open',
  s: 'save',
  'shift+s': 'save-as',
  i: 'add-folder',
  e: 'export',
  z: 'undo',
  'shift+z': 'redo',
  y: 'redo',
  enter: 'run',
};

type Keys = Readonly<Record<string, () => unknown>>;

const LISTENING: Keys = {
  ' ': () => transport.toggle(),
  d: () => player.switchVersion(),
  l: () => Object.assign(player, { loop: !player.loop }).restart(),
  s: () => Object.assign(player, { slowdown: player.slowdown === 8 ? 1 : 2 * player.slowdown }).restart(),
};

const PLAIN: Keys = {
  ...LISTENING,
  '?': commands.shortcuts,
  ...Object.fromEntries(TABS.map(({ id }, index) => [index + 1, () => (selection.view = id)])),
};

/** Space presses a button that was reached by keyboard. After a click, it is meant for the player. */
let isFocusByPointer = false;
export const notePointer = (): void => void (isFocusByPointer = true);

function actionFor(event: KeyboardEvent): (() => unknown) | undefined {
  const key = event.key.toLowerCase();
  if (key === 'tab') isFocusByPointer = false;
  const dialog = openDialog();
  if (isFreeKey(event, isWorkspace(dialog))) {
    const controls = isFocusByPointer ? '[role=menuitem], summary, input' : 'button, summary, input';
    return key === ' ' && (event.target as Element).matches(controls) ? undefined : (dialog ? LISTENING : PLAIN)[key];
  }
  // On the desktop the native menu has these.
  if (bridge || !(event.ctrlKey || event.metaKey) || event.altKey) return;
  const name = WITH_MODIFIER[event.shiftKey ? `shift+${key}` : key];
  return name && (() => obey({ name }));
}

export function handleKey(event: KeyboardEvent): void {
  // A choice from a field's suggestions sends a keydown with no key.
  const action = event.key ? actionFor(event) : undefined;
  if (!action) return;
  event.preventDefault();
  action();
}
