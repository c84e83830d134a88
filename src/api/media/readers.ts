import { stat } from 'node:fs/promises';
import { openAudio } from '../../audio/open.js';
import type { AudioReader, Sound } from '../../audio/types.js';
import type { Recording } from '../../collection/collection.js';
import { explainFileError, InputError } from '../../core/errors.js';

/** An open file cannot be moved on Windows, so it is not held for long. */
const IDLE_MILLISECONDS = 20_000;
const LONGEST_SPAN_SECONDS = 120;

let held: { key: string; reader: AudioReader; timer?: NodeJS.Timeout } | undefined;

async function release(): Promise<void> {
  const reader = held?.reader;
  held = undefined;
  await reader?.close().catch(() => undefined);
}

/** Keeps this thread's last recording open, since indexing a long compressed file costs more than a tile does. */
export async function withReader<Result>(
  { path }: Recording,
  work: (reader: AudioReader) => Promise<Result>,
): Promise<Result> {
  const { mtimeMs, size } = await stat(path).catch((error: unknown) => {
    throw explainFileError(path, error);
  });
  const key = `${mtimeMs} ${size} ${path}`;
  clearTimeout(held?.timer);
  if (held?.key !== key) await release();
  const current = (held ??= { key, reader: await openAudio(path) });
  try {
    return await work(current.reader);
  } finally {
    current.timer = setTimeout(() => void release(), IDLE_MILLISECONDS).unref();
  }
}

export interface Span {
  readonly recording: Recording;
  readonly startSeconds: number;
  readonly endSeconds: number;
}

export async function readSpan({ recording, startSeconds, endSeconds }: Span): Promise<Sound> {
  const { sampleRate, frames } = recording.info;
  const start = Math.round(startSeconds * sampleRate);
  const count = Math.max(1, Math.min(frames, Math.round(endSeconds * sampleRate)) - start);
  if (count > LONGEST_SPAN_SECONDS * sampleRate)
    throw new InputError(`Pipit plays up to ${LONGEST_SPAN_SECONDS} s at a time. Choose a shorter stretch.`);
  return { sampleRate, samples: await withReader(recording, (reader) => reader.read(start, count, recording.channel)) };
}
