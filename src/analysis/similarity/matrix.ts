// The distance between every two calls.
import { InputError } from '../../core/errors.js';
import { inBatches, mapTask, ranges, type Context, type Range } from '../../core/tasks.js';
import { shareJoined } from '../../numerics/floats.js';
import { sharedZeros, type Matrix } from '../../numerics/matrix.js';
import type { CentredCall } from '../analysis.js';
import { clipOf } from '../common/clip.js';
import type { Band } from '../common/grid.js';
import type { Contour } from '../contours/contour.js';
import { areMostlySongs, lookAtCalls } from '../likeness/look.js';
import { correlateTask, poolingFor, poolTask } from './correlation.js';
import { DISTANCE_TITLES, MOST_MATRIX_CALLS, type Distance } from './names.js';
import { correlateSongsTask } from './songs.js';
import { semitonesOf, warpTask } from './warping.js';

const ROWS_PER_TASK = 32;

export function checkMatrixSize(calls: number, distance: Distance): void {
  if (calls <= MOST_MATRIX_CALLS) return;
  throw new InputError(
    `A matrix by ${DISTANCE_TITLES[distance]} holds at most ${MOST_MATRIX_CALLS.toLocaleString('en')} calls, and there are ` +
      `${calls.toLocaleString('en')}. Take one label or one site at a time.`,
  );
}

/** `fill` is given the rows, longest first, and writes them below the diagonal. */
async function symmetric(
  size: number,
  fill: (blocks: { rows: Range; into: Matrix }[]) => Promise<unknown>,
): Promise<Matrix> {
  const into = sharedZeros(size, size);
  await fill(
    ranges(size, ROWS_PER_TASK)
      .reverse()
      .map((rows) => ({ rows, into })),
  );
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) into.data[j * size + i] = into.data[i * size + j];
  return into;
}

/** `lines` are as `semitonesOf` gives them. */
export function warpedLines(lines: readonly Float32Array[], context: Context): Promise<Matrix> {
  const joined = shareJoined(lines);
  return symmetric(lines.length, (blocks) => {
    const inputs = blocks.map((block) => ({ ...block, lines: joined }));
    return mapTask(warpTask, inputs, context, 'Comparing the contours');
  });
}

/** The mean gap between two contours, in semitones, once they are warped in time to match. */
export function contourDistances(contours: readonly Contour[], band: Band, context: Context): Promise<Matrix> {
  checkMatrixSize(contours.length, 'contour');
  const middleHz = ((band.firstBin + band.bins / 2) * band.sampleRate) / band.fftSize;
  return warpedLines(
    contours.map((contour) => semitonesOf(contour, middleHz)),
    context,
  );
}

/** From 0, for the same spectrogram, to √2, for two that never overlap. */
export async function correlationDistances(
  calls: readonly CentredCall[],
  band: Band,
  context: Context,
): Promise<Matrix> {
  checkMatrixSize(calls.length, 'cross-correlation');
  const clips = calls.map(clipOf);
  if (areMostlySongs(clips, band)) {
    const looks = await lookAtCalls(clips, band, context, new Array<boolean>(clips.length).fill(true));
    const songs = looks.map(({ picture }) => picture);
    return symmetric(calls.length, (blocks) => {
      const inputs = blocks.map((block) => ({ ...block, songs }));
      return mapTask(correlateSongsTask, inputs, context, 'Cross-correlating the songs');
    });
  }
  const pooling = poolingFor(clips, band);
  const batches = inBatches(clips, ROWS_PER_TASK).map((batch) => ({ clips: batch, band, pooling }));
  const spectrograms = (await mapTask(poolTask, batches, context)).flat();
  const starts = new Int32Array(calls.length + 1);
  spectrograms.forEach(({ length }, call) => (starts[call + 1] = starts[call] + length / pooling.width));
  const cells = shareJoined(spectrograms);
  return symmetric(calls.length, (blocks) => {
    const inputs = blocks.map((block) => ({ ...block, cells, starts, width: pooling.width }));
    return mapTask(correlateTask, inputs, context, 'Cross-correlating the calls');
  });
}
