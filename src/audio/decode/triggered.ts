// An AudioMoth in triggered mode replaces each stretch of silence by one marker block, which gives its length.
import { lastAtOrBefore, type Decoder, type Tags } from './decoder.js';
import type { PcmLayout } from './pcm.js';
import { oncePerFile, type Source } from './source.js';

const BLOCK_BYTES = 512;
const BLOCK_FRAMES = BLOCK_BYTES / 2;
const COUNT_BITS = 32;
const SCAN_BYTES = 4096 * BLOCK_BYTES;

/** Stretches of stored sound: where each starts in the file and in real time, and how many frames it has. */
interface Stretches {
  readonly stored: number[];
  readonly expanded: number[];
  readonly lengths: number[];
}

/** The comment is asked as well as the name, since files get renamed. */
export function mayBeTriggered(path: string, layout: PcmLayout, tags: Tags = {}): boolean {
  const said = /\dT\.wav$/i.test(path) || /AudioMoth.*(Amplitude threshold|trigger)/i.test(tags.comment ?? '');
  return said && layout.channels === 1 && layout.bytesPerSample === 2;
}

/** A marker spells a count of blocks in 32 samples of ±1, lowest bit first, and is otherwise zero. Sound gives 0. */
function silentBlocks(bytes: Buffer, at: number): number {
  let count = 0;
  for (let i = 0; i < BLOCK_FRAMES; i++) {
    const sample = bytes.readInt16LE(at + 2 * i);
    if (Math.abs(sample) !== (i < COUNT_BITS ? 1 : 0)) return 0;
    if (sample === 1) count += 2 ** i;
  }
  return count;
}

const findStretches = oncePerFile((source: Source, dataOffset: number, frames: number): Stretches => {
  const stretches: Stretches = { stored: [0], expanded: [0], lengths: [] };
  const end = dataOffset + 2 * frames;
  let added = 0;
  // Markers are aligned to the sectors of the card, so to the file. An editor that rewrote the header has moved them
  // along with the data, which the recorder starts at byte 488.
  const toSector = (BLOCK_BYTES - (dataOffset % BLOCK_BYTES)) % BLOCK_BYTES;
  const phases = [...new Set([toSector, BLOCK_BYTES - 488, 0])].sort((a, b) => a - b);
  for (let offset = dataOffset; offset < end; offset += SCAN_BYTES) {
    const bytes = source.read(offset, Math.min(SCAN_BYTES + 2 * BLOCK_BYTES, end - offset));
    for (let block = 0; block < Math.min(SCAN_BYTES, bytes.length); block += BLOCK_BYTES) {
      for (const phase of phases) {
        const blocks = block + phase + BLOCK_BYTES <= bytes.length ? silentBlocks(bytes, block + phase) : 0;
        if (blocks === 0) continue;
        const frame = Math.floor((offset + block + phase - dataOffset) / 2);
        added += (blocks - 1) * BLOCK_FRAMES;
        stretches.lengths.push(frame - stretches.stored[stretches.lengths.length]);
        stretches.stored.push(frame + BLOCK_FRAMES);
        stretches.expanded.push(frame + BLOCK_FRAMES + added);
      }
    }
  }
  stretches.lengths.push(frames - stretches.stored[stretches.lengths.length]);
  return stretches;
});

/** Puts the silences back, so that times are real ones. A file without markers comes back as it is. */
export function expandTriggered(source: Source, layout: PcmLayout, plain: Decoder): Decoder {
  const { stored, expanded, lengths } = findStretches(source, layout.dataOffset, plain.frames);
  if (stored.length === 1) return plain;
  const frames = expanded[expanded.length - 1] + lengths[lengths.length - 1];
  const [before, after] = [plain.frames, frames].map((count) => (count / plain.sampleRate).toFixed(1));
  const warning =
    `This is a triggered AudioMoth recording. Its silences were put back, taking it from ${before} s to ${after} s. ` +
    'A table made on the unexpanded file will not line up.';
  const read: Decoder['read'] = async (startFrame, channel, output) => {
    const endFrame = startFrame + output.length;
    for (let i = lastAtOrBefore(expanded, startFrame); i < expanded.length && expanded[i] < endFrame; i++) {
      const from = Math.max(startFrame, expanded[i]);
      const to = Math.min(endFrame, expanded[i] + lengths[i]);
      if (to > from)
        await plain.read(stored[i] + from - expanded[i], channel, output.subarray(from - startFrame, to - startFrame));
    }
  };
  return { ...plain, frames, warnings: [...plain.warnings, warning], read };
}
