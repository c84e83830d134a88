import { expect } from 'vitest';
import { importCollection } from '../../src/collection/collect.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { detectCalls } from '../../src/detection/detect.js';
import { createRandom } from '../../src/numerics/random.js';
import { scratch } from '../support/files.js';
import { addSweep, noise, wav, writeFiles } from '../support/recordings.js';

export const context = { runner: inlineRunner };
export const RATE = 16_000;

export async function record(...sounds) {
  const files = sounds.map((sound, index) => [`${index}.wav`, sound.rate ? wav([sound.samples], sound) : wav([sound])]);
  return (await importCollection({ inputs: [writeFiles(scratch(), Object.fromEntries(files))] }, context)).recordings;
}
export function scene(seconds, starts, sweep = {}, rate = RATE) {
  return starts.reduce((samples, start) => addSweep(samples, rate, start, sweep), noise(seconds * rate, 0.003));
}
export const detect = async (sound, options = {}) => detectCalls(await record(sound), options, context);
export const mark = (startSeconds, endSeconds, label = 'x') => ({
  id: `m${startSeconds}`,
  recording: '0.wav',
  startSeconds,
  endSeconds,
  label,
  covariates: {},
});

export function expectSpans(calls, spans, tolerance = 0.006) {
  expect(calls, calls.map((call) => `${call.startSeconds}–${call.endSeconds}`).join(' ')).toHaveLength(spans.length);

  const errors = calls.flatMap((call, i) => [call.startSeconds - spans[i][0], call.endSeconds - spans[i][1]]);
  expect(Math.max(0, ...errors.map(Math.abs))).toBeLessThan(tolerance);
}
export const spansAt = (starts, seconds = 0.1) => starts.map((start) => [start, start + seconds]);

/** As heard in a wood: with `db` of the sound's energy in scattered reflections that die by 60 dB in 0.5 s. */
export function echoed(samples, db, seed = 1) {
  const random = createRandom(seed);
  const taps = Array.from({ length: 300 }, () => 0.004 + 0.4 * random.uniform()).map((delay) => [
    Math.round(delay * RATE),
    random.normal() * 10 ** (-6 * delay),
  ]);
  const scale = 10 ** (db / 20) / Math.hypot(...taps.map(([, gain]) => gain));
  const heard = samples.slice();
  for (const [delay, gain] of taps)
    for (let i = delay; i < heard.length; i++) heard[i] += scale * gain * samples[i - delay];
  return heard;
}

/** Each note is a start and the options of `addSweep`. */
export function sung(seconds, notes, echoDb, seed = 1) {
  const dry = notes.reduce(
    (samples, [start, sweep]) => addSweep(samples, RATE, start, sweep),
    new Float32Array(seconds * RATE),
  );
  const hiss = noise(dry.length, 0.002);
  return (echoDb === undefined ? dry : echoed(dry, echoDb, seed)).map((value, i) => value + hiss[i]);
}

export const series = (first, count, step, sweep = {}) =>
  Array.from({ length: count }, (_, i) => [first + i * step, sweep]);
export const spansOf = (notes) => notes.map(([start, { seconds = 0.1 }]) => [start, start + seconds]);
