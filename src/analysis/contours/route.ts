// Chooses one candidate in each frame, or none, by the Viterbi algorithm.
import type { Candidate } from './candidates.js';

/** The candidate that was chosen in each frame, if any. */
export type Route = readonly (Candidate | undefined)[];

/** Prices, where the best candidate of the strongest frame earns 1. Steps are in log frequency per frame. */
const PRICE = { step: 1.5, squaredBend: 25, onset: 2.5 };
/** What an empty frame earns with no pitch. A stronger frame earns less, and the strongest nothing. */
const SILENCE = 1 / 3;

export function bestRoute(frames: readonly (readonly Candidate[])[]): Route {
  const strongest = frames.reduce((most, [first]) => Math.max(most, first?.score ?? 0), 0);
  // State 0 is silence, and state i is candidate i − 1.
  const width = 1 + frames.reduce((most, { length }) => Math.max(most, length), 0);
  const from = new Uint8Array(frames.length * width);
  let [earned, slopes, nextEarned, nextSlopes] = [0, 1, 2, 3].map(() => new Float64Array(width));
  let leader = 0;
  for (let frame = 0; frame < frames.length; frame++) {
    const [before, here] = [frames[frame - 1] ?? [], frames[frame]];
    // A faint frame counts for less than a loud one, but not in proportion.
    const scale = 1 / Math.sqrt(strongest * (here[0]?.score ?? 1));
    const quiet = earned[leader] - PRICE.onset > earned[0] ? leader : 0;
    const stopped = earned[quiet] - (quiet > 0 ? PRICE.onset : 0);
    from[frame * width] = quiet;
    nextEarned[0] = stopped + SILENCE * (here.length > 0 ? 1 - scale * here[0].score : 1);
    leader = 0;
    for (let i = 0; i < here.length; i++) {
      let [most, source, slope] = [stopped - (frame > 0 ? PRICE.onset : PRICE.onset / 2), quiet, 0];
      for (let j = 0; j < before.length; j++) {
        const step = here[i].logHz - before[j].logHz;
        const bend = step - slopes[j + 1];
        const total = earned[j + 1] - PRICE.step * Math.abs(step) - PRICE.squaredBend * bend * bend;
        if (total <= most) continue;
        most = total;
        source = j + 1;
        slope = step;
      }
      from[frame * width + i + 1] = source;
      nextSlopes[i + 1] = 0.7 * slope;
      nextEarned[i + 1] = most + scale * here[i].score;
      if (nextEarned[i + 1] > nextEarned[leader]) leader = i + 1;
    }
    [earned, nextEarned, slopes, nextSlopes] = [nextEarned, earned, nextSlopes, slopes];
  }
  const route = new Array<Candidate | undefined>(frames.length);
  let state = earned[leader] - PRICE.onset / 2 > earned[0] ? leader : 0;
  for (let frame = frames.length - 1; frame >= 0; state = from[frame-- * width + state])
    route[frame] = state > 0 ? frames[frame][state - 1] : undefined;
  return route;
}

/** A step that differs this much from both its neighbours, in log frequency, is a jump and no sweep. */
const JUMP = 0.14;

/** The first frame of each stretch without a gap or a jump, and one past its last. */
export function smoothStretches(route: Route): [start: number, end: number][] {
  const stepTo = (frame: number): number => (route[frame]?.logHz ?? NaN) - (route[frame - 1]?.logHz ?? NaN);
  const stretches: [number, number][] = [];
  for (let frame = 0; frame < route.length; frame++) {
    if (!route[frame]) continue;
    const step = stepTo(frame);
    const surprise = Math.min(
      Math.abs(step),
      Math.abs(step - (stepTo(frame - 1) || 0)),
      Math.abs(step - (stepTo(frame + 1) || 0)),
    );
    if (surprise < JUMP) stretches[stretches.length - 1][1]++;
    else stretches.push([frame, frame + 1]);
  }
  return stretches;
}
