// Cross-correlation of whole songs. Their magnitudes would mostly compare loudness and echo, so their contrast is used.
import { nextPowerOfTwo } from '../../audio/stft.js';
import { defineTask, type Range } from '../../core/tasks.js';
import { scratchFloats, spareFloats } from '../../numerics/floats.js';
import type { Matrix } from '../../numerics/matrix.js';
import { withScratch } from '../../numerics/workspace.js';
import { framesOf, type Picture } from '../common/picture.js';
import { LANES, Slider } from '../likeness/sliding.js';

/** Fills some rows of `into` up to the diagonal with √(2 − 2r), at whichever lag two songs match best. */
export const correlateSongsTask = defineTask(
  'analysis/correlate-songs',
  ({ songs, rows, into }: { songs: readonly Picture[]; rows: Range; into: Matrix }): void =>
    withScratch(() => {
      const own = songs.slice(rows.start, rows.end);
      const longest = (some: readonly Picture[]): number => Math.max(...some.map(framesOf));
      // No lag then wraps round onto the other end.
      const size = nextPowerOfTwo(Math.max(longest(own) + longest(songs.slice(0, rows.end)), 8));
      const slider = new Slider(size, songs[0].rows);
      const [weights, best] = [spareFloats(size).fill(1), scratchFloats(LANES)];
      const lanes = slider.lanesOf(own.map(({ cells }) => cells));
      for (let first = 0; first < rows.end - 1; first += LANES)
        withScratch(() => {
          const others = songs.slice(first, Math.min(first + LANES, rows.end));
          const four = slider.transform(others.map(({ cells }) => cells));
          for (let song = Math.max(rows.start, first + 1); song < rows.end; song++) {
            slider.best(four, [{ address: lanes[song - rows.start], weights }], best);
            for (let other = first; other < Math.min(first + LANES, song); other++)
              into.data[song * into.columns + other] = Math.sqrt(Math.max(0, 2 - 2 * best[other - first]));
          }
        });
    }),
);
