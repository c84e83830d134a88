import { runsOf } from '../spans.js';
import type { Decoder } from './decoder.js';
import type { Source } from './source.js';

/** Uncompressed, interleaved samples. */
export interface PcmLayout {
  readonly encoding: 'signed' | 'unsigned' | 'float';
  readonly bytesPerSample: number;
  readonly littleEndian: boolean;
  readonly channels: number;
  readonly dataOffset: number;
}

/** Every read goes through this one buffer, so that a pass over a large file leaves no garbage. */
const scratch = Buffer.allocUnsafeSlow(1 << 18);

export function canReadPcm({ encoding, bytesPerSample }: PcmLayout): boolean {
  return { signed: [1, 2, 3, 4], unsigned: [1], float: [4, 8] }[encoding].includes(bytesPerSample);
}

function convert(view: DataView, layout: PcmLayout, channel: number, output: Float32Array, lost: number): void {
  const { encoding, bytesPerSample, littleEndian } = layout;
  const step = bytesPerSample * layout.channels;
  const count = Math.min(output.length, Math.floor(view.byteLength / step));
  let at = channel * bytesPerSample;
  if (encoding === 'float') {
    for (let i = 0; i < count; i++, at += step) {
      const value = bytesPerSample === 4 ? view.getFloat32(at, littleEndian) : view.getFloat64(at, littleEndian);
      // One NaN or infinity would spread through every later stage. Some files hold floats on an integer's scale.
      output[i] = Math.abs(value) <= 2 ** 32 ? value : lost;
    }
  } else if (bytesPerSample === 2) {
    for (let i = 0; i < count; i++, at += step) output[i] = view.getInt16(at, littleEndian) * 2 ** -15;
  } else if (bytesPerSample === 3) {
    const [upper, lower] = littleEndian ? [1, 0] : [0, 2];
    for (let i = 0; i < count; i++, at += step)
      output[i] = ((view.getInt16(at + upper, littleEndian) << 8) | view.getUint8(at + lower)) * 2 ** -23;
  } else if (bytesPerSample === 4) {
    for (let i = 0; i < count; i++, at += step) output[i] = view.getInt32(at, littleEndian) * 2 ** -31;
  } else {
    for (let i = 0; i < count; i++, at += step)
      output[i] = (encoding === 'signed' ? view.getInt8(at) : view.getUint8(at) - 128) / 128;
  }
}

/** `lost` stands in for a sample that is not a number. */
function pcmReader(source: Source, layout: PcmLayout, lost: number): Decoder['read'] {
  const frameBytes = layout.bytesPerSample * layout.channels;
  const framesPerRead = Math.floor(scratch.length / frameBytes);
  return (startFrame, channel, output) => {
    for (let done = 0; done < output.length; done += framesPerRead) {
      const part = output.subarray(done, done + framesPerRead);
      const bytes = source.read(
        layout.dataOffset + (startFrame + done) * frameBytes,
        part.length * frameBytes,
        scratch,
      );
      convert(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), layout, channel, part, lost);
    }
  };
}

export function pcmMethods(source: Source, layout: PcmLayout): Pick<Decoder, 'read' | 'damageIn'> {
  const read = pcmReader(source, layout, 0);
  if (layout.encoding !== 'float') return { read };
  const readMarked = pcmReader(source, layout, NaN);
  const damageIn: Decoder['damageIn'] = ({ start, end }) =>
    Array.from({ length: layout.channels }).flatMap((_, channel) => {
      const samples = new Float32Array(end - start);
      void readMarked(start, channel, samples);
      return runsOf(samples, Number.isNaN, 1).map((run) => ({ start: start + run.start, end: start + run.end }));
    });
  return { read, damageIn };
}
