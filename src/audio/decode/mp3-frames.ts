// Where the frames of an MP3 lie, and which of their samples belong to the recording.
import type { Span } from '../types.js';
import { BitReader } from './bits.js';
import { oncePerFile, type Source } from './source.js';

export interface Mp3Header {
  readonly isMpeg1: boolean;
  readonly sampleRate: number;
  readonly channels: number;
  readonly samples: number;
  readonly bytes: number;
  /** From the start of the frame. */
  readonly sideInfoAt: number;
  readonly sideInfoBytes: number;
}

export interface Mp3Index {
  readonly offsets: Uint32Array;
  /** The encoder's delay and the decoder's, at the start. */
  readonly skippedSamples: number;
  readonly samples: number;
  readonly isCutOff: boolean;
  readonly hasGaps: boolean;
  readonly damage: Span[];
}

const KILOBITS = {
  mpeg1: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0],
  mpeg2: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0],
};
const RATES = [44_100, 48_000, 32_000, 0];
const RATE_DIVISORS = [4, 0, 2, 1];
const DECODER_DELAY = 529;
const SCAN_BYTES = 1 << 20;
const LOOKAHEAD_BYTES = 8192;

/** Undefined unless a Layer III header starts at `at`. */
export function readMp3Header(bytes: Uint8Array, at: number): Mp3Header | undefined {
  if (at + 4 > bytes.length || bytes[at] !== 0xff || (bytes[at + 1] & 0xe6) !== 0xe2) return undefined;
  const divisor = RATE_DIVISORS[(bytes[at + 1] >> 3) & 3];
  const isMpeg1 = divisor === 1;
  const kilobits = KILOBITS[isMpeg1 ? 'mpeg1' : 'mpeg2'][bytes[at + 2] >> 4];
  const sampleRate = RATES[(bytes[at + 2] >> 2) & 3] / divisor;
  if (!divisor || !kilobits || !sampleRate) return undefined;
  const channels = bytes[at + 3] >> 6 === 3 ? 1 : 2;
  const samples = isMpeg1 ? 1152 : 576;
  return {
    isMpeg1,
    sampleRate,
    channels,
    samples,
    bytes: Math.floor((125 * samples * kilobits) / sampleRate) + ((bytes[at + 2] >> 1) & 1),
    sideInfoAt: bytes[at + 1] & 1 ? 4 : 6,
    sideInfoBytes: isMpeg1 ? 2 + 15 * channels : 1 + 8 * channels,
  };
}

/** How far back a frame's data begins, and how many bytes it takes. Undefined if the frame is corrupt. */
export function readSideInfo(
  bytes: Buffer,
  at: number,
  { isMpeg1, channels, sideInfoAt }: Mp3Header,
): { back: number; bytes: number } | undefined {
  const reader = new BitReader(bytes, 8 * (at + sideInfoAt));
  const back = reader.unsigned(isMpeg1 ? 9 : 8);
  const first = reader.position + (isMpeg1 ? 7 + 2 * channels : channels);
  let bits = 0;
  for (let granule = 0; granule < (isMpeg1 ? 2 : 1) * channels; granule++) {
    reader.position = first + granule * (isMpeg1 ? 59 : 63);
    bits += reader.unsigned(12);
    const bigValues = reader.unsigned(9);
    reader.position += isMpeg1 ? 12 : 17;
    const switchesToNoWindow = reader.unsigned(3) === 0b100;
    if (bigValues > 288 || switchesToNoWindow) return undefined;
  }
  return { back, bytes: Math.ceil(bits / 8) };
}

function isCorrupt(bytes: Buffer, at: number, header: Mp3Header): boolean {
  const side = readSideInfo(bytes, at, header);
  return !side || side.bytes > side.back + header.bytes - header.sideInfoAt - header.sideInfoBytes;
}

const isLike = (header: Mp3Header | undefined, first: Mp3Header): header is Mp3Header =>
  header?.sampleRate === first.sampleRate && header.channels === first.channels;

