// The chunk structure that WAV and AIFF share.
import { CUT_OFF } from './decoder.js';
import type { Source } from './source.js';

export interface Chunk {
  readonly id: string;
  /** Of the content, past the id and the size. */
  readonly offset: number;
  /** As stated, which may be more than the file holds. */
  readonly size: number;
}

const MOST_CHUNKS = 1_000;
const TAIL_BYTES = 1 << 16;
const METADATA_IDS = /guan|LIST|id3 |ID3 |wamd|iXML|bext|cue |_PMX|ANNO/g;

function chunkAt(source: Source, offset: number, littleEndian: boolean): Chunk | undefined {
  const head = source.read(offset, 8);
  const id = head.toString('latin1', 0, 4);
  if (head.length < 8 || !/^[\w(][\w )-]{3}$/.test(id)) return undefined;
  return { id, offset: offset + 8, size: littleEndian ? head.readUInt32LE(4) : head.readUInt32BE(4) };
}

/** The chunks from `offset` on. An odd size should be followed by a byte of padding, but some writers leave it out. */
export function* chunksFrom(source: Source, offset: number, littleEndian: boolean): Generator<Chunk> {
  for (let count = 0; count < MOST_CHUNKS; count++) {
    const chunk = chunkAt(source, offset, littleEndian) ?? chunkAt(source, offset + 1, littleEndian);
    if (!chunk) return;
    yield chunk;
    offset = chunk.offset + chunk.size;
  }
}

/** Whether the bytes from `offset` on are something other than sound: chunks, an ID3 tag or a little padding. */
function endsAudio(source: Source, offset: number, littleEndian: boolean): boolean {
  const rest = source.read(offset, TAIL_BYTES);
  const start = rest.toString('latin1', 0, 9);
  if (rest.length < 8 || /^\0?(ID3|TAG|APETAGEX)/.test(start) || [0, 1].includes(start.search(METADATA_IDS)))
    return true;
  if (rest.length < TAIL_BYTES && rest.every((byte) => byte === 0)) return true;
  // Samples can spell an id and a size by chance, so the chunks must also lead to the end of the file.
  const last = [...chunksFrom(source, offset, littleEndian)].findLast(
    ({ offset, size }) => offset + size <= source.size,
  );
  return last !== undefined && source.size - (last.offset + last.size) < TAIL_BYTES;
}

/** Where the metadata that closes the file begins, or else the file's size. */
function startOfClosingChunks(source: Source, earliest: number, littleEndian: boolean): number {
  const from = Math.max(earliest, source.size - TAIL_BYTES);
  for (const { index } of source.read(from, TAIL_BYTES).toString('latin1').matchAll(METADATA_IDS)) {
    const last = [...chunksFrom(source, from + index, littleEndian)].at(-1);
    if (last && Math.abs(source.size - last.offset - last.size) <= 1) return from + index;
  }
  return source.size;
}

/** How many bytes of sound there really are. A recorder that loses power never writes the true size. */
export function audioExtent(
  source: Source,
  { offset, size }: Omit<Chunk, 'id'>,
  littleEndian: boolean,
): { size: number; warnings: string[] } {
  if (offset + size <= source.size && endsAudio(source, offset + size, littleEndian)) return { size, warnings: [] };
  const found = Math.max(0, startOfClosingChunks(source, offset, littleEndian) - offset);
  const wrongSize = `The header gives a wrong data size (${size} bytes, where ${found} follow). The recording is read as far as it goes.`;
  return { size: found, warnings: [found < size && size < 2 ** 31 - 2 ** 16 ? CUT_OFF : wrongSize] };
}
