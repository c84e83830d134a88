// Traces a call's fundamental: its peaks, the fundamentals that explain them, the best route through those, and its trust.
import { inScratch } from '../../numerics/floats.js';
import { median } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import { isLong } from '../common/clip.js';
import { candidatesIn } from './candidates.js';
import { loudestOf, type Traced } from './company.js';
import { amplitudeAt, trustIn } from './confidence.js';
import { stretchesOf } from './contour.js';
import { settleOctaves } from './octave.js';
import { retimed } from './retime.js';
import { bestRoute, type Route } from './route.js';
import { viewOf, type Frames, type Traceable } from './view.js';

/** As shares of the analysis window, shortest first. */
const WINDOWS = [0.3, 0.6, 1.2];
/** A song has a thousand points even with half as many, and takes half the time. */
const FRAMES_PER_WINDOW = { note: 8, song: 4 };
/** A point is drawn with the first trust. The second is enough for a short way between two such points. */
const TRUST = { alone: 0.5, between: 0.15, mostFrames: 24 };
/** A gap is filled if it is this long and this loud, unless its sound is so far above the line that it must be harmonics. */
const FILLING = { fewestFrames: 8, power: 0.03, aboveLine: 2.5 };
/** A doubtful call is tried again if its window holds so many periods. The new line is taken only if it is clearly good. */
const RETRY = { below: 0.5, periods: 45, taken: 0.8 };
/** With less confidence, what is left of a line is more likely chance than the call. */
const LEAST_CONFIDENCE = 0.25;

function trustedPart(hz: Float32Array, trust: Float32Array): Float32Array {
  const kept = hz.map((value, frame) => (trust[frame] >= TRUST.alone ? value : NaN));
  stretchesOf(kept).forEach(([next], index, stretches) => {
    const last = stretches[index - 1]?.[1] ?? -Infinity;
    if (next - last <= TRUST.mostFrames && trust.subarray(last, next).every((each) => each >= TRUST.between))
      kept.set(hz.subarray(last, next), last);
  });
  for (const [start, end] of stretchesOf(kept)) if (end - start < 3) kept.fill(NaN, start, end);
  return kept;
}

/** The line, with the loudest frequency wherever much of the call has none and that is at most `mostHz`. */
function filledIn(hz: Float32Array, route: Route, mostHz: number): Float32Array {
  const loudest = route.reduce((most, point) => Math.max(most, point?.power ?? 0), 0);
  const doubtful = route.map((point, frame) =>
    point && !(hz[frame] > 0) && point.power > FILLING.power * loudest ? point.loudestHz : NaN,
  );
  const filled = hz.slice();
  for (const [start, end] of stretchesOf(doubtful)) {
    const part = doubtful.slice(start, end);
    if (part.length >= Math.min(FILLING.fewestFrames, hz.length / 3) && median(part) <= mostHz) filled.set(part, start);
  }
  return filled;
}

function traceThrough(call: Traceable, windowSeconds: number): Traced {
  const { sampleRate, samples, padding } = call.clip;
  const windowSamples = windowSeconds * sampleRate;
  const perWindow = FRAMES_PER_WINDOW[isLong(call.clip, call.band) ? 'song' : 'note'];
  const hopSamples = Math.max(1, Math.round(windowSamples / perWindow));
  const frames = Math.max(1, Math.floor((samples.length - padding[0] - padding[1]) / hopSamples));
  const span: Frames = { firstCentre: padding[0] + (hopSamples >> 1), hopSamples, frames };
  const stepSeconds = hopSamples / sampleRate;
  return withScratch((): Traced => {
    const staged = { ...call, clip: { ...call.clip, samples: inScratch(samples) } };
    const views = WINDOWS.map((share) =>
      viewOf(staged, span, 4 * Math.max(4, Math.round((share * windowSamples) / 4))),
    );
    const route = settleOctaves(bestRoute(candidatesIn(views, frames)), views.slice(1));
    const trust = trustIn(route, views);
    const hz = trustedPart(retimed(route, stepSeconds), trust);
    let [explained, all] = [0, 0];
    for (let frame = 0; frame < frames; frame++) {
      const amplitude = amplitudeAt(views[0], frame);
      if (hz[frame] > 0) explained += amplitude * trust[frame];
      all += amplitude;
    }
    const confidence = all > 0 ? explained / all : 0;
    const traced = { startSeconds: call.startSeconds + span.firstCentre / sampleRate, stepSeconds, confidence };
    if (confidence < LEAST_CONFIDENCE)
      return { ...traced, hz: hz.map(() => NaN), filledHz: filledIn(hz, route, Infinity) };
    const drawn = route.flatMap((point, frame) => (point && hz[frame] > 0 ? point : []));
    const highestHz = drawn.reduce((most, point) => Math.max(most, point.hz), 0);
    return {
      ...traced,
      hz,
      filledHz: filledIn(hz, route, FILLING.aboveLine * highestHz),
      loudest: loudestOf(drawn, stepSeconds),
    };
  });
}

/** The analysis window suits the collection, but may be too long for one call's buzz. */
export function trace(call: Traceable): Traced {
  const windowSeconds = call.band.windowSamples / call.band.sampleRate;
  const first = traceThrough(call, windowSeconds);
  if (first.confidence >= RETRY.below) return first;
  const periods = windowSeconds * median(first.filledHz.filter((hz) => hz > 0));
  const second = periods > RETRY.periods ? traceThrough(call, windowSeconds / 2) : first;
  return second.confidence >= RETRY.taken ? second : first;
}
