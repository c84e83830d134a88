import { withAudio } from '../../audio/open.js';
import { defineTask, mapTask, type Context } from '../../core/tasks.js';
import { quantile } from '../../numerics/summary.js';
import type { Call, Recording } from '../collection.js';
import { assignIds } from '../import/call-ids.js';
import { secondsOf } from '../import/recordings.js';
import type { Box, Detection, DetectionOptions, DetectionSettings, Preview, Stretch } from './types.js';

const DEFAULTS = {
  lowHz: 500,
  highHz: 10_000,
  thresholdDb: 12,
  gapSeconds: 0.005,
  shortestSeconds: 0.015,
  longestSeconds: 10,
};
const STEP_SECONDS = 0.002;

async function findBoxes(
  { recording, startSeconds, endSeconds }: Stretch,
  settings: DetectionSettings,
): Promise<Box[]> {
  const { sampleRate } = recording.info;
  const [first, last, step] = [startSeconds, endSeconds, STEP_SECONDS].map((seconds) =>
    Math.round(seconds * sampleRate),
  );
  const samples = await withAudio(recording.path, (reader) => reader.read(first, last - first, recording.channel));
  const power = new Float64Array(Math.ceil(samples.length / step));
  for (let i = 1; i < samples.length; i++) power[Math.floor(i / step)] += (samples[i] - samples[i - 1]) ** 2;
  const threshold = quantile(power, 0.1) * 10 ** (settings.thresholdDb / 10);
  const spans: number[][] = [];
  power.forEach((value, index) => {
    const time = (first + index * step) / sampleRate;
    const open = spans.at(-1);
    if (value <= threshold) return;
    if (open && time - open[1] < settings.gapSeconds) open[1] = Math.min(endSeconds, time + STEP_SECONDS);
    else spans.push([time, time]);
  });
  return spans
    .filter(([start, end]) => end - start >= settings.shortestSeconds && end - start <= settings.longestSeconds)
    .map(([start, end]) => ({
      startSeconds: start,
      endSeconds: end,
      lowHz: settings.lowHz,
      highHz: Math.min(settings.highHz, sampleRate / 2),
    }));
}

export const energyTask = defineTask('import/energy', (input: Stretch & { settings: DetectionSettings }) =>
  findBoxes(input, input.settings),
);

/** What `detectCalls` would find in one stretch. */
export async function previewDetection(stretch: Stretch, options: DetectionOptions): Promise<Preview> {
  const settings = { ...DEFAULTS, ...options };
  return { boxes: await findBoxes(stretch, settings), settings };
}

export async function detectCalls(
  recordings: readonly Recording[],
  options: DetectionOptions,
  context: Context,
  existing: readonly Call[] = [],
): Promise<Detection> {
  const settings = { ...DEFAULTS, ...options };
  const inputs = recordings.map((recording) => ({
    recording,
    startSeconds: 0,
    endSeconds: secondsOf(recording),
    settings,
  }));
  const found = await mapTask(energyTask, inputs, context, 'Finding calls');
  const calls = recordings.flatMap(({ name, info }, index) =>
    found[index].map((box) => ({ ...box, recording: name, label: '', covariates: info.metadata })),
  );
  return { calls: assignIds(calls, recordings, existing), problems: [], settings };
}
