import { InputError } from '../../core/errors.js';
import { CUT_OFF, type Decoder } from './decoder.js';
import { MINIMP3_BASE64 } from './minimp3.generated.js';
import { indexMp3, readMp3Header, readSideInfo, startsFrames, type Mp3Header } from './mp3-frames.js';
import type { Source } from './source.js';

interface Minimp3 {
  readonly memory: { readonly buffer: ArrayBuffer };
  decoder_init(): void;
  decoder_set_mp3_data_size(bytes: number): void;
  decoder_mp3_data_offset(): number;
  decoder_decode(seconds: number): void;
  decoder_pcm_data_offset(): number;
  decoder_pcm_data_size(): number;
}

declare const WebAssembly: { instantiate(bytes: Uint8Array): Promise<{ instance: { exports: Minimp3 } }> };

const FRAMES_PER_BATCH = 500;
/** A frame's data may begin up to this many bytes back, in the frames before it. */
const RESERVOIR_BYTES = { mpeg1: 511, mpeg2: 255 };
/** The filter banks carry sound over from this many frames. */
const SETTLING_FRAMES = 2;
const MOST_HEADER_BYTES = 38;
const SEARCH_BYTES = 1 << 16;
const MOST_BYTES = 2 ** 32 - 2 ** 16;

let loaded: Promise<Minimp3> | undefined;

/**
 * The decoder drops a frame that is corrupt, or whose data begins before the batch, and all later sound would then
 * come early. Such a frame is turned into a silent one, which still passes its bytes on.
 */
function silenceUndecodable(frames: readonly Buffer[]): void {
  let reservoir = 0;
  for (const frame of frames) {
    const header = readMp3Header(frame, 0) as Mp3Header;
    const payload = header.bytes - header.sideInfoAt - header.sideInfoBytes;
    let side = readSideInfo(frame, 0, header);
    if (!side || side.back > reservoir || side.bytes > side.back + payload) {
      side = { back: reservoir, bytes: 0 };
      frame.fill(0, header.sideInfoAt, header.sideInfoAt + header.sideInfoBytes);
      frame.writeUInt16BE(reservoir << (header.isMpeg1 ? 7 : 8), header.sideInfoAt);
    }
    reservoir = Math.min(side.back + payload - side.bytes, RESERVOIR_BYTES[header.isMpeg1 ? 'mpeg1' : 'mpeg2']);
  }
}

function readFrames(source: Source, offsets: Uint32Array): Buffer[] {
  let [block, blockOffset]: [Buffer, number] = [Buffer.alloc(0), 0];
  return Array.from(offsets, (offset) => {
    if (offset + 2048 > blockOffset + block.length) [block, blockOffset] = [source.read(offset, SEARCH_BYTES), offset];
    const header = readMp3Header(block, offset - blockOffset);
    if (!header) throw new InputError(`${source.path}: the file changed while it was being read.`);
    // A last frame that was cut short is filled out with zeros.
    return Buffer.concat([block.subarray(offset - blockOffset)], header.bytes);
  });
}

/** Interleaved 16-bit samples, valid until the next call. */
function decodeFrames(wasm: Minimp3, frames: readonly Buffer[]): Int16Array {
  silenceUndecodable(frames);
  const bytes = Buffer.concat(frames);
  wasm.decoder_init();
  wasm.decoder_set_mp3_data_size(bytes.length);
  new Uint8Array(wasm.memory.buffer).set(bytes, wasm.decoder_mp3_data_offset());
  wasm.decoder_decode(-1);
  return new Int16Array(wasm.memory.buffer, wasm.decoder_pcm_data_offset(), wasm.decoder_pcm_data_size() >> 1);
}

function widen(pcm: Int16Array, step: number, output: Float32Array): void {
  for (let i = 0, at = 0; i < output.length && at < pcm.length; i++, at += step) output[i] = pcm[at] / 32768;
}

/** Undefined if no run of Layer III frames begins at `start`, or soon after it where the file `isLikely` an MP3. */
export async function openMp3(source: Source, start: number, isLikely: boolean): Promise<Decoder | undefined> {
  const head = source.read(start, SEARCH_BYTES);
  const lead = head.subarray(0, isLikely ? undefined : 1).findIndex((_, at) => startsFrames(head, at));
  const first = lead < 0 ? undefined : readMp3Header(head, lead);
  if (!first) return undefined;
  if (source.size > MOST_BYTES)
    throw new InputError(`${source.path}: Pipit reads MP3 files of up to 4 GB. Split it up.`);
  const { offsets, skippedSamples, samples, isCutOff, hasGaps, damage } = indexMp3(source, start + lead, first);
  const { sampleRate, channels, samples: perFrame } = first;
  const wasm = await (loaded ??= WebAssembly.instantiate(Buffer.from(MINIMP3_BASE64, 'base64')).then(
    ({ instance }) => instance.exports,
  ));

  const readBatch = (from: number, channel: number, output: Float32Array): void => {
    const settling = Math.max(0, Math.floor(from / perFrame) - SETTLING_FRAMES);
    let firstFrame = settling;
    while (
      firstFrame > 0 &&
      offsets[settling] - offsets[firstFrame] - MOST_HEADER_BYTES * (settling - firstFrame) < RESERVOIR_BYTES.mpeg1 &&
      settling - firstFrame < 64
    )
      firstFrame--;
    const pcm = decodeFrames(
      wasm,
      readFrames(source, offsets.subarray(firstFrame, Math.ceil((from + output.length) / perFrame) + 1)),
    );
    widen(pcm.subarray((from - firstFrame * perFrame) * channels + channel), channels, output);
  };
  const read: Decoder['read'] = (startFrame, channel, output) => {
    const batch = FRAMES_PER_BATCH * perFrame;
    for (let done = 0; done < output.length; done += batch)
      readBatch(startFrame + skippedSamples + done, channel, output.subarray(done, done + batch));
  };
  const gaps =
    'There is something other than sound between its frames. If frames were lost there, later times come early.';
  return {
    format: 'MP3',
    sampleRate,
    channels,
    frames: samples,
    warnings: [...(isCutOff ? [CUT_OFF] : []), ...(hasGaps ? [gaps] : [])],
    isLossy: true,
    read,
    surveyDamage: () => damage,
  };
}
