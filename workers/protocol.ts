import { InputError, messageOf } from '../src/core/errors.js';
import type { Progress } from '../src/core/tasks.js';

export type Request =
  | { readonly kind: 'task'; readonly name: string; readonly input: unknown }
  | { readonly kind: 'job'; readonly name: string; readonly input: unknown; readonly threads: number };

/** A structured clone forgets an error's class, so it travels as this. */
export interface Failure {
  readonly isInputError: boolean;
  readonly message: string;
  readonly stack?: string;
}

export type Reply =
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'done'; readonly output: unknown }
  | { readonly kind: 'failed'; readonly failure: Failure };

export function toFailure(error: unknown): Failure {
  const stack = error instanceof Error ? error.stack : undefined;
  return { isInputError: error instanceof InputError, message: messageOf(error), stack };
}

export function fromFailure({ isInputError, message, stack }: Failure): Error {
  return Object.assign(isInputError ? new InputError(message) : new Error(message), { stack });
}
