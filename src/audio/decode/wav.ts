import { audioExtent, chunksFrom, type Chunk } from './chunks.js';
import { checkLayout, damaged, type Decoder, type Tags } from './decoder.js';
import { canReadPcm, pcmMethods, type PcmLayout } from './pcm.js';
import type { Source } from './source.js';
import { expandTriggered, mayBeTriggered } from './triggered.js';

const INTEGER = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const MOST_TAG_BYTES = 1 << 20;

const content = (source: Source, chunk: Chunk): Buffer =>
  source.read(chunk.offset, Math.min(chunk.size, MOST_TAG_BYTES));
const text = (bytes: Buffer): string => bytes.toString('utf8').split('\0')[0].trim();

function readTags(source: Source, chunks: readonly Chunk[], littleEndian: boolean): Tags {
  const list = chunks.find(({ id, offset }) => id === 'LIST' && text(source.read(offset, 4)) === 'INFO');
  const entries = list ? [...chunksFrom(source, list.offset + 4, littleEndian)] : [];
  const [comment, guano, broadcast, wamd] = ['ICMT', 'guan', 'bext', 'wamd'].map((wanted) => {
    const chunk = [...entries, ...chunks].find(({ id }) => id === wanted);
    return chunk && content(source, chunk);
  });
  return {
    comment: comment && text(comment),
    guano: guano && text(guano),
    wamd,
    originator: broadcast && text(broadcast.subarray(256, 288)),
    originated: broadcast && `${text(broadcast.subarray(320, 330))} ${text(broadcast.subarray(330, 338))}`,
  };
}

/** Undefined for a compressed encoding. */
function readFormat(
  source: Source,
  chunk: Chunk,
  littleEndian: boolean,
): (PcmLayout & { sampleRate: number }) | undefined {
  const bytes = content(source, chunk);
  if (bytes.length < 16) throw damaged(source.path, 'its format chunk is too short');
  const field = (at: number, length: number): number =>
    littleEndian ? bytes.readUIntLE(at, length) : bytes.readUIntBE(at, length);
  const [channels, sampleRate, blockBytes, bits] = [field(2, 2), field(4, 4), field(12, 2), field(14, 2)];
  checkLayout(source.path, sampleRate, channels);
  const code = field(0, 2) === EXTENSIBLE && bytes.length >= 26 ? field(24, 2) : field(0, 2);
  if (code !== INTEGER && code !== FLOAT) return undefined;
  // 24 bits are sometimes stored in four bytes, which only the block size shows.
  const bytesPerSample = bits > 16 && bits < 32 && blockBytes === 4 * channels ? 4 : Math.ceil(bits / 8);
  const encoding = code === FLOAT ? 'float' : bytesPerSample === 1 ? 'unsigned' : 'signed';
  const layout = { encoding, bytesPerSample, littleEndian, channels, sampleRate, dataOffset: 0 } as const;
  if (!canReadPcm(layout)) throw damaged(source.path, `its header gives ${bits} bits per sample`);
  return layout;
}

/** RF64 keeps the size of the data in a chunk of its own. */
function statedSize(source: Source, chunks: readonly Chunk[], data: Chunk): number {
  const sizes = chunks.find(({ id }) => id === 'ds64');
  const bytes = sizes && source.read(sizes.offset, 16);
  return bytes?.length === 16 && data.size === 0xffffffff ? Number(bytes.readBigUInt64LE(8)) : data.size;
}

/** Reads RIFF, RIFX, RF64 and BW64. Undefined where the samples are compressed. */
export function openWav(source: Source): Decoder | undefined {
  const littleEndian = text(source.read(0, 4)) !== 'RIFX';
  const chunks: Chunk[] = [];
  for (const chunk of chunksFrom(source, 12, littleEndian)) if (chunks.push(chunk) && chunk.id === 'data') break;
  const data = chunks.at(-1);
  if (data?.id !== 'data') {
    const claim = data && data.offset + data.size > source.size;
    throw damaged(
      source.path,
      claim ? `its “${data.id}” chunk claims ${data.size} bytes, more than the file holds` : 'it has no data chunk',
    );
  }
  const extent = audioExtent(source, { ...data, size: statedSize(source, chunks, data) }, littleEndian);
  chunks.push(...chunksFrom(source, data.offset + extent.size, littleEndian));

  const formatChunk = chunks.find(({ id }) => id === 'fmt ');
  if (!formatChunk) throw damaged(source.path, 'it has no format chunk');
  const format = readFormat(source, formatChunk, littleEndian);
  if (!format) return undefined;
  const layout = { ...format, dataOffset: data.offset };
  const decoder: Decoder = {
    format: 'WAV',
    sampleRate: format.sampleRate,
    channels: format.channels,
    frames: Math.floor(extent.size / (format.bytesPerSample * format.channels)),
    warnings: extent.warnings,
    tags: readTags(source, chunks, littleEndian),
    ...pcmMethods(source, layout),
  };
  return mayBeTriggered(source.path, layout, decoder.tags) ? expandTriggered(source, layout, decoder) : decoder;
}
