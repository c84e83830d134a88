// What is left of a call that distance changes least: the pattern of its notes, without background, echo or colour.
import { prepare, type NoisyClip } from '../../analysis/common/clip.js';
import type { Band } from '../../analysis/common/grid.js';
import { clipMagnitudes } from '../../analysis/common/wiener.js';
import { addressOf } from '../../numerics/floats.js';
import { zeros, type Matrix } from '../../numerics/matrix.js';
import { kernels, withScratch } from '../../numerics/workspace.js';

/** Cells are pooled until a picture has no more than this, which bounds the time that sliding takes. */
const MOST = { frames: 700, bins: 48 };
/** The local means that are taken out span this many cells: about a short note, and a fifth of the band. */
const LOCAL = { frames: 13, bins: 9 };
/** A song is matched by its strongest stretch of this many frames, since songs drop and add notes at their ends. */
const PHRASE_FRAMES = 140;
/** Nothing under this share of the loudest cell counts, however clean the recording. */
const DEPTH = 1e-4;

interface Picture {
  readonly cells: Float32Array;
  readonly phrase: Float32Array;
}

/** Takes from each cell the mean of the `span` around it, along lines of `length` cells that lie `step` apart. */
function lessLocalMean(cells: Float32Array, step: number, length: number, span: number): Float32Array {
  return cells.map((value, at) => {
    const place = Math.floor(at / step) % length;
    const [first, last] = [Math.max(-(span >> 1), -place), Math.min(span >> 1, length - 1 - place)];
    let total = 0;
    for (let offset = first; offset <= last; offset++) total += cells[at + offset * step];
    return value - total / (last - first + 1);
  });
}

function pictureOf(clip: NoisyClip, band: Band, pooled: { frames: number; bins: number; width: number }): Picture {
  const { width } = pooled;
  const power = withScratch(() => {
    const cells = clipMagnitudes(prepare(clip, band), band, band);
    const sums = new Float32Array(Math.ceil(cells.length / band.bins / pooled.frames) * width);
    for (let at = 0; at < cells.length; at++)
      sums[Math.floor(at / band.bins / pooled.frames) * width + Math.floor((at % band.bins) / pooled.bins)] +=
        cells[at] ** 2;
    return sums;
  });
  const floors = new Float64Array(width).fill(DEPTH * power.reduce((a, b) => Math.max(a, b), 0) + Number.MIN_VALUE);
  for (let bin = 0; bin < band.bins; bin++)
    floors[Math.floor(bin / pooled.bins)] += pooled.frames * clip.noise[band.firstBin + bin];
  const frames = power.length / width;
  const level = power.map((value, at) => Math.log1p(Math.max(value / floors[at % width] - 1, 0) / 2));
  const cells = lessLocalMean(lessLocalMean(level, width, frames, LOCAL.frames), 1, width, LOCAL.bins);
  const length = width * Math.min(PHRASE_FRAMES, frames);
  let [energy, best, start] = [0, 0, 0];
  for (let at = 0; at < cells.length; at++) {
    energy += cells[at] ** 2 - (at >= length ? cells[at - length] ** 2 : 0);
    if (at + 1 >= length && (at + 1) % width === 0 && energy > best) [best, start] = [energy, at + 1 - length];
  }
  const scaled = cells.map((value) => value / Math.sqrt(best) || 0);
  return { cells: scaled, phrase: scaled.subarray(start, start + length) };
}

/** The correlation of every two calls' patterns where they fit best, for the pairs that are `wanted`. */
export function likenessOf(clips: readonly NoisyClip[], band: Band, wanted: (a: number, b: number) => boolean): Matrix {
  const longest = Math.max(...clips.map(({ samples }) => (4 * samples.length) / band.windowSamples));
  const bins = Math.ceil(band.bins / MOST.bins);
  const pooled = {
    frames: Math.max(2, Math.ceil(longest / MOST.frames)),
    bins,
    width: 4 * Math.ceil(band.bins / bins / 4),
  };
  const pictures = clips.map((clip) => pictureOf(clip, band, pooled));
  const slid = ({ phrase }: Picture, { cells }: Picture): number =>
    withScratch(() => {
      const [short, long] = phrase.length <= cells.length ? [phrase, cells] : [cells, phrase];
      const [few, many] = [short.length / pooled.width, long.length / pooled.width];
      return kernels.bestOverlap(pooled.width, few, many, few >> 1, addressOf(short), addressOf(long));
    });
  const alike = zeros(clips.length, clips.length);
  pictures.forEach((one, a) => {
    alike.data[a * (alike.columns + 1)] = 1;
    pictures.slice(0, a).forEach((other, b) => {
      if (wanted(a, b))
        alike.data[a * alike.columns + b] = alike.data[b * alike.columns + a] =
          (slid(one, other) + slid(other, one)) / 2;
    });
  });
  return alike;
}
