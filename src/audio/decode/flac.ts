import { gapsIn } from '../spans.js';
import type { Span } from '../types.js';
import { checkLayout, CUT_OFF, damaged, lastAtOrBefore, type Decoder, type Tags } from './decoder.js';
import { soundStretches } from './flac-damage.js';
import { decodeFrame, readFrameHeader, type FlacStream } from './flac-frame.js';
import type { Source } from './source.js';

const MOST_METADATA_BLOCKS = 1_000;
const COMMENT_BLOCK = 4;
/** A larger file is checked for damage only where its calls are. */
const MOST_SURVEYED_BYTES = 1 << 27;

interface Header extends FlacStream {
  readonly sampleRate: number;
  /** 0 where the encoder did not know. */
  readonly statedFrames: number;
  readonly audioOffset: number;
  readonly tags: Tags;
}

interface Frame {
  readonly offset: number;
  readonly firstSample: number;
  /** Valid until the next frame is decoded. */
  readonly samples: Int32Array;
}

/** Converters carry an AudioMoth's comment over from the WAV. */
function readComment(block: Buffer): string | undefined {
  let at = block.length >= 8 ? block.readUInt32LE(0) + 8 : block.length;
  while (at + 4 <= block.length) {
    const end = at + 4 + block.readUInt32LE(at);
    const entry = /^(?:comment|description)=(.*)/is.exec(block.toString('utf8', at + 4, Math.min(end, block.length)));
    if (entry) return entry[1];
    at = end;
  }
  return undefined;
}

function readHeader(source: Source, start: number): Header {
  const info = source.read(start + 8, 34);
  let offset = start + 4;
  let comment: string | undefined;
  for (let count = 0, last = false; !last; count++) {
    const head = source.read(offset, 4);
    if (info.length < 34 || head.length < 4 || count > MOST_METADATA_BLOCKS)
      throw damaged(source.path, 'its header is incomplete');
    const size = head.readUIntBE(1, 3);
    if ((head[0] & 127) === COMMENT_BLOCK) comment ??= readComment(source.read(offset + 4, Math.min(size, 1 << 16)));
    last = head[0] > 127;
    offset += 4 + size;
  }
  return {
    largestBlock: info.readUInt16BE(2),
    sampleRate: info.readUIntBE(10, 3) >> 4,
    channels: ((info[12] >> 1) & 7) + 1,
    bits: ((info.readUInt16BE(12) >> 4) & 31) + 1,
    statedFrames: info.readUIntBE(13, 5) % 2 ** 36,
    audioOffset: offset,
    tags: { comment },
  };
}

class FlacFrames {
  private readonly scratch: Int32Array[];
  /** No frame is longer than its samples stored plainly, with a margin for wasteful encoders. */
  readonly mostFrameBytes: number;
  /** Frames met so far, in order, between which a seek interpolates. */
  private readonly known = { samples: [0], offsets: [0] };

  constructor(
    private readonly source: Source,
    private readonly header: Header,
  ) {
    this.scratch = [0, 1].map(() => new Int32Array(header.largestBlock));
    this.mostFrameBytes = 1024 + Math.ceil((header.largestBlock * header.channels * (header.bits + 8)) / 8);
    this.known.offsets[0] = header.audioOffset;
  }

  /** Each sound frame that starts from `offset` and before `limit`. Anything else is stepped over. */
  *from(offset: number, limit: number, channel: number): Generator<Frame> {
    for (let span = this.mostFrameBytes; offset < limit; span = Math.min(4 * span, 1 << 19)) {
      const bytes = this.source.read(offset, span + this.mostFrameBytes);
      const stop = Math.min(span, limit - offset);
      let at = 0;
      while (at < stop) {
        const found = readFrameHeader(bytes, at, this.header);
        const end = found && decodeFrame(bytes, at, found, this.header, channel, this.scratch);
        if (found && end) {
          const samples = this.scratch[0].subarray(0, found.samples);
          yield { offset: offset + at, firstSample: found.firstSample, samples };
          at = end;
        } else {
          const next = bytes.indexOf(0xff, at + 1);
          at = next < 0 ? stop : Math.min(next, stop);
        }
      }
      offset += at;
    }
  }

