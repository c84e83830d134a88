// One FLAC frame, after RFC 9639, section 9.
import { BitReader, crc16, crc8 } from './bits.js';
import { predict } from './flac-predict.js';

export interface FlacStream {
  readonly channels: number;
  readonly bits: number;
  readonly largestBlock: number;
}

export interface FrameHeader {
  readonly firstSample: number;
  readonly samples: number;
  readonly channelCode: number;
  /** Where the subframes begin, in the bytes that the header was read from. */
  readonly bodyAt: number;
}

const [LEFT_SIDE, SIDE_RIGHT, MID_SIDE] = [8, 9, 10];
const BITS_BY_CODE = [0, 8, 12, -1, 16, 20, 24, 32];
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]].map((weights) => Int32Array.from(weights));

/** Undefined unless a header that suits the stream, with a good checksum, starts at `start`. */
export function readFrameHeader(bytes: Uint8Array, start: number, stream: FlacStream): FrameHeader | undefined {
  if (start + 8 > bytes.length || bytes[start] !== 0xff || (bytes[start + 1] & 0xfe) !== 0xf8) return undefined;
  const [sizeCode, rateCode] = [bytes[start + 2] >> 4, bytes[start + 2] & 15];
  const [channelCode, bits] = [bytes[start + 3] >> 4, BITS_BY_CODE[(bytes[start + 3] >> 1) & 7]];
  const channels = channelCode < LEFT_SIDE ? channelCode + 1 : channelCode <= MID_SIDE ? 2 : 0;
  if (sizeCode === 0 || channels !== stream.channels || (bits !== 0 && bits !== stream.bits)) return undefined;

  // The frame's number is coded as UTF-8 codes a character.
  let at = start + 4;
  const leadingOnes = Math.clz32(~bytes[at] << 24);
  if (leadingOnes === 1 || leadingOnes > 7) return undefined;
  let number = bytes[at++] & (0x7f >> leadingOnes);
  for (let i = 1; i < leadingOnes; i++) number = number * 64 + (bytes[at++] & 63);

  let samples = sizeCode === 1 ? 192 : sizeCode <= 5 ? 144 << sizeCode : 1 << sizeCode;
  if (sizeCode === 6) samples = bytes[at++] + 1;
  if (sizeCode === 7) samples = 256 * bytes[at++] + bytes[at++] + 1;
  at += 1 + (rateCode === 12 ? 1 : rateCode === 13 || rateCode === 14 ? 2 : 0);
  if (at > bytes.length || samples > stream.largestBlock || crc8(bytes, start, at) !== 0) return undefined;
  const firstSample = bytes[start + 1] & 1 ? number : number * stream.largestBlock;
  return { firstSample, samples, channelCode, bodyAt: at };
}

function readResidual(reader: BitReader, order: number, output: Int32Array): boolean {
  const method = reader.unsigned(2);
  const partitions = 1 << reader.unsigned(4);
  const length = output.length / partitions;
  if (method > 1 || !Number.isInteger(length) || length < order) return false;
  for (let partition = 0; partition < partitions && !reader.overran; partition++) {
    const [from, to] = [Math.max(order, partition * length), (partition + 1) * length];
    const parameter = reader.unsigned(4 + method);
    if (parameter === (16 << method) - 1) {
      const bits = reader.unsigned(5);
      for (let i = from; i < to; i++) output[i] = reader.signed(bits);
    } else reader.rice(parameter, output, from, to);
  }
  return true;
}

/** A channel that is not `wanted` must still be parsed, to find the next, but its prediction is skipped. */
function readSubframe(reader: BitReader, fullBits: number, output: Int32Array, wanted: boolean): boolean {
  const type = reader.unsigned(7);
  const wasted = reader.unsigned(1) ? reader.unary() + 1 : 0;
  const bits = fullBits - wasted;
  if (bits < 1) return false;
  if (type === 0) output.fill(reader.signed(bits));
  else if (type === 1) for (let i = 0; i < output.length; i++) output[i] = reader.signed(bits);
  else {
    const fixed = type >= 8 && type <= 12;
    const order = fixed ? type - 8 : type - 31;
    if (!fixed && (type < 32 || type > 63)) return false;
    for (let i = 0; i < order; i++) output[i] = reader.signed(bits);
    const precision = fixed ? 0 : reader.unsigned(4) + 1;
    const shift = fixed ? 0 : reader.signed(5);
    const weights = fixed ? FIXED_PREDICTORS[order] : new Int32Array(order).map(() => reader.signed(precision));
    if (shift < 0 || !readResidual(reader, order, output)) return false;
    if (wanted) predict(output, weights, shift, bits);
  }
  if (wasted && wanted) for (let i = 0; i < output.length; i++) output[i] <<= wasted;
  return true;
}

/** Leaves the wanted channel of a stereo pair in `first`. */
function undoStereo(code: number, channel: number, first: Int32Array, second: Int32Array): void {
  if (code === LEFT_SIDE && channel === 1) for (let i = 0; i < first.length; i++) first[i] -= second[i];
  if (code === SIDE_RIGHT) for (let i = 0; i < first.length; i++) first[i] = second[i] + (channel ? 0 : first[i]);
  if (code !== MID_SIDE) return;
  const sign = channel ? -1 : 1;
  for (let i = 0; i < first.length; i++) first[i] = (((first[i] << 1) | (second[i] & 1)) + sign * second[i]) >> 1;
}

/**
 * Decodes one channel of the frame at `start` into `scratch[0]`, and returns where the frame ends.
 * Undefined if the frame is incomplete or fails its checksum.
 */
export function decodeFrame(
  bytes: Uint8Array,
  start: number,
  { samples, channelCode, bodyAt }: FrameHeader,
  stream: FlacStream,
  channel: number,
  scratch: readonly Int32Array[],
): number | undefined {
  const reader = new BitReader(bytes, 8 * bodyAt);
  const [first, second] = scratch.map((buffer) => buffer.subarray(0, samples));
  const paired = channelCode >= LEFT_SIDE;
  for (let index = 0; index < stream.channels; index++) {
    const isSide = paired && index === (channelCode === SIDE_RIGHT ? 0 : 1);
    const output = index === (paired ? 0 : channel) ? first : second;
    if (!readSubframe(reader, stream.bits + Number(isSide), output, paired || index === channel)) return undefined;
  }
  const end = Math.ceil(reader.position / 8) + 2;
  if (end > bytes.length || crc16(bytes, start, end) !== 0) return undefined;
  if (paired) undoStereo(channelCode, channel, first, second);
  return end;
}
