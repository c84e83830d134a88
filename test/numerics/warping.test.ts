// The kernels of dynamic time warping, against plain loops over every state.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyWarp } from '../../src/analysis/registration/warp.js';
import { addressOf, paddedFloats, spareFloats } from '../../src/numerics/floats.js';
import { kernels, reserve, withScratch } from '../../src/numerics/workspace.js';
import { randomFloats } from '../support/floats.js';

const upTo = (max) => fc.integer({ min: 1, max });
const odd = (max) => fc.nat(max).map((reach) => 2 * reach + 1);
const [LAG_PRICE, PITCH_PRICE, STRAY_PRICE, GAIN, FIRST_BIN] = [0.9, 0.4, 0.1, 1.2, 3];

test('no route costs less than the one found', () => {
  const check = (frames, bins, lags, pitches, seed) => {
    const target = randomFloats(frames * bins, seed);
    const source = { cells: randomFloats(12 * bins, seed + 1), frames: 12, firstBin: FIRST_BIN, bins };
    const positions = new Float32Array(frames + lags + 8).map((_, row) => 0.7 * row - 2.2);
    const logRatios = new Float32Array(pitches).map((_, pitch) => 0.07 * pitch - 0.1);
    const stride = lags + 11;
    const route = withScratch(() => {
      const costs = spareFloats((frames + 3) * pitches * stride + 12)
        .fill(NaN)
        .subarray(12);
      const work = spareFloats(20 * (bins + 8)).fill(NaN);
      const arrays = [
        paddedFloats(target, (frames + 3) * bins),
        source.cells,
        positions,
        logRatios.map(Math.exp),
        work,
        costs,
      ];
      kernels.warpCosts(frames, lags, pitches, stride, FIRST_BIN, bins, 12, GAIN, ...arrays.map(addressOf));
      const [between, found] = [spareFloats((pitches + 2) * stride), reserve(Int32Array, frames)];
      const places = [costs, between, found].map(({ byteOffset }) => byteOffset);
      kernels.cheapestRoute(frames, lags, pitches, stride, LAG_PRICE, PITCH_PRICE, STRAY_PRICE, ...places);
      return Array.from(found, (state) => ({ lag: state % stride, pitch: Math.floor(state / stride) }));
    });

    const rows = Array.from(logRatios, (log) =>
      applyWarp(source, { frames: positions, pitches: positions.map(() => log) }),
    );
    const own = (t, { lag, pitch }) => {
      let total = STRAY_PRICE * (Math.abs(lag - (lags >> 1)) + Math.abs(pitch - (pitches >> 1)));
      for (let bin = 0; bin < bins; bin++)
        total += (target[t * bins + bin] - GAIN * rows[pitch][(t + lag) * bins + bin]) ** 2;
      return total;
    };
    const move = (from, to) => {
      const [lag, pitch] = [Math.abs(from.lag - to.lag), Math.abs(from.pitch - to.pitch)];
      return lag > 1 || pitch > 1 ? Infinity : LAG_PRICE * lag + PITCH_PRICE * pitch;
    };
    const states = Array.from({ length: lags * pitches }, (_, i) => ({ lag: i % lags, pitch: Math.floor(i / lags) }));
    let least = states.map(() => 0);
    for (let t = 0; t < frames; t++)
      least = states.map((to) => own(t, to) + Math.min(...states.map((from, i) => least[i] + move(from, to))));
    const cost = route.reduce((total, state, t) => total + own(t, state) + move(route[t - 1] ?? state, state), 0);
    expect(cost).toBeCloseTo(Math.min(...least), 3);
  };
  fc.assert(fc.property(upTo(21), upTo(11), odd(6), odd(2), fc.nat(), check));
});