  /** The span of each sound frame, from about `sample` on. */
  *spansFrom(sample: number): Generator<Span> {
    for (const { firstSample, samples } of this.from(this.seek(sample), this.source.size, 0))
      yield { start: firstSample, end: firstSample + samples.length };
  }

  /** The number of samples up to the end of the last sound frame. */
  length(): number {
    const { size } = this.source;
    for (let end = size, span = this.mostFrameBytes; end > this.header.audioOffset; end -= span, span *= 2) {
      let samples = 0;
      for (const frame of this.from(Math.max(this.header.audioOffset, end - span), end, 0))
        samples = frame.firstSample + frame.samples.length;
      if (samples === 0) continue;
      this.remember(samples, size);
      return samples;
    }
    return 0;
  }

  remember(sample: number, offset: number): void {
    const before = lastAtOrBefore(this.known.samples, sample);
    if (this.known.samples[before] === sample) return;
    this.known.samples.splice(before + 1, 0, sample);
    this.known.offsets.splice(before + 1, 0, offset);
  }

  /** The offset of a frame at `sample` or a little before it. */
  seek(sample: number): number {
    const { samples, offsets } = this.known;
    const block = this.header.largestBlock;
    const before = lastAtOrBefore(samples, sample);
    let low = { sample: samples[before], offset: offsets[before] };
    let high = { sample: samples[before + 1], offset: offsets[before + 1] };
    for (let step = 0; sample - low.sample > 3 * block && high.offset - low.offset > 1; step++) {
      // Interpolation is quick at an even bit rate; halving bounds the search at any other.
      const share = step % 3 === 2 ? 0.5 : (sample - 2 * block - low.sample) / (high.sample - low.sample);
      const guess = low.offset + Math.max(1, Math.floor(share * (high.offset - low.offset)));
      const [frame] = this.from(guess, high.offset, 0);
      if (frame && frame.firstSample <= sample) low = { sample: frame.firstSample, offset: frame.offset };
      else high = { sample: frame?.firstSample ?? high.sample, offset: guess };
    }
    return low.offset;
  }
}

function copyScaled(samples: Int32Array, scale: number, output: Float32Array): void {
  const count = Math.min(samples.length, output.length);
  for (let i = 0; i < count; i++) output[i] = samples[i] * scale;
}

/** `start` is where the `fLaC` mark is. Undefined for more than 24 bits, which are left to ffmpeg. */
export function openFlac(source: Source, start: number): Decoder | undefined {
  const header = readHeader(source, start);
  const { sampleRate, channels, statedFrames, tags } = header;
  checkLayout(source.path, sampleRate, channels);
  if (header.largestBlock < 16) throw damaged(source.path, `its header gives a block size of ${header.largestBlock}`);
  if (header.bits > 24) return undefined;
  const stream = new FlacFrames(source, header);
  const frames = stream.length();
  const scale = 2 ** (1 - header.bits);

  const read: Decoder['read'] = (startFrame, channel, output) => {
    for (const { firstSample, samples, offset } of stream.from(stream.seek(startFrame), source.size, channel)) {
      const shift = firstSample - startFrame;
      copyScaled(samples.subarray(Math.max(0, -shift)), scale, output.subarray(Math.max(0, shift)));
      if (shift + samples.length >= output.length) return stream.remember(firstSample, offset);
    }
  };
  const damageIn = (span: Span): Span[] => gapsIn(span, stream.spansFrom(span.start));
  const surveyDamage = (): Span[] => {
    if (source.size > MOST_SURVEYED_BYTES) return [];
    const sound = soundStretches(source, header, header.audioOffset, stream.mostFrameBytes);
    return gapsIn({ start: 0, end: frames }, sound).flatMap(damageIn);
  };
  const wrongLength = 'The header does not give the true length. The recording is read as far as it goes.';
  const warnings = frames === statedFrames ? [] : [frames < statedFrames ? CUT_OFF : wrongLength];
  return { format: 'FLAC', sampleRate, channels, frames, warnings, tags, read, damageIn, surveyDamage };
}
