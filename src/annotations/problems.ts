import { InputError, type Problem } from '../core/errors.js';

export function problem(severity: Problem['severity'], file: string, row: number | undefined, cause: string): Problem {
  if (row === undefined) return { file, severity, message: `${file}: ${cause}` };
  return { file, row, severity, message: `${file}, row ${row}: ${cause}` };
}

/** A cell's text as a message shows it: short, and free of characters that a terminal would act on. */
export function quoted(text: string): string {
  return `“${(text.length > 80 ? `${text.slice(0, 80)}…` : text).replace(/\p{Cc}/gu, ' ')}”`;
}

/** What is wrong with one row. It is a value, not an error, since a table may hold a million of them. */
export class Fault {
  constructor(readonly cause: string) {}
}

export function tooLarge(file: string, limit: number, things: string): InputError {
  const most = limit.toLocaleString('en');
  return new InputError(
    `${file}: it has more than ${most} ${things}, which is the most that Pipit reads. Split it up.`,
  );
}
