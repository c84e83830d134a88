// Measures calls as they are marked now, with no run. A call that the results hold has the values of an export.
import type { Overview } from '../analysis/analysis.js';
import { withinBox, type Band } from '../analysis/common/grid.js';
import { cutCalls } from '../analysis/cutting/cut.js';
import { RUMBLE_BINS, transformFor } from '../analysis/cutting/survey.js';
import type { Measurements } from '../analysis/measurements/names.js';
import { measurable, measureReal } from '../analysis/measurements/real.js';
import type { Call, Mark, Recording } from '../collection/collection.js';
import { isSetAside } from '../collection/finding.js';
import { groupBy } from '../core/group.js';
import { defineTask, inlineRunner, type TaskRunner } from '../core/tasks.js';
import { findRecording } from '../project/edits.js';
import type { Project } from '../project/project.js';
import { measureTask } from '../statistics/tasks.js';

/** Before a run has chosen a window. It is short enough for a note, and in samples it suits bats too. */
const WINDOW_SAMPLES = 256;
/** Measuring a longer box would hold up the rest of the table. */
const MOST_SAMPLES = 2 ** 21;

interface Request {
  readonly recording: Recording;
  readonly calls: readonly Call[];
  /** The other calls of the recording, which are no part of the background. */
  readonly otherMarks: readonly Mark[];
  readonly band: Band;
}

export const measureMarkedTask = defineTask('app/measure-marked', async ({ recording, band, ...marks }: Request) => {
  const collection = { ...marks, recordings: [recording], problems: [] };
  const { cuts } = await cutCalls(collection, marks.calls, band, { runner: inlineRunner });
  return cuts.map((cut) => {
    const sound = { ...cut, centreSeconds: 0 };
    return [
      cut.call.id,
      measureReal({ sound, noise: cut.noise, noiseGuessed: !cut.hasMargin, band: withinBox(band, cut.call) }),
    ] as const;
  });
});

/** The analysis's window where there is one, with every frequency above the rumble, since a new box may lie anywhere. */
function bandFor({ info: { sampleRate } }: Recording, overview?: Overview): Band {
  const { grid } = overview ?? {};
  const transform = transformFor(grid ? grid.windowSamples / grid.sampleRate : WINDOW_SAMPLES / sampleRate, sampleRate);
  return { ...transform, firstBin: RUMBLE_BINS, bins: transform.fftSize / 2 + 1 - RUMBLE_BINS };
}

const placeOf = (call: Call, recordings: readonly Recording[]): string =>
  JSON.stringify([
    ...[call.recording, call.channel ?? recordings.find(({ name }) => name === call.recording)?.channel],
    ...[call.startSeconds, call.endSeconds, call.lowHz, call.highHz],
  ]);

/** In the order of `ids`. A call has none where nothing stands out, or its recording cannot be read. */
export async function measureNow(
  project: Project,
  overview: Overview | undefined,
  ids: readonly string[],
  runner: TaskRunner,
): Promise<(Measurements | undefined)[]> {
  const [wanted, indices] = [new Set(ids), new Map(overview?.calls.map(({ call }, index) => [call.id, index]))];
  const [analysed, others, measured] = [
    new Map<string, number>(),
    new Array<Call>(),
    new Map<string, Measurements | undefined>(),
  ];
  for (const call of project.calls.filter(({ id }) => wanted.has(id))) {
    const index = indices.get(call.id) ?? -1;
    const then = overview?.calls[index]?.call;
    if (then && placeOf(then, overview.recordings) === placeOf(call, project.recordings)) analysed.set(call.id, index);
    else others.push(call);
  }
  if (overview && analysed.size > 0) {
    const calls = [...analysed.values()].map((index) => measurable(overview, index, 'original'));
    const rows = await runner.run(measureTask, { calls });
    [...analysed.keys()].forEach((id, row) => measured.set(id, rows[row]));
  }
  for (const [name, own] of groupBy(others, (call) => call.recording)) {
    const recording = findRecording(project, name);
    const calls = own.filter(
      (call) => (call.endSeconds - call.startSeconds) * recording.info.sampleRate < MOST_SAMPLES,
    );
    const otherMarks = project.calls.filter(
      (call) => call.recording === name && !calls.includes(call) && !isSetAside(call),
    );
    const request = { recording, calls, otherMarks, band: bandFor(recording, overview) };
    for (const [id, row] of await runner.run(measureMarkedTask, request)) measured.set(id, row);
  }
  return ids.map((id) => measured.get(id));
}
