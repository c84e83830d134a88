// Notices a recording whose bird is on another channel than the one that is analysed.
import { problem } from '../annotations/problems.js';
import { withAudio } from '../audio/open.js';
import type { AudioReader } from '../audio/types.js';
import { InputError, type Problem } from '../core/errors.js';
import { groupBy } from '../core/group.js';
import { defineTask, mapTask, type Context } from '../core/tasks.js';
import { median, quantile } from '../numerics/summary.js';
import type { Call, Recording } from './collection.js';
import { secondsOf } from './recordings.js';

type Stretch = Pick<Call, 'startSeconds' | 'endSeconds'>;

interface Request {
  readonly recording: Recording;
  /** Calls on the recording's channel. With none, stretches from all through it are heard. */
  readonly calls: readonly Stretch[];
}

interface Levels {
  readonly peakDb: number;
  /** Of the peak over the background. */
  readonly contrastDb: number;
}

const MOST_STRETCHES = 6;
const STRETCH_SECONDS = 5;
const MARGIN_SECONDS = 0.3;
const BLOCK_SECONDS = 0.01;
/** Under half a step of a 16-bit recording. */
const SILENCE_DB = -100;
/** A socket with no microphone in it stays below this. */
const DEAD_DB = -80;

/** The level of each block, in dB. Differencing takes out offsets and most of the wind. */
function blockLevels(samples: Float32Array, block: number): number[] {
  return Array.from({ length: Math.floor(samples.length / block) }, (_, index) => {
    let total = 0;
    for (let i = index * block + 1; i < (index + 1) * block; i++) total += (samples[i] - samples[i - 1]) ** 2;
    return Math.max(SILENCE_DB, 10 * Math.log10(total / block));
  });
}

async function levelsIn({ info, read }: AudioReader, stretch: Stretch, channel: number): Promise<Levels> {
  const block = Math.ceil(BLOCK_SECONDS * info.sampleRate);
  const blockAt = (seconds: number): number => Math.floor((seconds * info.sampleRate) / block);
  const [start, end] = [stretch.startSeconds, Math.min(stretch.endSeconds, stretch.startSeconds + STRETCH_SECONDS)];
  const first = Math.max(0, blockAt(start - MARGIN_SECONDS));
  const last = Math.max(first + 1, Math.min(blockAt(end + MARGIN_SECONDS), Math.floor(info.frames / block)));
  const levels = blockLevels(await read(first * block, (last - first) * block, channel), block);
  const peakDb = Math.max(SILENCE_DB, ...levels.slice(blockAt(start) - first, blockAt(end) + 1 - first));
  return { peakDb, contrastDb: peakDb - quantile(levels, 0.2) };
}

/** Evenly spread through the calls or, with none, through the recording. */
function stretchesOf({ recording, calls }: Request): Stretch[] {
  const all = calls.length || Math.ceil(secondsOf(recording) / STRETCH_SECONDS);
  return Array.from({ length: Math.min(all, MOST_STRETCHES) }, (_, index) => {
    const at = Math.floor((index * all) / Math.min(all, MOST_STRETCHES));
    return calls[at] ?? { startSeconds: at * STRETCH_SECONDS, endSeconds: (at + 1) * STRETCH_SECONDS };
  });
}

async function levelsOfChannels(reader: AudioReader, request: Request): Promise<Levels[]> {
  const channels = Array.from({ length: reader.info.channels }, (): Levels[] => []);
  for (const stretch of stretchesOf(request))
    for (const [channel, found] of channels.entries()) found.push(await levelsIn(reader, stretch, channel));
  // Most marked calls should stand out, but an unmarked recording may have its bird in one stretch alone.
  const typical = (values: number[]): number => (request.calls.length > 0 ? median(values) : Math.max(...values));
  return channels.map((found) => ({
    peakDb: typical(found.map(({ peakDb }) => peakDb)),
    contrastDb: typical(found.map(({ contrastDb }) => contrastDb)),
  }));
}

function adviceFor(levels: readonly Levels[], used: number): string | undefined {
  const own = levels[used];
  const isSilentBeside = ({ peakDb }: Levels): boolean => own.peakDb < DEAD_DB && peakDb - own.peakDb >= 20;
  const isClearer = ({ peakDb, contrastDb }: Levels): boolean =>
    contrastDb - own.contrastDb >= 10 && (peakDb - own.peakDb >= 6 || own.contrastDb < 6);
  const [best] = levels
    .filter((other) => isSilentBeside(other) || isClearer(other))
    .sort((a, b) => b.contrastDb - a.contrastDb);
  if (!best) return undefined;
  const other = levels.indexOf(best) + 1;
  const finding = isSilentBeside(best)
    ? `channel ${used + 1} is silent, but channel ${other} is not`
    : `sounds stand out ${Math.round(best.contrastDb - own.contrastDb)} dB more on channel ${other} than on channel ${used + 1}`;
  return `${finding}. If the bird is on channel ${other}, choose it with --channel ${other}, or under File in the app.`;
}

export const channelTask = defineTask('collection/channel', async (request: Request): Promise<string | undefined> => {
  try {
    const levels = await withAudio(request.recording.path, (reader) => levelsOfChannels(reader, request));
    return adviceFor(levels, request.recording.channel);
  } catch (error) {
    // Whatever reads the sound next reports this.
    if (error instanceof InputError) return undefined;
    throw error;
  }
});

export async function checkChannels(
  recordings: readonly Recording[],
  calls: readonly Call[],
  context: Context,
): Promise<Problem[]> {
  const byRecording = groupBy(calls, (call) => call.recording);
  const requests = recordings
    .filter(({ info }) => info.channels > 1)
    .flatMap((recording): Request[] => {
      const byChannel = groupBy(byRecording.get(recording.name) ?? [], (call) => call.channel ?? recording.channel);
      if (byChannel.size === 0) return [{ recording, calls: [] }];
      return [...byChannel].map(([channel, marked]) => ({
        recording: { ...recording, channel },
        calls: marked.map(({ startSeconds, endSeconds }) => ({ startSeconds, endSeconds })),
      }));
    });
  const advice = await mapTask(channelTask, requests, context, requests.length > 0 ? 'Comparing channels' : undefined);
  return advice.flatMap((cause, index): Problem[] =>
    cause ? [{ ...problem('warning', requests[index].recording.path, undefined, cause), about: 'channel' }] : [],
  );
}
