// Traces a call's fundamental: its peaks, the fundamentals that explain them, the best route through those, and its trust.
import { inScratch } from '../../numerics/floats.js';
import { withScratch } from '../../numerics/workspace.js';
import { candidatesIn } from './candidates.js';
import { amplitudeAt, trustIn } from './confidence.js';
import { loudestOf, type Traced } from './company.js';
import { stretchesOf } from './contour.js';
import { settleOctaves } from './octave.js';
import { viewOf, type Frames, type Traceable } from './view.js';
import { retimed } from './retime.js';
import { bestRoute, type Route } from './route.js';

/** As shares of the analysis window, shortest first. */
const WINDOWS = [0.3, 0.6, 1.2];
const FRAMES_PER_WINDOW = 8;
/** A point is drawn with the first trust. The second is enough for a short way between two such points. */
const TRUST = { alone: 0.5, between: 0.15, mostFrames: 24 };
const FAINTEST_STAND_IN = 0.03;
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

/** What there is of the line, and elsewhere the loudest frequency. */
function standIn(hz: Float32Array, route: Route): Float32Array {
  const loudest = route.reduce((most, point) => Math.max(most, point?.power ?? 0), 0);
  return Float32Array.from(
    route,
    (point, frame) => hz[frame] || (point && point.power > FAINTEST_STAND_IN * loudest ? point.loudestHz : NaN),
  );
}

export function trace(call: Traceable): Traced {
  const { sampleRate, samples, padding } = call.clip;
  const windowSamples = (call.band.windowSamples * sampleRate) / call.band.sampleRate;
  const hopSamples = Math.max(1, Math.round(windowSamples / FRAMES_PER_WINDOW));
  const frames = Math.max(1, Math.floor((samples.length - padding[0] - padding[1]) / hopSamples));
  const span: Frames = { firstCentre: padding[0] + (hopSamples >> 1), hopSamples, frames };
  const stepSeconds = hopSamples / sampleRate;
  return withScratch((): Traced => {
    const staged = { ...call, clip: { ...call.clip, samples: inScratch(samples) } };
    const views = WINDOWS.map((share) =>
      viewOf(staged, span, 4 * Math.max(4, Math.round((share * windowSamples) / 4))),
    );
    const route = settleOctaves(bestRoute(candidatesIn(views, frames)), views[views.length - 1]);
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
    if (confidence < LEAST_CONFIDENCE) return { ...traced, hz: hz.map(() => NaN), standInHz: standIn(hz, route) };
    const drawn = route.flatMap((point, frame) => (point && hz[frame] > 0 ? point : []));
    return { ...traced, hz, loudest: loudestOf(drawn, stepSeconds) };
  });
}
