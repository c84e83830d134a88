// How much difference the way of recording would make alone, beside how much there is. The cleanest group's calls are
// given the others' echo and colour, and compared with themselves.
import type { NoisyClip } from '../../analysis/common/clip.js';
import type { Band } from '../../analysis/common/grid.js';
import { MEASUREMENT_NAMES } from '../../analysis/measurements/names.js';
import { measure } from '../../analysis/measurements/measure.js';
import { principalCoordinates } from '../../analysis/similarity/coordinates.js';
import { defineTask } from '../../core/tasks.js';
import { row, type Matrix } from '../../numerics/matrix.js';
import { createRandom } from '../../numerics/random.js';
import { mean, median } from '../../numerics/summary.js';
import { mixed, type Mixture } from '../backgrounds/mix.js';
import { squaresOf } from '../inference/algebra.js';
import { centred, meansBy } from '../inference/grouping.js';
import { adjustedFor } from '../inference/linear.js';
import { testAll } from '../inference/testing.js';
import { picked, spreadOf, thinned } from '../sample.js';
import type { Floor } from '../types.js';
import { soundingOf, type Sounding } from './conditions.js';
import { fromFurther, type Route } from './further.js';
import { likenessOf } from './pattern.js';
import type { Trial } from './trial.js';

interface Request {
  readonly trial: Trial;
  /** One for each of the trial's calls. */
  readonly mixtures: readonly Mixture[];
  readonly band: Band;
  readonly seed: number;
}

/**
 * Each is tried in turn until the copies have come as far as the other groups. Two microphones never share one path,
 * so there is always some echo, and the last steps are those of a bird far off in dense forest.
 */
const ECHO_STEPS_DB = [-10, -5, 0, 5];
const TILT_STEPS_DB = [0, 3, 6, 12];
const MOST_COPIES = 12;

function copiesFor(
  { trial, band }: Request,
  own: readonly NoisyClip[],
  copy: (route: Route) => NoisyClip[],
): Route & { copies: NoisyClip[] } {
  const before = own.map((clip) => soundingOf(clip, band));
  const attempt = (route: Route): Route & Sounding & { copies: NoisyClip[] } => {
    const copies = copy(route);
    const after = copies.map((clip) => soundingOf(clip, band));
    const change = (which: keyof Sounding): number =>
      spreadOf(after.map((each, i) => each[which] - before[i][which])).mean;
    return { ...route, copies, echo: change('echo'), colour: change('colour') };
  };
  const [{ gaps }, direction] = [trial, Math.sign(trial.gaps.colour)];
  let found = attempt({ echoDb: ECHO_STEPS_DB[0], tiltDbPerOctave: 0 });
  for (const echoDb of ECHO_STEPS_DB.slice(1))
    if (found.echo < gaps.echo) found = attempt({ echoDb, tiltDbPerOctave: 0 });
  for (const tilt of TILT_STEPS_DB.slice(1))
    if (direction * found.colour < Math.abs(gaps.colour))
      found = attempt({ echoDb: found.echoDb, tiltDbPerOctave: direction * tilt });
  return found;
}

/**
 * Noise and echo make a call less like every other, its own group's too, and that is no difference. So each call's
 * correlations are divided by their mean. That has a limit, or a call that is like nothing would outweigh the rest.
 */
function evened(
  alike: Matrix,
  items: readonly number[],
  isPair: (a: number, b: number) => boolean,
): (a: number, b: number) => number {
  const means = new Map(items.map((a) => [a, mean(items.filter((b) => isPair(a, b)).map((b) => row(alike, a)[b]))]));
  const [usual, least] = [mean([...means.values()]), median([...means.values()]) / 2];
  const strength = (item: number): number => Math.max(means.get(item) ?? 0, least);
  return (a, b) => (row(alike, a)[b] * usual) / (strength(a) * strength(b)) || 0;
}

