// What a note is known by: a small spectrogram in decibels, stretched to one length, and that length.
import { blur, marginals, squared } from '../../audio/cells.js';
import { normalise, peak } from '../../audio/level.js';
import { addScaled, inScratch, scratchFloats, spareFloats } from '../../numerics/floats.js';
import { clamp } from '../../numerics/summary.js';
import { edgesOf, gatherBins, gatherFrames, type Picture } from '../common/picture.js';
import type { Spectrogram } from '../spectrograms/spectrogram.js';

/** More frames told no more types apart, and fewer blur a trill. */
const FRAMES = 16;
/** A row spans at least 4% of the middle frequency, since one note differs by about that much between birds. */
const ROWS = { fewest: 8, most: 64, narrowest: 0.04 };
/** In cells: enough that a trace on the edge between two counts in both. */
const BLUR = { frames: 0.6, rows: 0.4 };
/** The frames span this many standard deviations of time on each side, which holds an even note whole. */
const TIME_REACH = 2;
/** Cells count from 30 dB below the loudest, which is about as far down as a field recording is clear. */
const POWER_RANGE = 1000;
/** How far a change of one in log duration moves a note. Two unrelated spectrograms are 1.4 apart. */
const DURATION_WEIGHT = 0.5;
/** Power up to this share of a row's recent mean is taken for echo. It begins a window late, and dies as in a wood. */
const ECHO = { share: 0.26, lateFrames: 4, seconds: 0.04 };
/**
 * The microphone and the air colour each row, and the broad spectrum most. Finches' notes differ in that too, so only
 * a part of each goes: these shares of a row's mean, and of a blur over so many rows.
 */
const COLOUR = { ofRow: 0.4, ofBroad: 0.4, broadRows: 8 };

/** A note's power in rows that widen with the root of their frequency, which suits both stacks of harmonics and whistles. */
function inRows({ cells, firstBin, bins }: Spectrogram): Picture {
  const [low, high] = [Math.max(firstBin - 0.5, 0), firstBin + bins - 0.5].map(Math.sqrt);
  const rows = clamp(Math.floor((4 * (high - low)) / (high + low) / ROWS.narrowest), ROWS.fewest, ROWS.most);
  const edges = edgesOf(rows, (share) => (low + share * (high - low)) ** 2 - firstBin);
  return { cells: gatherBins(squared(inScratch(cells), spareFloats(cells.length)), bins, edges), rows };
}

function removeEcho({ cells, rows }: Picture, frameSeconds: number): void {
  const power = blur(cells, rows, 1, BLUR.rows, spareFloats(cells.length));
  const [recent, pace] = [new Float32Array(rows), Math.min(frameSeconds / ECHO.seconds, 1)];
  const late = ECHO.lateFrames * rows;
  for (let cell = late; cell < cells.length;)
    for (let row = 0; row < rows; row++, cell++) {
      recent[row] += pace * (power[cell - late] - recent[row]);
      cells[cell] *= Math.max(1 - (ECHO.share * recent[row]) / (power[cell] + 1e-30), 0) ** 2;
    }
}

/** By amplitude, not power, so that one loud moment does not decide where the note is. */
function timing({ cells, rows }: Picture): { centre: number; spread: number } {
  const amplitudes = scratchFloats(cells.length);
  addScaled(amplitudes, cells, 1, true);
  const power = marginals(amplitudes, rows).byFrame;
  const floor = power.reduce((most, value) => Math.max(most, value), 0) / POWER_RANGE;
  let [total, first, second] = [1e-30, 0, 0];
  power.forEach((value, frame) => {
    const weight = Math.sqrt(Math.max(value - floor, 0));
    total += weight;
    first += weight * frame;
    second += weight * frame * frame;
  });
  return { centre: first / total, spread: Math.sqrt(Math.max(second / total - (first / total) ** 2, 0) + 0.25) };
}

function removeColour(levels: Float32Array, rows: number): Float32Array {
  addScaled(levels, blur(levels, rows, 0, COLOUR.broadRows, spareFloats(levels.length)), -COLOUR.ofBroad);
  const totals = gatherFrames(levels, rows, [-0.5, FRAMES - 0.5]);
  for (let cell = 0; cell < levels.length; cell++) levels[cell] -= (COLOUR.ofRow / FRAMES) * totals[cell % rows];
  return levels;
}

/** From a note's magnitudes, without its background. The picture, of magnitudes in the same rows, is in scratch memory. */
export function sketchOf(note: Spectrogram, frameSeconds: number): { sketch: Float32Array; picture: Picture } {
  const power = inRows(note);
  const { rows } = power;
  const picture = { cells: scratchFloats(power.cells.length), rows };
  addScaled(picture.cells, power.cells, 1, true);
  removeEcho(power, frameSeconds);
  const { centre, spread } = timing(power);
  const edges = edgesOf(FRAMES, (share) => centre + TIME_REACH * spread * (2 * share - 1));
  const levels = blur(gatherFrames(power.cells, rows, edges), rows, BLUR.frames, BLUR.rows, spareFloats(FRAMES * rows));
  const scale = POWER_RANGE / (peak(levels) || 1);
  for (let cell = 0; cell < levels.length; cell++) levels[cell] = Math.log(1 + scale * levels[cell]);
  const sketch = new Float32Array(levels.length + 1);
  sketch.set(normalise(removeColour(levels, rows)));
  sketch[levels.length] = DURATION_WEIGHT * Math.log(spread);
  return { sketch, picture };
}
