import type { Sound } from './types.js';

export interface WavNotes {
  /** Goes in the INFO list, which audio editors show as the file's comment. */
  readonly comment?: string;
  /** Goes in a GUANO chunk, which bioacoustics tools read. */
  readonly guano?: Readonly<Record<string, string>>;
}

const IEEE_FLOAT = 3;

function chunk(id: string, ...parts: readonly Uint8Array[]): Buffer {
  const size = parts.reduce((total, part) => total + part.length, 0);
  return Buffer.concat([Buffer.from(id), uint32(size), ...parts, Buffer.alloc(size % 2)]);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

function formatChunk(sampleRate: number): Buffer {
  const format = Buffer.alloc(18);
  format.writeUInt16LE(IEEE_FLOAT, 0);
  format.writeUInt16LE(1, 2);
  format.writeUInt32LE(sampleRate, 4);
  format.writeUInt32LE(4 * sampleRate, 8);
  format.writeUInt16LE(4, 12);
  format.writeUInt16LE(32, 14);
  return chunk('fmt ', format);
}

/** Mono 32-bit float, which holds every sample of a 24-bit recording exactly. */
export function encodeWav({ sampleRate, samples }: Sound, { comment, guano }: WavNotes = {}): Uint8Array<ArrayBuffer> {
  const guanoLines = Object.entries(guano ?? {}).map(([key, value]) => `${key}: ${value}`);
  const riff = chunk(
    'RIFF',
    Buffer.from('WAVE'),
    formatChunk(Math.round(sampleRate)),
    chunk('fact', uint32(samples.length)),
    ...(comment ? [chunk('LIST', Buffer.from('INFO'), chunk('ICMT', Buffer.from(`${comment}\0`)))] : []),
    chunk('data', new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength)),
    ...(guano ? [chunk('guan', Buffer.from(['GUANO|Version: 1.0', ...guanoLines].join('\n')))] : []),
  );
  return new Uint8Array(riff);
}