/** The variance among the groups' mean patterns, less what chance adds on average, and at most. */
function observedIn(
  alike: Matrix,
  { calls, hypothesis }: Trial,
  seed: number,
): Pick<Floor, 'observed' | 'least' | 'p'> {
  const items = [...calls.keys()];
  const likeness = evened(alike, items, (a, b) => a !== b);
  // Any likeness of a call to itself will do, so long as it lets the calls be points.
  const own = Math.max(...items.map((a) => Math.max(...items.map((b) => likeness(a, b)))));
  const data = Float64Array.from(
    items.flatMap((a) => items.map((b) => (a === b ? 0 : Math.sqrt(2 * (own - likeness(a, b)))))),
  );
  const { points } = principalCoordinates({ rows: items.length, columns: items.length, data });
  const { term, nuisance, scheme } = hypothesis;
  if (points.columns === 0 || term.count < 2) return { observed: 0, least: 0, p: 1 };
  const [{ p, tested, needed }] = testAll([points], hypothesis, createRandom(seed, 14));
  const variance =
    squaresOf(centred(meansBy(centred(adjustedFor(nuisance, points), scheme.blocks), term))) / (term.count - 1);
  const left = (chance: number): number => Math.max(variance * (1 - chance), 0) || 0;
  return { observed: left(1 / tested.f), least: left(needed ** 2), p };
}

/** The same between calls and their copies. No call is set against its own copy, which shares its every accident. */
function madeBy(alike: Matrix, originals: readonly number[], copies: readonly number[]): number {
  const source = new Map([...originals, ...copies].map((item, i) => [item, i % originals.length]));
  const isPair = (a: number, b: number): boolean => source.get(a) !== source.get(b);
  const likeness = evened(alike, [...source.keys()], isPair);
  const between = (first: readonly number[], second: readonly number[]): number =>
    mean(first.flatMap((a) => second.filter((b) => isPair(a, b)).map((b) => likeness(a, b))));
  return Math.max((between(originals, originals) + between(copies, copies)) / 2 - between(originals, copies), 0) || 0;
}

/** The most that the mean of each measurement may have moved. */
function shiftsOf(originals: readonly NoisyClip[], copies: readonly NoisyClip[][], band: Band): Floor['measurements'] {
  const [before, ...afters] = [originals, ...copies].map((clips) =>
    clips.map((clip) => measure(clip, band, clip.noise)),
  );
  return Object.fromEntries(
    MEASUREMENT_NAMES.map((name) => {
      const shifts = afters.map((after) =>
        spreadOf(after.map((each, i) => (each?.[name] ?? NaN) - (before[i]?.[name] ?? NaN))),
      );
      return [
        name,
        Math.max(...shifts.map(({ mean: shift, sd }) => Math.abs(shift) + (2 * sd) / Math.sqrt(before.length))),
      ];
    }).filter(([, shift]) => Number.isFinite(shift)),
  );
}

export const floorTask = defineTask('statistics/floor', (request: Request): Floor => {
  const { trial, mixtures, band, seed } = request;
  const clips = mixtures.map((mixture) => mixed(mixture, band, seed));
  const chosen = thinned(trial.cleanest, MOST_COPIES);
  const originals = picked(clips, chosen);
  const makers = picked(mixtures, chosen).map((mixture) => fromFurther(mixture, band, seed));
  const copy = (route: Route): NoisyClip[] => makers.map((make) => mixed(make(route), band, seed));
  const { copies, echoDb, tiltDbPerOctave } = copiesFor(request, originals, copy);
  // A slight change of route can move a measurement far, so those are held against the worst routes.
  const tilted = [-1, 1].map((sign) =>
    copy({ echoDb: Math.max(...ECHO_STEPS_DB), tiltDbPerOctave: sign * Math.max(...TILT_STEPS_DB) }),
  );
  const isCopy = (item: number): boolean => item >= clips.length;
  const alike = likenessOf([...clips, ...copies], band, (a, b) => !isCopy(a) || isCopy(b) || chosen.includes(b));
  return {
    ...observedIn(alike, trial, seed),
    fromRecording: madeBy(
      alike,
      chosen,
      copies.map((_, i) => clips.length + i),
    ),
    calls: clips.length,
    echoDb,
    tiltDbPerOctave,
    measurements: shiftsOf(originals, tilted, band),
  };
});
