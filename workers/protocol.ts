import { InputError, messageOf } from '../src/core/errors.js';
import type { Shelf } from '../src/core/shelf.js';
import type { Progress } from '../src/core/tasks.js';
import type { Parcel } from './parcel.js';

export type Request =
  | { readonly kind: 'task'; readonly name: string; readonly input: unknown }
  | {
      readonly kind: 'job';
      readonly name: string;
      readonly input: Parcel;
      readonly threads: number;
      readonly shelf?: Shelf;
    };

/** A structured clone forgets an error's class, so it travels as this. */
export interface Failure {
  readonly isInputError: boolean;
  readonly message: string;
  readonly stack?: string;
}

export type Reply =
  | { readonly kind: 'progress'; readonly progress: Progress }
  /** A job's output is a parcel. */
  | { readonly kind: 'done'; readonly output: unknown }
  | { readonly kind: 'failed'; readonly failure: Failure };

export function toFailure(error: unknown): Failure {
  const stack = error instanceof Error ? error.stack : undefined;
  return { isInputError: error instanceof InputError, message: messageOf(error), stack };
}

export function fromFailure({ isInputError, message, stack }: Failure): Error {
  return Object.assign(isInputError ? new InputError(message) : new Error(message), { stack });
}
