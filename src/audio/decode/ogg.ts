import { InputError } from '../../core/errors.js';
import type { Span } from '../types.js';
import { copyOverlap, CUT_OFF, damaged, lastAtOrBefore, type Decoder } from './decoder.js';
import type { OggCodec } from './ogg-codec.js';
import { ENDS, indexPages, readPackets, type PacketRun, type Page } from './ogg-pages.js';
import type { Source } from './source.js';

const SAMPLES_PER_BATCH = 1 << 19;
const MOST_SAMPLES_PER_PAGE = 255 * 5760;
const MOST_PAGES_PER_BATCH = 4096;

async function openCodec(source: Source, headers: readonly Buffer[]): Promise<OggCodec | undefined> {
  const mark = headers[0]?.toString('latin1', 0, 8) ?? '';
  if (mark === 'OpusHead') return (await import('./opus.js')).openOpus(source.path, headers[0]);
  if (mark.startsWith('\x01vorbis')) return (await import('./vorbis.js')).openVorbis(source.path, headers);
  return undefined;
}

/** Where a run begins. The last page's count is cut to the true end, so it cannot be counted back from. */
function startOf({ packets, anchor }: PacketRun, codec: OggCodec, opensStream: boolean): number | undefined {
  if (!anchor || anchor.isLast) return opensStream ? 0 : undefined;
  return codec
    .durations(packets.slice(0, anchor.packets))
    .reduce((position, duration) => position - duration, anchor.granule);
}

/** For each page, the count that it or an earlier page has reached. */
function runningGranules(pages: readonly Page[]): number[] {
  let reached = 0;
  return pages.map(({ granule }) => (reached = Math.max(reached, granule)));
}

/** Reads Vorbis and Opus. Undefined for any other codec, or for several streams in one file. */
export async function openOgg(source: Source): Promise<Decoder | undefined> {
  const all = indexPages(source);
  if (all.some(({ serial }) => serial !== all[0].serial)) return undefined;
  const headerPages = all.findLastIndex(({ granule }, index) => granule === 0 && index < MOST_PAGES_PER_BATCH) + 1;
  if (headerPages === 0 || all[0].offset > 0) throw damaged(source.path, 'its header is incomplete');
  const codec = await openCodec(source, readPackets(source, all.slice(0, headerPages))[0].packets);
  if (!codec) return undefined;
  const pages = all.slice(headerPages);
  const granules = runningGranules(pages);
  const [opening] = readPackets(source, pages.slice(0, 4));
  const isOpeningLost = pages[0]?.sequence !== all[headerPages - 1].sequence + 1;
  const origin =
    (opening && !isOpeningLost ? Math.max(0, startOf(opening, codec, true) ?? 0) : 0) + codec.skippedSamples;
  const frames = (granules.at(-1) ?? 0) - origin;
  if (frames > (all.length + 2) * MOST_SAMPLES_PER_PAGE)
    throw damaged(source.path, `it claims ${frames} samples, more than it can hold`);

  const readBatch = async (from: number, channel: number, output: Float32Array): Promise<void> => {
    const first = Math.max(0, lastAtOrBefore(granules, from - codec.settlingSamples) - 1);
    const last = Math.min(
      lastAtOrBefore(granules, from + output.length + codec.settlingSamples) + 1,
      first + MOST_PAGES_PER_BATCH,
    );
    for (const [index, run] of readPackets(source, pages.slice(first, last + 1)).entries()) {
      const start = startOf(run, codec, first === 0 && index === 0 && !isOpeningLost);
      if (start === undefined) continue;
      // Decoding is the costly part, so packets outside the range are counted but not decoded.
      let position = start;
      const ends = codec.durations(run.packets).map((duration) => (position += duration));
      const skipped = lastAtOrBefore(ends, from - codec.settlingSamples);
      const needed = run.packets.slice(skipped, lastAtOrBefore(ends, from + output.length) + 3);
      if (needed.length === 0) continue;
      const { samples, lead } = await codec.decode(needed, channel).catch((error: unknown) => {
        throw error instanceof InputError
          ? error
          : damaged(source.path, `its ${codec.format} data could not be decoded`);
      });
      copyOverlap(samples, ends[skipped] - codec.durations(needed)[0] + lead, output, from);
    }
  };
  const read: Decoder['read'] = async (startFrame, channel, output) => {
    for (let done = 0; done < output.length; done += SAMPLES_PER_BATCH)
      await readBatch(origin + startFrame + done, channel, output.subarray(done, done + SAMPLES_PER_BATCH));
  };
  const warnings = all[all.length - 1].flags & ENDS ? [] : [CUT_OFF];
  const lostSpans = (): Span[] =>
    pages.flatMap(({ sequence }, index) => {
      if (sequence === all[headerPages + index - 1].sequence + 1) return [];
      const [run] = readPackets(source, pages.slice(index, index + 4));
      const start = Math.max(0, (granules[index - 1] ?? 0) - origin);
      const resumes = (startOf(run, codec, false) ?? granules[index]) - origin;
      return { start, end: Math.max(start + 1, resumes) };
    });
  const { format, sampleRate, channels } = codec;
  // The pages are looked through once, however many calls are checked.
  let damage: Span[] | undefined;
  return {
    format,
    sampleRate,
    channels,
    frames,
    warnings,
    isLossy: true,
    read,
    surveyDamage: () => (damage ??= lostSpans()),
  };
}
