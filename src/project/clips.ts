import { peak as peakOf } from '../audio/level.js';
import { withAudio } from '../audio/open.js';
import type { AudioReader, Sound } from '../audio/types.js';
import type { Call } from '../collection/collection.js';
import { groupBy } from '../core/group.js';
import { loaded } from '../core/shelf.js';
import { mapConcurrently, type Context } from '../core/tasks.js';
import { recordingsByName, type ProjectRecording, type SavedProject, type StoredClip } from './project.js';

const FULL_SCALE = 32767;
/** 512 MiB of clips: about 28,000 calls of 0.2 s at 48 kHz. */
const MOST_SAMPLES = 2 ** 28;

function clipKey(call: Call, recording?: { readonly channel: number }): string {
  return JSON.stringify([call.recording, call.channel ?? recording?.channel, call.startSeconds, call.endSeconds]);
}

async function cutClip(reader: AudioReader, call: Call, recording: ProjectRecording): Promise<StoredClip> {
  const { sampleRate } = recording.info;
  const start = Math.round(call.startSeconds * sampleRate);
  const count = Math.max(1, Math.round(call.endSeconds * sampleRate) - start);
  const sound = await reader.read(start, count, call.channel ?? recording.channel);
  const peak = peakOf(sound) || 1;
  const samples = new Int16Array(count);
  for (let i = 0; i < count; i++) samples[i] = Math.round((FULL_SCALE * sound[i]) / peak);
  return { key: clipKey(call, recording), sampleRate, peak, samples };
}

function cutClips(recording: ProjectRecording, calls: readonly Call[]): Promise<StoredClip[]> {
  return withAudio(recording.path, async (reader) => {
    const clips: StoredClip[] = [];
    for (const call of calls) clips.push(await cutClip(reader, call, recording));
    return clips;
  });
}

/** A clip for each call that the results do not already hold. Earlier clips are kept rather than cut again. */
export async function gatherClips({ project, results, clips }: SavedProject, context: Context): Promise<StoredClip[]> {
  const recordings = recordingsByName(project);
  const analysed = new Set(results?.overview.calls.map(({ call }) => clipKey(call, recordings.get(call.recording))));
  const earlier = new Map(clips.map((clip) => [clip.key, clip]));
  const kept: StoredClip[] = [];
  const wanted: { call: Call; recording: ProjectRecording }[] = [];
  let samples = 0;
  for (const call of project.calls) {
    const recording = recordings.get(call.recording);
    const key = clipKey(call, recording);
    if (!recording || analysed.has(key)) continue;
    samples += (call.endSeconds - call.startSeconds) * recording.info.sampleRate;
    const clip = earlier.get(key);
    if (clip) kept.push(clip);
    else if (samples <= MOST_SAMPLES) wanted.push({ call, recording });
  }
  // A recording that cannot be read must not stop the rest from being saved.
  const cut = await mapConcurrently(
    [...groupBy(wanted, ({ recording }) => recording)],
    ([recording, group]) =>
      cutClips(
        recording,
        group.map(({ call }) => call),
      ).catch(() => []),
    context,
    'Copying calls',
  );
  return [...kept, ...cut.flat()];
}

/** The project's own copy of a call, if it has one. */
export function storedSound({ project, results, clips }: SavedProject, call: Call): Sound | undefined {
  const key = clipKey(call, recordingsByName(project).get(call.recording));
  const clip = clips.find((candidate) => candidate.key === key);
  if (clip) {
    const samples = Float32Array.from(clip.samples, (value) => (value * clip.peak) / FULL_SCALE);
    return { sampleRate: clip.sampleRate, samples };
  }
  const analysed = results?.overview.calls.find((candidate) => candidate.call.id === call.id);
  return analysed && { sampleRate: analysed.sampleRate, samples: loaded(analysed.original) };
}
