import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inWhiteNoise, judge, MARGIN_SECONDS, RATE, SHAPES, simulate, TIMBRES } from '../../bench/contours/simulate.js';
import { settledAmong } from '../../src/analysis/contours/company.js';
import { hasLine, stretchesOf, timeOf, withCorrection } from '../../src/analysis/contours/contour.js';
import { measureContour } from '../../src/analysis/contours/measure.js';
import { trace } from '../../src/analysis/contours/trace.js';
import { createRandom } from '../../src/numerics/random.js';

const made = (levels, hzAt, seconds = 0.15) => simulate(levels, hzAt, seconds, createRandom(1));
/** At the usual level, a whistle stands 11 dB above this. */
const traced = (samples, noise = 0.01) => trace(inWhiteNoise(samples, noise, createRandom(2)));
const mixed = (...calls) => calls[0].samples.map((_, i) => calls.reduce((total, call) => total + call.samples[i], 0));

test.each(Object.keys(TIMBRES))('every shape of a call is followed closely in noise: %s', (timbre) => {
  const { levels, pitchHz } = TIMBRES[timbre];
  for (const [name, shape] of Object.entries(SHAPES)) {
    const call = made(levels, (time) => 0.5 * (pitchHz[0] + pitchHz[1]) * shape(time / 0.15, time));
    const contour = traced(call.samples);
    const { right, covered } = judge(contour, call);
    expect(right, name).toBeGreaterThanOrEqual(0.95);
    expect(covered, name).toBeGreaterThan(0.9);
    expect(contour.confidence, name).toBeGreaterThan(0.8);
  }
});

test('a sweep of an octave and a half in 15 ms is followed', () => {
  const call = made([0], (time) => 9000 - 400_000 * time, 0.015);
  const { right, covered } = judge(traced(call.samples), call);
  expect(right).toBeGreaterThan(0.9);
  expect(covered).toBeGreaterThan(0.75);
});

test('a silence within a call is left out', () => {
  const { samples } = made([0, -10], () => 3000);
  const contour = traced(samples.fill(0, 0.05 * RATE, 0.1 * RATE));
  const [[, end], [start], ...others] = stretchesOf(contour.hz);
  expect(others).toEqual([]);
  expect(Math.abs(timeOf(contour, end) - MARGIN_SECONDS - 0.05)).toBeLessThan(0.003);
  expect(Math.abs(timeOf(contour, start) - MARGIN_SECONDS - 0.1)).toBeLessThan(0.003);
});

test('hiss, two equal voices and the background alone give low confidence and no line', () => {
  const random = createRandom(3);
  const hiss = (width) =>
    mixed(
      ...Array.from({ length: 80 }, () => {
        const hz = 5000 + width * (random.uniform() - 0.5);
        return simulate([-18], () => hz, 0.15, random);
      }),
    );
  const duet = mixed(
    made([0], (time) => 3000 + 4000 * time),
    made([0], (time) => 5600 - 3000 * time),
  );
  for (const [name, samples] of Object.entries({
    wide: hiss(5000),
    narrow: hiss(1000),
    duet,
    none: new Float32Array(4800),
  })) {
    const contour = traced(samples, 0.003);
    expect(contour.confidence, name).toBeLessThan(0.25);
    expect(measureContour(contour), name).toBeUndefined();
  }
});

test('loudness plays no part, and no clip is too short or too odd', () => {
  const { samples } = made([-6, 0], (time) => 2000 + 5000 * time);
  const [loud, faint] = [1, 2 ** -10].map((gain) =>
    traced(
      samples.map((sample) => gain * sample),
      gain * 0.01,
    ),
  );
  expect(stretchesOf(faint.hz)).toEqual(stretchesOf(loud.hz));
  expect(measureContour(faint).contour_mean_hz).toBeCloseTo(measureContour(loud).contour_mean_hz, 1);
  fc.assert(
    fc.property(
      fc.float32Array({ min: -1, max: 1, noNaN: true, minLength: 16, maxLength: 600, size: 'max' }),
      (odd) => {
        const { hz, confidence } = traced(odd, 0);
        expect(confidence >= 0 && confidence <= 1).toBe(true);
        expect(hz.every((value) => Number.isNaN(value) || (value > 0 && value < RATE / 2))).toBe(true);
      },
    ),
    { numRuns: 60 },
  );
});

test('clearer calls settle the octave of a faint one, but not its values, and an unlike call has no say', () => {
  const levels = [-24, 0, -24];
  const clear = (hz) => traced(made(levels, () => hz).samples, 0.001);
  const faint = traced(made(levels, () => 2550).samples, 0.03);
  const meanOf = (contour) => measureContour(contour).contour_mean_hz;
  expect(meanOf(faint) / 5100).toBeCloseTo(1, 2);
  expect(meanOf(settledAmong(faint, [clear(2500), clear(2500)])) / 2550).toBeCloseTo(1, 2);
  expect(meanOf(settledAmong(faint, [clear(2000), clear(2000)]))).toBe(meanOf(faint));
  const whistle = traced(made([0], () => 5000).samples, 0.001);
  expect(meanOf(settledAmong(whistle, [clear(2500), clear(2500)]))).toBe(meanOf(whistle));
});

const lineOf = (hz) => ({
  startSeconds: 2,
  stepSeconds: 0.001,
  hz: Float32Array.from(hz),
  filledHz: Float32Array.from(hz),
  confidence: 1,
});

test('the measurements are those of the formula', () => {
  const warble = Array.from({ length: 201 }, (_, ms) => 4000 + 500 * Math.sin(2 * Math.PI * 0.025 * ms));
  expect(measureContour(lineOf([NaN, ...warble, NaN]))).toEqual({
    contour_start_hz: 4000,
    contour_end_hz: 4000,
    contour_min_hz: 3500,
    contour_max_hz: 4500,
    contour_mean_hz: expect.closeTo(4000, 2),
    inflections: 10,
    modulation_rate_hz: expect.closeTo(25, 6),
  });
  // Neither a tremor of 1% nor a jump across a gap is a turn.
  const rises = lineOf([3000, 3100, 3070, 3300, NaN, 2000, 2500]);
  expect(measureContour(rises)).toMatchObject({ inflections: 0, modulation_rate_hz: 0 });
});

test('a correction counts for the time that it spans, on any spacing of points', () => {
  const own = lineOf([1000, 1000, NaN, NaN, 1000, 1000, 1000, 1000]);
  const drawn = { startSeconds: 2.0019, stepSeconds: 0.002, hz: [2000, 3000, 0] };
  const { hz, corrected } = withCorrection(own, drawn);
  expect([...hz].map(Math.round)).toEqual([1000, 2000, 2050, 2550, 3000, NaN, NaN, 1000]);
  expect(corrected).toBe(true);
  expect(withCorrection(own, { ...drawn, startSeconds: 5 })).toBe(own);
  expect(hasLine(withCorrection(own, { startSeconds: 2, stepSeconds: 0.001, hz: Array(8).fill(0) }))).toBe(false);
});