/** Any two bytes may look like a header by chance, so two more frames must follow. */
export function startsFrames(bytes: Uint8Array, at: number): boolean {
  const first = readMp3Header(bytes, at);
  const second = first && readMp3Header(bytes, at + first.bytes);
  if (!first || !isLike(second, first)) return false;
  const third = at + first.bytes + second.bytes;
  return third === bytes.length || isLike(readMp3Header(bytes, third), first);
}

/** An encoder may put a summary in a silent first frame. LAME's adds how much it padded each end. */
function readSummary(
  frame: Buffer,
  header: Mp3Header,
): { frames?: number; delay?: number; padding?: number } | undefined {
  if (frame.toString('latin1', 36, 40) === 'VBRI') return {};
  const at = 4 + header.sideInfoBytes;
  if (!/^(Xing|Info)$/.test(frame.toString('latin1', at, at + 4)) || frame.length < at + 12) return undefined;
  const flags = frame[at + 7];
  const frames = flags & 1 ? frame.readUInt32BE(at + 8) : undefined;
  const lame = [4, 4, 100, 4].reduce((offset, size, bit) => offset + (flags & (1 << bit) ? size : 0), at + 8);
  if (!/^(LAME|Lav[fc])/.test(frame.toString('latin1', lame, lame + 4)) || frame.length < lame + 24) return { frames };
  const both = frame.readUIntBE(lame + 21, 3);
  return { frames, delay: both >> 12, padding: both & 0xfff };
}

function scanFrames(
  source: Source,
  start: number,
  first: Mp3Header,
): { offsets: number[]; end: number; hasGaps: boolean; faulty: number[] } {
  const offsets: number[] = [];
  const faulty: number[] = [];
  let end = start;
  let hasGaps = false;
  for (let offset = start; offset < source.size;) {
    const bytes = source.read(offset, SCAN_BYTES + LOOKAHEAD_BYTES);
    let at = 0;
    while (at < Math.min(SCAN_BYTES, source.size - offset)) {
      const header = readMp3Header(bytes, at);
      if (isLike(header, first) && (offset + at === end || startsFrames(bytes, at))) {
        hasGaps ||= offset + at !== end;
        if (offset + at !== end || (at + header.bytes <= bytes.length && isCorrupt(bytes, at, header)))
          faulty.push(offsets.length);
        offsets.push(offset + at);
        at += header.bytes;
        end = offset + at;
      } else {
        const next = bytes.indexOf(0xff, at + 1);
        at = next < 0 ? SCAN_BYTES : next;
      }
    }
    offset += at;
  }
  return { offsets, end, hasGaps, faulty };
}

/** Time starts and ends where ffmpeg has it. Frames vary in size, so an exact seek needs a list of them all. */
export const indexMp3 = oncePerFile((source: Source, start: number, first: Mp3Header): Mp3Index => {
  const summary = readSummary(source.read(start, first.bytes), first);
  const { offsets, end, hasGaps, faulty } = scanFrames(source, summary ? start + first.bytes : start, first);
  const skippedSamples = summary?.delay === undefined ? 0 : summary.delay + DECODER_DELAY;
  const padding = summary?.frames === offsets.length ? Math.max(0, (summary.padding ?? 0) - DECODER_DELAY) : 0;
  // Damage begins in the frame before the one that shows it, and the filter banks carry it into the one after.
  const damage: Span[] = [];
  for (const frame of faulty) {
    const [from, to] = [frame - 1, frame + 2].map((edge) => Math.max(0, edge * first.samples - skippedSamples));
    damage.push({ start: from <= (damage.at(-1)?.end ?? -1) ? (damage.pop() as Span).start : from, end: to });
  }
  return {
    offsets: Uint32Array.from(offsets),
    skippedSamples,
    samples: offsets.length * first.samples - skippedSamples - padding,
    isCutOff: end > source.size || (summary?.frames ?? 0) > offsets.length + 1,
    hasGaps,
    damage,
  };
});
