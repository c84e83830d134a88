import type { Sound } from './types.js';

export interface WavNotes {
  /** Goes in the INFO list, which audio editors show as the file's comment. */
  readonly comment?: string;
  /** Goes in a GUANO chunk, which bioacoustics tools read. */
  readonly guano?: Readonly<Record<string, string>>;
}

const [PCM, IEEE_FLOAT] = [1, 3];

const sizeOf = (parts: readonly Uint8Array[]): number => parts.reduce((total, part) => total + part.length, 0);

/** In pieces, so that the samples are copied only once. */
function chunk(id: string, ...parts: readonly Uint8Array[]): Uint8Array[] {
  const size = sizeOf(parts);
  return [Buffer.from(id), uint32(size), ...parts, Buffer.alloc(size % 2)];
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

function formatChunk(sampleRate: number, bits: number): Uint8Array[] {
  const format = Buffer.alloc(bits === 16 ? 16 : 18);
  format.writeUInt16LE(bits === 16 ? PCM : IEEE_FLOAT, 0);
  format.writeUInt16LE(1, 2);
  format.writeUInt32LE(sampleRate, 4);
  format.writeUInt32LE((bits / 8) * sampleRate, 8);
  format.writeUInt16LE(bits / 8, 12);
  format.writeUInt16LE(bits, 14);
  return chunk('fmt ', format);
}

function integers(samples: Float32Array): Int16Array {
  const rounded = new Int16Array(samples.length);
  for (let i = 0; i < samples.length; i++)
    rounded[i] = Math.min(Math.max(Math.round(32768 * samples[i]), -32768), 32767);
  return rounded;
}

/** Mono. 32-bit float holds every sample of a 24-bit recording exactly; 16-bit integers are what every player takes. */
export function encodeWav(
  { sampleRate, samples }: Sound,
  { comment, guano }: WavNotes = {},
  bits: 16 | 32 = 32,
): Uint8Array<ArrayBuffer> {
  // Shared memory is copied a byte at a time unless both ends are aligned, as they are in a slice.
  const data = bits === 16 ? integers(samples) : samples.slice();
  const guanoLines = Object.entries(guano ?? {}).map(([key, value]) => `${key}: ${value}`);
  const riff = chunk(
    'RIFF',
    Buffer.from('WAVE'),
    ...formatChunk(Math.round(sampleRate), bits),
    ...chunk('fact', uint32(samples.length)),
    ...(comment ? chunk('LIST', Buffer.from('INFO'), ...chunk('ICMT', Buffer.from(`${comment}\0`))) : []),
    ...chunk('data', new Uint8Array(data.buffer, data.byteOffset, data.byteLength)),
    ...(guano ? chunk('guan', Buffer.from(['GUANO|Version: 1.0', ...guanoLines].join('\n'))) : []),
  );
  const bytes = new Uint8Array(sizeOf(riff));
  riff.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  return bytes;
}
