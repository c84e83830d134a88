import { setImmediate as nextTurn } from 'node:timers/promises';

/** Answering a request takes several turns, and the app's main thread also serves the window. */
const TURN_MILLISECONDS = 4;

/** Gives a function to await between the steps of long work. Now and then it lets whatever else is waiting go first. */
export function pacer(): () => Promise<void> {
  let began = performance.now();
  return async () => {
    if (performance.now() - began < TURN_MILLISECONDS) return;
    await nextTurn();
    began = performance.now();
  };
}

/** Steps between looks at the clock. */
const STEPS_AT_ONCE = 100;

/** Takes so many small steps, with such pauses. */
export async function inTurns(count: number, step: (index: number) => void): Promise<void> {
  const pause = pacer();
  for (let index = 0; index < count; index++) {
    step(index);
    if (index % STEPS_AT_ONCE === 0) await pause();
  }
}
