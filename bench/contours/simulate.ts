// Calls whose fundamental is known, in recorded backgrounds.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { timeOf, type Contour } from '../../src/analysis/contours/contour.js';
import type { Traceable } from '../../src/analysis/contours/view.js';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { nextPowerOfTwo, wholePower } from '../../src/audio/stft.js';
import type { Random } from '../../src/numerics/random.js';
import { sum } from '../../src/numerics/summary.js';

export const RATE = 32_000;
export const MARGIN_SECONDS = 0.3;

/** The fundamental, as a multiple of the call's pitch, at a position from 0 to 1 and a time in seconds. */
export const SHAPES: Readonly<Record<string, (position: number, seconds: number) => number>> = {
  flat: (position) => 1 - 0.04 * position,
  rise: (position) => 0.75 + 0.6 * position,
  fall: (position) => 0.7 + 0.8 * (1 - position) ** 3,
  arch: (position) => 0.75 + 0.5 * Math.sin(Math.PI * position),
  warble: (_, seconds) => 1 + 0.2 * Math.sin(2 * Math.PI * 25 * seconds),
  buzz: (_, seconds) => 1 + 0.08 * Math.sin(2 * Math.PI * 80 * seconds),
};

/** Each harmonic's level in dB, and the range of pitches. */
export const TIMBRES = {
  whistle: { levels: [0], pitchHz: [2500, 6500] },
  harmonic: { levels: [0, -6, -12, -18], pitchHz: [1200, 3000] },
  'second loudest': { levels: [-12, 0, -9, -16], pitchHz: [1200, 3000] },
  'weak first': { levels: [-20, 0, -20], pitchHz: [1500, 3500] },
  'missing first': { levels: [-Infinity, 0, -4, -8, -12], pitchHz: [700, 1800] },
} as const;

export interface Simulated {
  readonly samples: Float32Array;
  readonly hzAt: (seconds: number) => number;
}

/** Its level is about 20 dB down at 2% of the way from either end. */
export function simulate(
  levels: readonly number[],
  hzAt: Simulated['hzAt'],
  seconds: number,
  random: Random,
): Simulated {
  const samples = new Float32Array(Math.round(seconds * RATE));
  const phases = levels.map(() => 2 * Math.PI * random.uniform());
  for (let i = 0, phase = 0; i < samples.length; i++) {
    const hz = hzAt(i / RATE);
    const envelope =
      Math.sin((Math.PI / 2) * Math.min(1, (10 * Math.min(i, samples.length - i)) / samples.length)) ** 2;
    phase += (2 * Math.PI * hz) / RATE;
    for (let number = 1; number <= levels.length && number * hz < 0.48 * RATE; number++)
      samples[i] += 0.05 * envelope * 10 ** (levels[number - 1] / 20) * Math.sin(number * phase + phases[number - 1]);
  }
  return { samples, hzAt };
}

export function randomCall(timbre: keyof typeof TIMBRES, shape: string, random: Random): Simulated {
  const { levels, pitchHz } = TIMBRES[timbre];
  const pitch = pitchHz[0] + (pitchHz[1] - pitchHz[0]) * random.uniform();
  const seconds = 0.05 + 0.2 * random.uniform();
  return simulate(levels, (time) => pitch * SHAPES[shape](time / seconds, time), seconds, random);
}

/** The mean power from 0.5 to 10 kHz. */
function bandPower(samples: Float32Array): number {
  const size = nextPowerOfTwo(samples.length);
  const [firstBin, bins] = [500, 9500].map((hz) => Math.round((hz * size) / RATE));
  return sum(wholePower(samples, size, { firstBin, bins })) / size / samples.length;
}

/** Writes each call in a random stretch of the background, and gives their table. */
export function writeInBackground(
  calls: readonly Simulated[],
  { background, snrDb, folder }: { background: Float32Array; snrDb: number; folder: string },
  random: Random,
): string {
  const margin = MARGIN_SECONDS * RATE;
  const rows = calls.map(({ samples: call }, index) => {
    const start = random.below(background.length - call.length - 2 * margin);
    const stretch = background.subarray(start, start + call.length + 2 * margin);
    const gain = Math.sqrt(bandPower(call) / bandPower(stretch)) * 10 ** (-snrDb / 20);
    const samples = stretch.map((sample, i) => gain * sample + (call[i - margin] ?? 0));
    writeFileSync(join(folder, `${index}.wav`), encodeWav({ sampleRate: RATE, samples }));
    return `${index}.wav,${MARGIN_SECONDS},${(margin + call.length) / RATE}`;
  });
  const table = join(folder, 'calls.csv');
  writeFileSync(table, ['file,start_s,end_s', ...rows].join('\n'));
  return table;
}

/** The shares of the drawn points that are within 3% of the truth, and of the call's points that are so drawn. */
export function judge(contour: Contour, { samples, hzAt }: Simulated): { right: number; covered: number } {
  let [drawn, right, audible, covered] = [0, 0, 0, 0];
  contour.hz.forEach((hz, point) => {
    const seconds = timeOf(contour, point) - MARGIN_SECONDS;
    const isRight = Math.abs(hz / hzAt(seconds) - 1) <= 0.03;
    const isAudible = Math.abs((seconds * RATE) / samples.length - 0.5) <= 0.48;
    drawn += Number(hz > 0);
    right += Number(isRight);
    audible += Number(isAudible);
    covered += Number(isAudible && isRight);
  });
  return { right: right / Math.max(drawn, 1), covered: covered / audible };
}

/** A call at `MARGIN_SECONDS` into a recording of white noise, cut out for a window of 8 ms and a band of 0.5–12 kHz. */
export function inWhiteNoise(call: Float32Array, deviation: number, random: Random): Traceable {
  const window = 256;
  const samples = new Float32Array(call.length + 2 * window).map(
    (_, i) => (call[i - window] ?? 0) + deviation * random.normal(),
  );
  return {
    clip: { sampleRate: RATE, samples, padding: [window, window] },
    startSeconds: MARGIN_SECONDS - window / RATE,
    noise: new Float32Array(window / 2 + 1).fill((3 / 8) * window * deviation ** 2),
    band: { sampleRate: RATE, windowSamples: window, fftSize: window, firstBin: 4, bins: 93 },
  };
}
