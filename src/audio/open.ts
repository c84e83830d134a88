import { InputError } from '../core/errors.js';
import { openDecoder } from './decode/choose.js';
import { AUDIO_LIMITS, checkLayout, CUT_OFF, type Decoder, type Tags } from './decode/decoder.js';
import { openSource, type Source } from './decode/source.js';
import { findAudioMothComment } from './metadata/audiomoth.js';
import { readRecorderNotes } from './metadata/recorder.js';
import { overlaps } from './spans.js';
import type { AudioInfo, AudioReader, Span } from './types.js';

/** Tags lie at one end of a file or the other. */
const TAG_BYTES = 1 << 13;

function tagsOf(source: Source): Tags {
  const ends = [0, Math.max(0, source.size - TAG_BYTES)].map((offset) => source.read(offset, TAG_BYTES));
  return { comment: findAudioMothComment(Buffer.concat(ends)) };
}

function describe(source: Source, { format, channels, frames, warnings, tags, ...decoder }: Decoder): AudioInfo {
  const { path } = source;
  const { metadata, sampleRate } = readRecorderNotes(path, tags ?? tagsOf(source), decoder.sampleRate);
  checkLayout(path, sampleRate, channels);
  if (frames <= 0) throw new InputError(`${path}: the file has a header but no sound.`);
  const hours = frames / sampleRate / 3600;
  if (hours > AUDIO_LIMITS.hours)
    throw new InputError(
      `${path}: it claims to last ${Math.round(hours)} hours. Pipit reads recordings of up to ${AUDIO_LIMITS.hours}.`,
    );
  return { format, sampleRate, channels, frames, metadata, warnings };
}

async function readRange(
  decoder: Decoder,
  startFrame: number,
  frameCount: number,
  channel: number,
  room?: Float32Array,
): Promise<Float32Array> {
  const samples = room?.subarray(0, frameCount).fill(0) ?? new Float32Array(frameCount);
  const from = Math.max(0, startFrame);
  const to = Math.min(decoder.frames, startFrame + frameCount);
  if (to > from) await decoder.read(from, channel, samples.subarray(from - startFrame, to - startFrame));
  return samples;
}

async function isDamaged(decoder: Decoder, span: Span): Promise<boolean> {
  if (span.end >= decoder.frames && decoder.warnings.includes(CUT_OFF)) return true;
  const damage = await (decoder.damageIn?.(span) ?? decoder.surveyDamage?.() ?? []);
  return damage.some((lost) => overlaps(lost, span));
}

/** Opens a recording of any format, recognised by its content. The caller closes it. */
export async function openAudio(path: string): Promise<AudioReader> {
  const source = openSource(path);
  let isOpen = true;
  const close = async (): Promise<void> => {
    isOpen = false;
    source.close();
  };
  try {
    if (source.size === 0) throw new InputError(`${path}: the file is empty.`);
    const decoder = await openDecoder(source);
    const info = describe(source, decoder);
    const read: AudioReader['read'] = async (startFrame, frameCount, channel, room) => {
      if (!isOpen) throw new Error(`${path} was read after it was closed.`);
      if (![startFrame, frameCount, channel].every(Number.isInteger))
        throw new RangeError('Frames and channels are whole numbers.');
      if (channel < 0 || channel >= info.channels)
        throw new InputError(`${path}: there is no channel ${channel + 1}; the recording has ${info.channels}.`);
      return readRange(decoder, startFrame, frameCount, channel, room);
    };
    return {
      info,
      isLossy: decoder.isLossy ?? false,
      read,
      isDamaged: (span) => isDamaged(decoder, span),
      surveyDamage: async () => decoder.surveyDamage?.() ?? [],
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Opens a recording for the length of `work`. */
export async function withAudio<Result>(path: string, work: (reader: AudioReader) => Promise<Result>): Promise<Result> {
  const reader = await openAudio(path);
  try {
    return await work(reader);
  } finally {
    await reader.close();
  }
}
