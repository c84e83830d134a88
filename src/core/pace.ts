import { setImmediate as nextTurn } from 'node:timers/promises';

/** About a frame of the window, which the app's main thread also serves. */
const TURN_MILLISECONDS = 15;

/** Gives a function to await between the steps of long work. Now and then it lets whatever else is waiting go first. */
export function pacer(): () => Promise<void> {
  let began = performance.now();
  return async () => {
    if (performance.now() - began < TURN_MILLISECONDS) return;
    await nextTurn();
    began = performance.now();
  };
}
