// How far each point of a route can be trusted, from 0 to 1.
import { dot } from '../../numerics/floats.js';
import { clamp, median, quantile, sum } from '../../numerics/summary.js';
import type { Candidate } from './candidates.js';
import { smoothStretches, type Route } from './route.js';
import { noiseAt, powerAt, type View } from './view.js';

/** Frames on each side that a point is judged with, for its purity and for hiss. */
const REACH = { purity: 6, hiss: 20 };
/** A harmonic's power lies within this many of the window's resolutions, and this share of its frequency. */
const LOBE = { resolutions: 1.2, share: 0.02 };
/** A stretch shorter than this many frames may be chance. */
const FEWEST_FRAMES = 4;
const UNDERTONE = { power: 0.08, frames: 16, step: 0.15 };
const STRAY = { mostFrames: 5, power: 0.05, kink: 0.04 };

/** 0 at one value, 1 at the other, and level beyond them. */
const ramp = (value: number, zero: number, one: number): number => clamp((value - zero) / (one - zero), 0, 1);

/** The amplitude within the band that is not background. */
export function amplitudeAt({ power, noise, bins, binHz, lowHz, highHz }: View, frame: number): number {
  let total = 0;
  for (let bin = Math.ceil(lowHz / binHz); bin < bins && bin * binHz <= highHz; bin++)
    total += Math.max(0, power[frame * bins + bin] - 3 * noise[bin]);
  return Math.sqrt(total);
}

/** The share of a frame's power that lies on the harmonics, beyond what chance would put there. */
function purityOf({ hz, loudestHz, view }: Candidate, frame: number): number {
  const { power, noise, bins, binHz, lowHz, highHz, windowSeconds } = view;
  const perBin = binHz / hz;
  const lobe = LOBE.resolutions / windowSeconds / hz;
  let on = 0;
  let all = 0;
  for (let bin = Math.ceil(lowHz / binHz); bin < bins && bin * binHz <= highHz; bin++) {
    const excess = power[frame * bins + bin] - 3 * noise[bin];
    if (excess <= 0) continue;
    const ratio = bin * perBin;
    const number = (ratio + 0.5) | 0;
    all += excess;
    if (number > 0 && Math.abs(ratio - number) < Math.min(0.25, lobe + LOBE.share * ratio)) on += excess;
  }
  const chance = 2 * Math.min(0.25, lobe + (LOBE.share * loudestHz) / hz);
  return all > 0 ? (on / all - chance) / (1 - chance) : 0;
}

/** The mean of the values within reach of each. */
function locally(values: readonly number[], reach: number): number[] {
  const totals = [0];
  values.forEach((value, i) => totals.push(totals[i] + value));
  return values.map((_, i) => {
    const from = Math.max(0, i - reach);
    const to = Math.min(values.length, i + reach + 1);
    return (totals[to] - totals[from]) / (to - from);
  });
}

/**
 * Through a short window, a narrow band of hiss or an echo passes for a tone. But its level flutters, and its pitch
 * jitters without going anywhere. A buzz does both too, and travels much further than it jitters.
 */
function hissIn(points: readonly Candidate[]): number[] {
  const at = (i: number): Candidate => points[clamp(i, 0, points.length - 1)];
  const around = (of: (i: number) => number): number[] =>
    locally(
      points.map((_, i) => of(i)),
      REACH.hiss,
    );
  const flutter = around((i) => {
    const beside = (Math.sqrt(at(i - 2).power) + Math.sqrt(at(i + 2).power)) / 2;
    return Math.abs(1 - (2 * beside) / (Math.sqrt(at(i).power) + beside));
  });
  // What is left of a point by the parabola that fits the two on each side.
  const jitter = around((i) =>
    Math.abs(at(i).logHz - (4 * (at(i - 1).logHz + at(i + 1).logHz) - at(i - 2).logHz - at(i + 2).logHz) / 6),
  );
  const [middle, square] = [around((i) => at(i).logHz), around((i) => at(i).logHz ** 2)];
  return points.map((_, i) => {
    const travel = Math.sqrt(Math.max(0, square[i] - middle[i] ** 2));
    return Math.min(
      ramp(flutter[i], 0.07, 0.12),
      ramp(jitter[i], 0.003, 0.006),
      ramp(travel / (jitter[i] + 1e-9), 6, 4),
    );
  });
}

