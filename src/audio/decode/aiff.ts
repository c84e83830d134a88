import { audioExtent, chunksFrom } from './chunks.js';
import { checkLayout, damaged, type Decoder } from './decoder.js';
import { canReadPcm, pcmMethods, type PcmLayout } from './pcm.js';
import type { Source } from './source.js';

const ENCODINGS = new Map<string, PcmLayout['encoding']>([
  ...['none', 'twos', 'sowt', 'in24', 'in32'].map((code) => [code, 'signed'] as const),
  ['raw ', 'unsigned'],
  ['fl32', 'float'],
  ['fl64', 'float'],
]);

/** The rate is an 80-bit float. */
function readRate(bytes: Buffer, at: number): number {
  return Math.round(Number(bytes.readBigUInt64BE(at + 2)) * 2 ** (bytes.readUInt16BE(at) - 16383 - 63));
}

/** Reads AIFF and AIFF-C. Undefined where the samples are compressed. */
export function openAiff(source: Source): Decoder | undefined {
  const chunks = [...chunksFrom(source, 12, false)];
  const [common, sound] = ['COMM', 'SSND'].map((wanted) => chunks.find(({ id }) => id === wanted));
  const header = common && source.read(common.offset, Math.min(common.size, 22));
  if (!header || header.length < 18) throw damaged(source.path, 'it has no format chunk');
  if (!sound || sound.offset + 8 > source.size) throw damaged(source.path, 'it has no data chunk');
  const [channels, bits, sampleRate] = [header.readUInt16BE(0), header.readUInt16BE(6), readRate(header, 8)];
  checkLayout(source.path, sampleRate, channels);

  const compressible = source.read(8, 4).toString('latin1') === 'AIFC' && header.length === 22;
  const code = compressible ? header.toString('latin1', 18).toLowerCase() : 'none';
  const encoding = ENCODINGS.get(code);
  if (!encoding) return undefined;
  const lead = 8 + source.read(sound.offset, 4).readUInt32BE(0);
  const bytesPerSample = Math.ceil((encoding === 'float' ? Number(code.slice(2)) : bits) / 8);
  const layout = { encoding, bytesPerSample, channels, littleEndian: code === 'sowt', dataOffset: sound.offset + lead };
  if (!canReadPcm(layout)) throw damaged(source.path, `its header gives ${bits} bits per sample`);

  const { size, warnings } = audioExtent(
    source,
    { offset: layout.dataOffset, size: Math.max(0, sound.size - lead) },
    false,
  );
  const held = Math.floor(size / (bytesPerSample * channels));
  // The chunk's size may count a byte of padding, which the stated number of frames does not.
  const frames = header.readUInt32BE(2) === held - 1 && bytesPerSample * channels === 1 ? held - 1 : held;
  return { format: 'AIFF', sampleRate, channels, frames, warnings, ...pcmMethods(source, layout) };
}
