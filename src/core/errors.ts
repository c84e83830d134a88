/** Something the user can put right. The message names the file, the place and the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A file or row that was left out, used with a caveat, or read by a guess worth noting. One of these never stops a batch. */
export interface Problem {
  readonly file: string;
  /** As a spreadsheet numbers it: the first line of the file is row 1. */
  readonly row?: number;
  readonly severity: 'skipped' | 'warning' | 'note';
  /** Complete by itself: `calls.csv, row 14: the call ends at 12.4 s, but dawn.wav is 10.0 s long.` */
  readonly message: string;
  /** The setting that answers it. It goes from a project when the user changes that. */
  readonly about?: 'channel';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Such as `ENOENT`. Empty for an error that has none. */
export function codeOf(error: unknown): string {
  return (error as { code?: string } | undefined)?.code ?? '';
}

const FILE_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
  EBUSY: 'it is open in another program, such as Excel. Close it and try again',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'part of the path is a file, not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large for this disk',
  EROFS: 'the disk is read-only',
  ENAMETOOLONG: 'the name is too long',
};

/** Puts a failed file operation in plain words. Any other error comes back as it is. */
export function explainFileError(path: string, error: unknown): unknown {
  const cause = FILE_CAUSES[codeOf(error)];
  return cause ? new InputError(`${path}: ${cause}.`, { cause: error }) : error;
}