/** A faint stretch that is already at its full strength where the marks begin, or still is where they end. */
function isOtherVoice(points: readonly Candidate[], edge: Candidate, loudest: number): boolean {
  const powers = points.map(({ power }) => power);
  return median(powers) < 0.15 * loudest && quantile(powers, 1) < 0.5 * loudest && edge.power > 0.5 * median(powers);
}

/** Whatever is heard faintly just after the call's last loud stretch, and does not carry on from it, lay under it. */
function withoutUndertones(stretches: [number, number][], powers: readonly number[], route: Route): [number, number][] {
  const loudest = quantile(powers, 1);
  const last = stretches.findLastIndex((stretch) => quantile(powers.slice(...stretch), 1) > UNDERTONE.power * loudest);
  return stretches.filter(([start], index) => {
    if (index <= last) return true;
    const end = stretches[index - 1][1];
    const step = (route[start]?.logHz ?? 0) - (route[stretches[last][1] - 1]?.logHz ?? 0);
    return start - end > UNDERTONE.frames || Math.abs(step) < UNDERTONE.step;
  });
}

/** How many of the first points lie before a kink, and are so faint that they are more likely the background. */
function strayPoints(points: readonly Candidate[], loudest: number): number {
  let stray = 0;
  for (let i = 0; i < STRAY.mostFrames && i + 2 < points.length && points[i].power < STRAY.power * loudest; i++)
    if (Math.abs(points[i].logHz - 2 * points[i + 1].logHz + points[i + 2].logHz) > STRAY.kink) stray = i + 1;
  return stray;
}

/** Two voices that pass through a simple ratio, such as 3 to 2, seem for a moment to be harmonics of a missing pitch. */
function mayBeTwoVoices({ hz, power, loudestHz, view }: Candidate, frame: number): boolean {
  if (loudestHz < 1.5 * hz || powerAt(view, frame, hz) > Math.max(0.001 * power, 4 * noiseAt(view, hz))) return false;
  let strong = 0;
  for (let at = 2 * hz; at < (view.bins - 1) * view.binHz; at += hz)
    strong += Number(powerAt(view, frame, at) > Math.max(0.02 * power, 2 * noiseAt(view, at)));
  return strong <= 2;
}

/** `views` are shortest first. */
export function trustIn(route: Route, views: readonly View[]): Float32Array {
  const trust = new Float32Array(route.length);
  const loudest = route.reduce((most, point) => Math.max(most, point?.power ?? 0), 0);
  const purities = route.map((point, frame) => (point ? purityOf(point, frame) : 0));
  const powers = route.map((point) => point?.power ?? 0);
  const doubts = route.map((point, frame) => Number(point !== undefined && mayBeTwoVoices(point, frame)));
  // Such a pitch is believed where the call is mostly like that, and holds little else.
  const [doubted, pure] = [doubts, purities].map((values) => dot(values, powers) / sum(powers));
  const believed = Math.min(ramp(doubted, 0.3, 0.7), ramp(pure, 0.5, 0.8));
  for (const [start, end] of withoutUndertones(smoothStretches(route), powers, route)) {
    if (end - start < FEWEST_FRAMES) continue;
    const points = route.slice(start, end) as Candidate[];
    if (start === 0 && isOtherVoice(points, points[0], loudest)) continue;
    if (end === route.length && isOtherVoice(points, points[points.length - 1], loudest)) continue;
    const purity = locally(purities.slice(start, end), REACH.purity);
    const hiss = hissIn(points);
    const doubt = locally(doubts.slice(start, end), REACH.hiss);
    points.forEach(({ power, loudestHz, view }, i) => {
      // A long window hears a call before it starts and after it ends.
      if (powerAt(views[0], start + i, loudestHz) < 0.1 * powerAt(view, start + i, loudestHz)) return;
      const clear = Math.min(ramp(power / loudest, 0, 0.002), ramp(power / noiseAt(view, loudestHz), 4, 12));
      trust[start + i] = Math.min(ramp(purity[i], 0.2, 0.8), 1 - hiss[i], clear);
      if (doubt[i] > 0.7) trust[start + i] = Math.min(trust[start + i], believed);
    });
    trust.fill(0, start, start + strayPoints(points, loudest));
    trust.fill(0, end - strayPoints(points.toReversed(), loudest), end);
  }
  return trust;
}
