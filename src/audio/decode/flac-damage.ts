// A quick pass over a FLAC file that checks its frames' checksums without decoding them.
import type { Span } from '../types.js';
import { crc16 } from './bits.js';
import { readFrameHeader, type FlacStream, type FrameHeader } from './flac-frame.js';
import type { Source } from './source.js';

const SCAN_BYTES = 1 << 22;

/**
 * The stretches that are sound, in order. A frame's end is known only from the header of the next, so the last frame
 * is never among them, nor the one before a damaged header.
 */
export function soundStretches(source: Source, stream: FlacStream, start: number, mostFrameBytes: number): Span[] {
  const sound: { start: number; end: number }[] = [];
  for (let offset = start; offset < source.size; offset += SCAN_BYTES) {
    const bytes = source.read(offset, SCAN_BYTES + mostFrameBytes);
    const byEnd = new Map<number, { at: number; header: FrameHeader }>();
    for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
      const header = readFrameHeader(bytes, at, stream);
      if (!header) continue;
      const before = byEnd.get(header.firstSample);
      if (at < SCAN_BYTES) byEnd.set(header.firstSample + header.samples, { at, header });
      if (!before || at - before.at > mostFrameBytes || crc16(bytes, before.at, at) !== 0) continue;
      const last = sound.at(-1);
      if (last?.end === before.header.firstSample) last.end = header.firstSample;
      else sound.push({ start: before.header.firstSample, end: header.firstSample });
    }
  }
  return sound;
}
