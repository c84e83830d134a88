// How well one song's phrases are found in another, wherever they lie and however often they come.
import { marginals } from '../../audio/cells.js';
import { normalise } from '../../audio/level.js';
import { defineTask } from '../../core/tasks.js';
import { paddedFloats, scratchFloats, spareFloats } from '../../numerics/floats.js';
import { zeros, type Matrix } from '../../numerics/matrix.js';
import { mean } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import { framesOf, type Picture } from '../common/picture.js';
import { LANES, Slider, type Stretch } from './sliding.js';

/** About 0.4 s of a typical song: long enough to hold its rhythm, and short enough to bear a change of tempo. */
const PHRASE_FRAMES = 36;
/** Phrases may share a quarter of their frames, so that four fit in a short song. */
const LEAST_STEP = 27;
/** A phrase with less than this share of the strongest one's contrast is background. */
const WEAKEST_PHRASE = 0.2;
/** A stretch counts as having at least this share of the strongest one's contrast, or silence would match by chance. */
const QUIETEST = 0.1;
/** The size of transform that costs least for each lag, with phrases of that length. */
const BLOCK_FRAMES = 128;
const BLOCK_LAGS = BLOCK_FRAMES - PHRASE_FRAMES + 1;

/** The song in scratch memory, at least a phrase long, and the energy of the phrase that starts at each frame. */
function withEnergies(song: Picture): { cells: Float32Array; energies: Float64Array } {
  const cells = paddedFloats(song.cells, Math.max(framesOf(song), PHRASE_FRAMES) * song.rows);
  const { byFrame } = marginals(cells, song.rows);
  const energies = new Float64Array(byFrame.length - PHRASE_FRAMES + 1);
  for (let frame = 0, total = 0; frame < byFrame.length; frame++) {
    total += byFrame[frame] - (frame >= PHRASE_FRAMES ? byFrame[frame - PHRASE_FRAMES] : 0);
    if (frame >= PHRASE_FRAMES - 1) energies[frame - PHRASE_FRAMES + 1] = Math.max(total, 0);
  }
  return { cells, energies };
}

function highestOf(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > most) most = values[i];
  return most;
}

/** Up to four, strongest first, each with norm 1. */
function phrasesOf(song: Picture): Float32Array[] {
  const { cells, energies } = withEnergies(song);
  const least = WEAKEST_PHRASE * highestOf(energies);
  const phrases: Float32Array[] = [];
  do {
    const start = energies.indexOf(highestOf(energies));
    phrases.push(normalise(paddedFloats(cells.subarray(start * song.rows, (start + PHRASE_FRAMES) * song.rows))));
    energies.fill(0, Math.max(0, start - LEAST_STEP), start + LEAST_STEP);
  } while (phrases.length < LANES && highestOf(energies) > least);
  return phrases;
}

function backwards(phrase: Float32Array): Float32Array {
  const [turned, rows] = [spareFloats(phrase.length), phrase.length / PHRASE_FRAMES];
  for (let first = 0; first < phrase.length; first += rows)
    turned.set(phrase.subarray(first, first + rows), phrase.length - first - rows);
  return turned;
}

/** Each song in overlapping blocks, with weights that turn a sum of products into a correlation. */
function stretchesOf(songs: readonly Picture[], slider: Slider): Stretch[][] {
  const blocks = songs.map((song) => {
    const { cells, energies } = withEnergies(song);
    const least = QUIETEST * highestOf(energies) + 1e-30;
    const weights = spareFloats(energies.length);
    for (let lag = 0; lag < weights.length; lag++) weights[lag] = 1 / Math.sqrt(Math.max(energies[lag], least));
    return Array.from({ length: Math.ceil(weights.length / BLOCK_LAGS) }, (_, block) => {
      const first = block * BLOCK_LAGS;
      return {
        cells: cells.subarray(first * song.rows, (first + BLOCK_FRAMES) * song.rows),
        weights: weights.subarray(first, first + BLOCK_LAGS),
      };
    });
  });
  const lanes = slider.lanesOf(blocks.flat().map(({ cells }) => cells)).reverse();
  return blocks.map((own) => own.map(({ weights }) => ({ address: lanes.pop() as number, weights })));
}

export interface MatchRequest {
  readonly songs: readonly Picture[];
  readonly exemplars: readonly Picture[];
  /** Whether to play each phrase backwards, which shows how well a phrase of the same sort matches by chance. */
  readonly reversed: boolean;
}

/** For each song and each exemplar: the mean, over the exemplar's phrases, of their best correlation within the song. */
export const matchTask = defineTask('analysis/match-phrases', ({ songs, exemplars, reversed }: MatchRequest): Matrix =>
  withScratch(() => {
    const slider = new Slider(BLOCK_FRAMES, songs[0].rows);
    const [stretches, best] = [stretchesOf(songs, slider), scratchFloats(LANES)];
    const matches = zeros(songs.length, exemplars.length);
    exemplars.forEach((exemplar, column) =>
      withScratch(() => {
        const phrases = phrasesOf(exemplar);
        const [four, found] = [
          slider.transform(reversed ? phrases.map(backwards) : phrases),
          best.subarray(0, phrases.length),
        ];
        stretches.forEach((own, song) => {
          slider.best(four, own, best);
          matches.data[song * matches.columns + column] = mean(found);
        });
      }),
    );
    return matches;
  }),
);
