// The kernels for spectrograms against their formulas, at sizes that do not fill a vector.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyWarp } from '../../src/analysis/registration/warp.js';
import { pooled } from '../../src/analysis/spectrograms/spectrogram.js';
import { addWeightedFrames, blur, cellsCovered, marginals, onBand, raised, transposed } from '../../src/audio/cells.js';
import { differenceThumbnail, thumbnailOf } from '../../src/export/figures/thumbnail.js';
import { clamp, sum } from '../../src/numerics/summary.js';
import { expectClose, fenced, randomFloats } from '../support/floats.js';

const count = (length, valueAt) => Array.from({ length }, (_, i) => valueAt(i));
const table = (rows, columns, valueAt) => count(rows, (i) => count(columns, (j) => valueAt(i, j))).flat();
const size = fc.integer({ min: 1, max: 37 });
const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);

/** Checks random sheets in scratch memory. `at` gives a cell, or 0 outside, and `spare` is as large as the sheet. */
function forSheets(extra, check) {
  fc.assert(
    fc.property(size, size, fc.nat(), fc.tuple(...extra), (frames, bins, seed, more) => {
      const values = randomFloats(frames * bins, seed).map(Math.abs);
      const at = (frame, bin) => (bin >= 0 && bin < bins && values[frame * bins + bin]) || 0;
      fenced([values, values], seed % 4, ([cells, spare]) => check({ cells, spare, frames, bins, at, seed }, ...more));
    }),
    { numRuns: 60 },
  );
}

test('a blur is a Gaussian average, with the edges repeated', () => {
  forSheets([between(0, 3), between(0, 3)], ({ cells, spare, frames, bins, at }, overFrames, overBins) => {
    const average = (deviation, middle, length, valueAt) => {
      const reach = Math.ceil(2.4 * deviation);
      const taps = count(2 * reach + 1, (i) => (i === reach ? 1 : Math.exp(-0.5 * ((i - reach) / deviation) ** 2)));
      return sum(taps.map((tap, i) => tap * valueAt(clamp(middle + i - reach, 0, length - 1)))) / sum(taps);
    };
    const wanted = table(frames, bins, (frame, bin) =>
      average(overFrames, frame, frames, (t) => average(overBins, bin, bins, (b) => at(t, b))),
    );
    expectClose(blur(cells, bins, overFrames, overBins, spare), wanted);
  });
});

test('marginals, entropy and powers follow their formulas', () => {
  forSheets([fc.oneof(between(-2, 2), fc.constant(-1))], ({ cells, spare, frames, bins, at }, power) => {
    const { byFrame, byBin } = marginals(cells, bins);
    expectClose(
      byFrame,
      count(frames, (frame) => sum(count(bins, (bin) => at(frame, bin) ** 2))),
    );
    expectClose(
      byBin,
      count(bins, (bin) => sum(count(frames, (frame) => at(frame, bin) ** 2))),
    );
    const shares = Array.from(cells, (value) => value ** 2 / sum(byBin));
    expectClose([cellsCovered(cells)], [Math.exp(-sum(shares.map((share) => share * Math.log(share))))]);
    expectClose(
      raised(cells, cells, power, spare),
      cells.map((value) => value ** (1 + power)),
    );
  });
});

test('cells are transposed, pooled, weighted and moved between bands', () => {
  forSheets([fc.integer({ min: 1, max: 5 }), fc.nat(5)], ({ cells, spare, frames, bins, at, seed }, factor, below) => {
    expect([...transposed(cells, bins)]).toEqual(table(bins, frames, (bin, frame) => at(frame, bin)));
    expectClose(
      pooled({ cells, frames, bins, firstBin: 0 }, factor).cells,
      table(Math.ceil(frames / factor), bins, (row, bin) =>
        Math.hypot(...count(factor, (i) => at(row * factor + i, bin))),
      ),
    );
    const weights = randomFloats(frames, seed);
    addWeightedFrames(spare, cells, weights);
    expectClose(
      spare,
      table(frames, bins, (frame, bin) => (1 + weights[frame]) * at(frame, bin)),
    );
    const [narrow, wide] = [
      { firstBin: 7, bins },
      { firstBin: 7 - below, bins: bins + below + factor - 1 },
    ];
    const widened = onBand(cells, narrow, wide);
    expect([...widened]).toEqual(table(frames, wide.bins, (frame, bin) => at(frame, bin - below)));
    expect([...onBand(widened, wide, narrow)]).toEqual([...cells]);
  });
});

test('a warp interpolates in time and frequency, with silence outside the sheet', () => {
  forSheets([fc.nat(20)], ({ cells, frames, bins, at, seed }, firstBin) => {
    const warp = {
      frames: randomFloats(9, seed).map((value) => (frames * (1 + value)) / 2),
      pitches: randomFloats(9, seed + 1).map((value) => 0.2 * value),
    };
    const lerp = (place, valueAt) => {
      const below = Math.floor(place);
      return (below + 1 - place) * valueAt(below) + (place - below) * valueAt(below + 1);
    };
    const wanted = table(9, bins, (row, bin) => {
      const place = (firstBin + bin) * Math.exp(warp.pitches[row]) - firstBin;
      return lerp(warp.frames[row], (frame) => lerp(place, (b) => at(frame, b)));
    });
    expectClose(applyWarp({ cells, frames, bins, firstBin }, warp), wanted);
  });
});

test('a picture has time across and frequency upwards, on a scale of 50 dB', () => {
  forSheets([], ({ cells, frames, bins, at }) => {
    const { levels } = thumbnailOf(cells, { frames, bins }, { width: frames, height: bins });
    const loudest = Math.max(...cells);
    const wanted = table(bins, frames, (y, x) => Math.max(0, 1 + 0.4 * Math.log10(at(x, bins - 1 - y) / loudest)));
    levels.forEach((level, i) => expect(Math.abs(level - 255 * wanted[i])).toBeLessThan(0.51));
  });
});

test('a smaller picture keeps the strongest cell of either sign, and a larger one interpolates', () => {
  const levelsOf = (cells, width) => [
    ...differenceThumbnail(Float32Array.from(cells), { frames: cells.length, bins: 1 }, { width, height: 1 }).levels,
  ];
  expect(levelsOf([0.5, -1, 0, 0, 0.1, 0.6], 2)).toEqual([0, 204]);
  expect(levelsOf([-1, 1], 4)).toEqual([0, 64, 191, 255]);
});

test('a blur keeps a constant, and spreads one cell as a Gaussian', () => {
  for (const value of blur(new Float32Array(35).fill(2), 7, 3, 1.5)) expect(value).toBeCloseTo(2, 5);
  const impulse = new Float32Array(21 * 19);
  impulse[10 * 19 + 9] = 1;
  expect(blur(impulse, 19, 2, 1)[12 * 19 + 10]).toBeCloseTo(Math.exp(-1) / (4 * Math.PI), 3);
});
