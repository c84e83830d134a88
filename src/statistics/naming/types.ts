import type { Matrix } from '../../numerics/matrix.js';

/** The largest unit that most names have two of, and so the one that accuracy is measured across. */
export type HeldOut = 'visits' | 'recordings' | 'calls';

/** What there is to learn from. Each list has an entry for every call. */
export interface Lesson {
  readonly features: Matrix;
  /** The steady background around each call, as points. */
  readonly backgrounds: Matrix;
  /** Empty where the call is to be named. */
  readonly values: readonly string[];
  /** True for a value that was itself chosen from the sound. It teaches, but cannot test. */
  readonly derived: readonly boolean[];
  readonly recordings: readonly string[];
  /** Empty where unknown. */
  readonly visits: readonly string[];
  /** Whether the calls are whole songs. */
  readonly areSongs: boolean;
  /** The calls of each song, where they are notes, and each call's type. */
  readonly songs: readonly (readonly number[])[];
  readonly types: readonly string[];
}

/** For a call that has a value, this is what would be said of it if it were held out. */
export interface Prediction {
  /** Empty for a call that is none of the known ones. */
  readonly name: string;
  /** That this is right, whether it is a name or none. */
  readonly probability: number;
  /** The likeliest of the known names, and its example that is most like the call. Absent where there is no other example. */
  readonly nearest?: { readonly name: string; readonly call: number };
  /** Its group among the strangers, from 1. Absent for one that is like no other. */
  readonly stranger?: number;
}

export interface Trust {
  readonly heldOut: HeldOut;
  /** How many calls were tested, and the shares of them that got their own name, and none. */
  readonly tested: number;
  readonly accuracy: number;
  readonly refused: number;
  /** The accuracy of always giving the commonest name, and that of going by the background alone. */
  readonly chance: number;
  readonly background: number;
  /** The share that would get no name, were their own not known. */
  readonly strangersRefused: number;
  /** A row for each recorded name, with a count for each predicted one and then for none. */
  readonly confusion: readonly (readonly number[])[];
}

export interface Recognition {
  readonly names: readonly string[];
  readonly predictions: readonly Prediction[];
  /** Whether the notes of each song were named together. */
  readonly bySong: boolean;
  /** Absent where no name has two examples that can be tested. */
  readonly trust?: Trust;
}

export interface Naming extends Recognition {
  readonly column: string;
  readonly values: Lesson['values'];
  readonly derived: Lesson['derived'];
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
}
