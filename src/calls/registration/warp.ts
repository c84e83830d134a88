import type { BinSpan } from '../../audio/stft.js';
import type { Sheet } from './picture.js';

/** For each frame of one call: the matching frame of another, and the log of how much higher that one is pitched. */
export interface Warp {
  readonly frames: Float32Array;
  readonly pitches: Float32Array;
}

/** Writes into `line` the spectrum at a fractional frame. It has one zero before the first bin and two after the last. */
export function readFrame({ cells, frames, bins }: Sheet, position: number, line: Float32Array): void {
  const below = Math.floor(position);
  const late = below + 1 >= 0 && below + 1 < frames ? position - below : 0;
  const early = below >= 0 && below < frames ? below + 1 - position : 0;
  const earlyRow = early ? below * bins : 0;
  const lateRow = late ? (below + 1) * bins : 0;
  for (let bin = 0; bin < bins; bin++) line[bin + 1] = early * cells[earlyRow + bin] + late * cells[lateRow + bin];
}

export const lineFor = ({ bins }: Pick<Sheet, 'bins'>): Float32Array => new Float32Array(bins + 3);

/**
 * Writes a line into `into` from `start` on, with every frequency divided by `ratio`. The line may have `detail`
 * times as many bins as the band.
 */
export function writeScaled(
  line: Float32Array,
  { firstBin, bins }: BinSpan,
  ratio: number,
  into: Float32Array,
  start: number,
  detail: number = 1,
): void {
  const offset = detail * firstBin * (ratio - 1) + 1;
  const step = detail * ratio;
  for (let bin = 0; bin < bins; bin++) {
    const position = offset + bin * step;
    const below = position | 0;
    into[start + bin] =
      position < 0 || below > line.length - 3 ? 0 : line[below] + (position - below) * (line[below + 1] - line[below]);
  }
}

/** The sheet as it looks on the frames that the warp starts from. */
export function applyWarp(sheet: Sheet, warp: Warp): Float32Array {
  const warped = new Float32Array(warp.frames.length * sheet.bins);
  const line = lineFor(sheet);
  warp.frames.forEach((position, frame) => {
    if (position <= -1 || position >= sheet.frames) return;
    readFrame(sheet, position, line);
    writeScaled(line, sheet, Math.exp(warp.pitches[frame]), warped, frame * sheet.bins);
  });
  return warped;
}

/** The sheet at other moments: `frames` of them, `step` of its own frames apart. */
export function retimed(sheet: Sheet, first: number, step: number, frames: number): Float32Array {
  const pitches = new Float32Array(frames);
  return applyWarp(sheet, { frames: pitches.map((_, frame) => first + frame * step), pitches });
}
