import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { explainFileError, InputError } from '../../core/errors.js';

/**
 * A file, read by range. Reads are synchronous: decoding runs on worker threads, and overlapping requests then
 * cannot interleave inside a decoder's state.
 */
export interface Source {
  readonly path: string;
  readonly size: number;
  /** Changes whenever the file does. */
  readonly version: string;
  /** Comes back short at the end of the file. With `into`, the result is a part of that buffer. */
  read(offset: number, length: number, into?: Buffer): Buffer;
  close(): void;
}

export function openSource(path: string): Source {
  let descriptor: number | undefined;
  try {
    // Opening a named pipe would otherwise wait for a writer for ever.
    descriptor = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  } catch (error) {
    throw explainFileError(path, error);
  }
  const close = (): void => {
    if (descriptor !== undefined) closeSync(descriptor);
    descriptor = undefined;
  };
  const status = fstatSync(descriptor);
  if (!status.isFile()) {
    close();
    throw new InputError(`${path}: it is ${status.isDirectory() ? 'a folder, not a' : 'not an ordinary'} file.`);
  }
  const read: Source['read'] = (offset, length, into) => {
    if (descriptor === undefined) throw new Error(`${path} was read after it was closed.`);
    const available = Math.max(0, Math.min(length, status.size - offset));
    const bytes = into?.subarray(0, available) ?? Buffer.allocUnsafeSlow(available);
    let filled = 0;
    while (filled < bytes.length) {
      const count = readSync(descriptor, bytes, filled, bytes.length - filled, offset + filled);
      if (count === 0) break;
      filled += count;
    }
    return bytes.subarray(0, filled);
  };
  return {
    path,
    size: status.size,
    version: `${path}|${status.size}|${status.mtimeMs}|${status.ctimeMs}`,
    read,
    close,
  };
}

/** Wraps a pass over a whole file so that each thread makes it once, however often the file is opened. */
export function oncePerFile<Rest extends unknown[], Result>(
  scan: (source: Source, ...rest: Rest) => Result,
): (source: Source, ...rest: Rest) => Result {
  const filesKept = 8;
  const results = new Map<string, Result>();
  return (source, ...rest) => {
    const result = results.get(source.version) ?? scan(source, ...rest);
    results.delete(source.version);
    results.set(source.version, result);
    if (results.size > filesKept) results.delete(results.keys().next().value as string);
    return result;
  };
}

/** Where the audio starts, past any ID3 tags. */
export function skipId3(source: Source): number {
  let offset = 0;
  for (let tags = 0; tags < 16; tags++) {
    const head = source.read(offset, 10);
    if (head.length < 10 || head.toString('latin1', 0, 3) !== 'ID3') break;
    const size = head.subarray(6).reduce((total, byte) => total * 128 + (byte & 127), 0);
    offset += size + (head[5] & 16 ? 20 : 10);
  }
  return offset;
}
