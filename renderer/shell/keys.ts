import type { CommandName } from '../../src/api/bridge.js';
import { player } from '../sound/player.svelte.js';
import { commands, obey } from '../state/commands.js';
import { bridge } from '../state/dialogs.svelte.js';
import { isFreeKey } from '../state/keyboard.js';
import { selection } from '../state/selection.svelte.js';
import { callSound } from '../state/shown-calls.js';
import { VIEWS } from './views.js';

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

const PLAIN: Readonly<Record<string, () => unknown>> = {
  ' ': () => player.toggle(player.current ?? (selection.call && callSound(selection.call))),
  d: () => player.switchVersion(),
  l: () => Object.assign(player, { loop: !player.loop }).restart(),
  s: () => Object.assign(player, { slowdown: player.slowdown === 8 ? 1 : 2 * player.slowdown }).restart(),
  '?': commands.shortcuts,
  ...Object.fromEntries(VIEWS.map(({ id }, index) => [index + 1, () => (selection.view = id)])),
};

function actionFor(event: KeyboardEvent): (() => unknown) | undefined {
  const key = event.key.toLowerCase();
  if (isFreeKey(event)) {
    const pressesControl = key === ' ' && (event.target as Element).matches('button, summary, input');
    return pressesControl ? undefined : PLAIN[key];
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
