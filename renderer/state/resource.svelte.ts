import { messageOf } from './format.js';

export interface Resource<Value> {
  /** The last that arrived, which stays while the next is loading. */
  readonly value: Value | undefined;
  readonly failure: string | undefined;
  readonly loading: boolean;
}

/** Loads again whenever what `load` reads changes, and drops an answer that comes too late. Call it in a component. */
export function resource<Value>(load: (signal: AbortSignal) => Promise<Value> | undefined): Resource<Value> {
  let value = $state.raw<Value>();
  let failure = $state<string>();
  let loading = $state(true);
  $effect(() => {
    const controller = new AbortController();
    const settle = (loaded?: Value, error?: string): void => {
      if (!controller.signal.aborted) [value, failure, loading] = [loaded, error, false];
    };
    loading = true;
    const promise = load(controller.signal);
    if (promise) promise.then(settle, (error) => settle(undefined, messageOf(error)));
    else settle();
    return () => controller.abort();
  });
  return {
    get value() {
      return value;
    },
    get failure() {
      return failure;
    },
    get loading() {
      return loading;
    },
  };
}
