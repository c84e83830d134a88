// Which frequencies to listen in.
import type { Recording } from '../collection/collection.js';
import { InputError } from '../core/errors.js';
import { median, quantile, sum } from '../numerics/summary.js';
import { whiten } from './noise.js';
import { readSpectra, type Resolution } from './spectra.js';
import type { Band, Stretch } from './types.js';

const AUDIBLE: Band = { lowHz: 500, highHz: 12_000 };
/** Nobody records birds at this rate. */
export const ULTRASONIC_RATE_HZ = 200_000;
const ULTRASONIC_LOW_HZ = 15_000;
/** Bats are listened for from this rate up. */
const LEAST_BAT_RATE_HZ = 90_000;
/** A low voice is a clear tone in this band. Wind and traffic are as loud there, but hold no tone that comes and goes. */
const LOW: Band = { lowHz: 100, highHz: 1000 };
/**
 * A cell counts from `aboveFloor`. It is a tone if it is `aboveSides` times the cells `from` … `to` bins away, on both
 * sides.
 */
const TONE = { aboveFloor: 30, aboveSides: 20, from: 3, to: 6 };
/** The band around a low voice, as multiples of its pitch. */
const AROUND_LOW = { below: 0.4, above: 1.8 };
const FINE: Resolution = { windowSeconds: 0.04, hopSeconds: 0.04 };
/** Voices are compared by the power that they exceed for this share of the time. */
const LOUDEST_SHARE = 0.03;

/**
 * Gusts are followed up the spectrum in steps, as far as `mostHz`, if a bird above them is `birdAbove` times as strong
 * there.
 */
const WIND = { stepHz: 200, mostHz: 2500, birdAbove: 4 };

/** `lowHz` is where a bird of the usual kind emerges from the wind. */
export type Voice =
  | { readonly kind: 'usual'; readonly lowHz: number; readonly pitchHz: number }
  | { readonly kind: 'ultrasonic' }
  | { readonly kind: 'low'; readonly pitchHz: number };

/** Completes a band from the recordings' sample rates, and from the voice that was heard in them. */
export function chooseBand(recordings: readonly Recording[], { lowHz, highHz }: Partial<Band>, voice?: Voice): Band {
  const rate = median(recordings.map(({ info }) => info.sampleRate));
  const isUltrasonic =
    highHz === undefined &&
    (rate >= ULTRASONIC_RATE_HZ || voice?.kind === 'ultrasonic' || (lowHz ?? 0) > 0.75 * AUDIBLE.highHz);
  const around = (factor: number): number | undefined =>
    voice?.kind === 'low' ? 10 * Math.round((factor * voice.pitchHz) / 10) : undefined;
  const high = highHz ?? around(AROUND_LOW.above) ?? (isUltrasonic ? Math.round(0.48 * rate) : AUDIBLE.highHz);
  const low =
    lowHz ??
    around(AROUND_LOW.below) ??
    (isUltrasonic
      ? ULTRASONIC_LOW_HZ
      : voice?.kind === 'usual' && highHz === undefined
        ? voice.lowHz
        : Math.min(AUDIBLE.lowHz, high / 4));
  if (!(low >= 0 && low < high))
    throw new InputError(`The band from ${low} Hz to ${high} Hz is empty. Its low edge must be below its high one.`);
  return {
    lowHz: low,
    highHz: Math.min(
      high,
      recordings.reduce((most, { info }) => Math.max(most, info.sampleRate / 2), low + 1),
    ),
  };
}

function isTone(power: Float32Array, floor: Float32Array, first: number, bin: number): boolean {
  const side = (step: number): number => {
    let total = 0;
    for (let away = TONE.from; away <= TONE.to; away++) {
      const other = Math.max(0, bin + step * away);
      total += power[first + other] * floor[other];
    }
    return total / (TONE.to - TONE.from + 1);
  };
  return power[first + bin] * floor[bin] > TONE.aboveSides * Math.max(side(-1), side(1));
}

/**
 * `gusts` is the sound above the floor in each step of frequency, from the one below the usual band. Wind falls all
 * the way.
 */
function aboveWind(gusts: Float64Array): number {
  const hzAt = (step: number): number => AUDIBLE.lowHz + (step - 1) * WIND.stepHz;
  let valley = 0;
  while (hzAt(valley) < WIND.mostHz && gusts[valley + 1] < gusts[valley]) valley++;
  return valley > 1 && Math.max(...gusts.subarray(valley)) > WIND.birdAbove * gusts[valley]
    ? hzAt(valley)
    : AUDIBLE.lowHz;
}

/** The kind of the loudest voice in a stretch, if anything stands out at all. */
export async function listenForVoice(stretch: Stretch): Promise<Voice | undefined> {
  const { sampleRate } = stretch.recording.info;
  const highHz = sampleRate >= LEAST_BAT_RATE_HZ ? 0.48 * sampleRate : AUDIBLE.highHz;
  const spectra = await readSpectra(stretch, { lowHz: 0, highHz }, FINE);
  const { power, frames, bins, firstHz, binHz } = spectra;
  if (frames === 0) return undefined;
  const { floorAt } = whiten(spectra);
  const [low, usual, ultrasonic] = [0, 1, 2].map(() => new Float32Array(frames));
  const gusts = new Float64Array(Math.ceil((AUDIBLE.highHz - AUDIBLE.lowHz) / WIND.stepHz));
  let [tones, moment, usualMoment] = [0, 0, 0];
  for (let frame = 0, at = 0; frame < frames; frame++) {
    let floor: Float32Array | undefined;
    for (let bin = 0; bin < bins; bin++, at++) {
      if (power[at] < TONE.aboveFloor) continue;
      floor ??= floorAt(frame);
      const [hz, sound] = [firstHz + bin * binHz, power[at] * floor[bin]];
      const step = Math.floor((hz - AUDIBLE.lowHz) / WIND.stepHz) + 1;
      if (step >= 0 && step < gusts.length) gusts[step] += sound;
      if (hz > LOW.highHz && hz <= ULTRASONIC_LOW_HZ) usualMoment += sound * hz;
      if (hz > LOW.highHz) (hz > ULTRASONIC_LOW_HZ ? ultrasonic : usual)[frame] += sound;
      else if (hz >= LOW.lowHz && isTone(power, floor, frame * bins, bin)) {
        low[frame] += sound;
        [tones, moment] = [tones + sound, moment + sound * hz];
      }
    }
  }
  const loudness = [usual, low, ultrasonic].map((curve) => quantile(curve, 1 - LOUDEST_SHARE));
  const loudest = Math.max(...loudness);
  const voices: Voice[] = [
    { kind: 'usual', lowHz: aboveWind(gusts), pitchHz: usualMoment / sum(usual) },
    { kind: 'low', pitchHz: moment / tones },
    { kind: 'ultrasonic' },
  ];
  return loudest > 0 ? voices[loudness.indexOf(loudest)] : undefined;
}

/** The kind that more than half of the voices share. */
export function commonVoice(voices: readonly Voice[]): Voice {
  const pitches = voices.flatMap((voice) => (voice.kind === 'low' ? voice.pitchHz : []));
  if (2 * pitches.length > voices.length) return { kind: 'low', pitchHz: median(pitches) };
  if (2 * voices.filter(({ kind }) => kind === 'ultrasonic').length > voices.length) return { kind: 'ultrasonic' };
  const usual = voices.filter((voice) => voice.kind === 'usual').sort((a, b) => a.lowHz - b.lowHz);
  return usual[(usual.length - 1) >> 1] ?? { kind: 'usual', lowHz: AUDIBLE.lowHz, pitchHz: NaN };
}
