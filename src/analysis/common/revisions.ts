/**
 * Raise a number whenever its stage would give a different result from the same input. Stored results are then not
 * reused by a new run, and a project or a rerun says what will differ.
 */
export const REVISIONS = { overview: 3, denoising: 3, synthesis: 2 } as const;

export type Revisions = Readonly<Record<keyof typeof REVISIONS, number>>;

/** Those of results that name none. */
export const FIRST_REVISIONS: Revisions = { overview: 1, denoising: 1, synthesis: 1 };
