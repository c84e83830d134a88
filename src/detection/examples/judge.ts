// Decides which matches of one template are wanted, from its examples and from the user's answers.
import { cholesky, choleskySolve } from '../../numerics/cholesky.js';
import { dot, pairwise } from '../../numerics/floats.js';
import { row, zeros } from '../../numerics/matrix.js';
import { mean, median } from '../../numerics/summary.js';
import { spread } from '../pieces.js';
import { byKind } from './kinds.js';
import type { Match } from './match.js';

export interface Evidence extends Pick<Match, 'likeness' | 'standingDb' | 'levelDb' | 'look' | 'isCut'> {
  /** Only compared with others'. */
  readonly recording?: unknown;
  readonly isExample?: boolean;
  /** Set on an example that the user did not give. */
  readonly isGuess?: boolean;
  /** The user's answer. */
  readonly wanted?: boolean;
}

/**
 * The threshold starts a standard deviation and `below` under the examples' likeness to each other, and under the
 * weakest's, but between `least` and `most`.
 */
const THRESHOLD = {
  below: 0.25,
  belowGuesses: 0.13,
  belowWeakest: 0.15,
  least: 0.36,
  most: 1.35,
  usualDeviation: 0.05,
  leastOfOne: 0.55,
  matchesOfOne: 5,
};
/**
 * It then moves, by about `doubt`, into a valley among the matches, and away from answers that it would contradict.
 * The emptiness above all the matches is no valley, so `keeping` rewards what stays above it.
 */
const VALLEY = { doubt: 0.1, blur: 0.04, step: 0.01, steps: 40, answerSlope: 0.05, keeping: 0.3 };
/** Matches this far below the first threshold are kept, for the answers may bring them in. */
const KEPT_BELOW = 0.35;
/**
 * What a match loses for standing lower than any wanted call, for being fainter by over `leewayDb`, and for not being
 * a cut.
 */
const COST = { perStandingDb: 0.01, perLevelDb: 0.015, leewayDb: 6, uncut: 0.3, fewestForLevel: 3 };
/** Each match is pulled towards the verdict on those that look like it, by kernel ridge regression on `most` of them. */
const PULL = {
  weight: 0.5,
  rounds: 5,
  most: 400,
  softness: 0.15,
  ridge: 0.1,
  answer: 2.5,
  width: 2,
  standingDb: 15,
  peers: 5,
};
/** A margin of this much gives a score of 0.73. */
const SCORE_MARGIN = 0.2;

/**
 * Being cut out as the examples are, at their length and level, is evidence by itself, so then the look may count for
 * less.
 */
const floorFor = (all: readonly Evidence[]): number =>
  all.some(({ isCut }) => isCut) ? THRESHOLD.least - COST.uncut : THRESHOLD.least;

function firstThreshold(likenesses: readonly number[], floor: number): number {
  const middle = mean(likenesses);
  const deviation =
    likenesses.length < 3
      ? THRESHOLD.usualDeviation
      : Math.sqrt(mean(likenesses.map((value) => (value - middle) ** 2)));
  const usual = median(likenesses) - deviation - THRESHOLD.below;
  return Math.max(floor, Math.min(THRESHOLD.most, usual, Math.min(...likenesses) - THRESHOLD.belowWeakest));
}

/** The likeness below which a match need not be looked at. */
export function leastLikeness(examples: readonly Evidence[]): number {
  const threshold =
    examples.length > 1 ? firstThreshold(usualLikenesses(examples), floorFor(examples)) : THRESHOLD.least;
  return Math.max(floorFor(examples) / 2, threshold - KEPT_BELOW);
}

/** A lone example says nothing of how calls vary, so the likeness of its best matches is taken. */
function usualLikenesses(all: readonly Evidence[]): number[] {
  const examples = all.filter(({ isExample }) => isExample).map(({ likeness }) => likeness);
  // Guesses were picked for being alike.
  const bias = all.some(({ isGuess }) => isGuess) ? THRESHOLD.belowGuesses : 0;
  if (examples.length > 1) return examples.map((likeness) => likeness - bias);
  const best = all
    .filter(({ isExample }) => !isExample)
    .map(({ likeness }) => likeness)
    .sort((a, b) => b - a);
  return [Math.max(THRESHOLD.leastOfOne, median([0, ...best.slice(0, THRESHOLD.matchesOfOne)]))];
}

function chooseThreshold(all: readonly Evidence[], fits: readonly number[]): number {
  const floor = floorFor(all);
  const first = firstThreshold(usualLikenesses(all), floor);
  const costOf = (threshold: number): number => {
    let [crowding, above, contradiction] = [0.5, 1, 0];
    all.forEach(({ wanted, isExample }, i) => {
      if (isExample) return;
      if (fits[i] > threshold) above++;
      crowding += Math.exp(-0.5 * ((fits[i] - threshold) / VALLEY.blur) ** 2);
      if (wanted !== undefined)
        contradiction += Math.log1p(Math.exp(((wanted ? 1 : -1) * (threshold - fits[i])) / VALLEY.answerSlope));
    });
    return (
      Math.log(crowding) -
      VALLEY.keeping * Math.log(above) +
      contradiction +
      0.5 * ((threshold - first) / VALLEY.doubt) ** 2
    );
  };
  const thresholds = Array.from(
    { length: 2 * VALLEY.steps + 1 },
    (_, i) => first + (i - VALLEY.steps) * VALLEY.step,
  ).filter((threshold) => threshold >= Math.max(floor, first - KEPT_BELOW + 2 * VALLEY.blur) - 1e-9);
  const costs = thresholds.map(costOf);
  return thresholds[costs.indexOf(Math.min(...costs))];
}

/** Every answer, and matches from all along the ranking. */
function chooseWitnesses(all: readonly Evidence[], margins: readonly number[]): number[] {
  const indices = [...all.keys()];
  const answered = spread(
    indices.filter((i) => all[i].wanted !== undefined),
    PULL.most,
  );
  const ranked = indices.filter((i) => all[i].wanted === undefined).sort((a, b) => margins[b] - margins[a]);
  const taken = ranked.filter((i) => margins[i] > 0);
  const rest = ranked.slice(taken.length, taken.length + Math.max(PULL.most / 2, 2 * taken.length));
  return [...answered, ...spread(taken, PULL.most / 2), ...spread(rest, PULL.most / 2)];
}

/**
 * Turns correlations into the kernel, whose width is a multiple of the distance from a wanted call to its nearest
 * peers.
 */
function kernelOf(all: readonly Evidence[], witnesses: readonly number[]): Float64Array[] {
  const rows = pairwise(
    'dotFloats',
    all.map(({ look }) => look),
    witnesses.map((i) => all[i].look),
  );
  const peers = rows.flatMap((own, i) =>
    all[i].isExample
      ? [
          ...own
            .toSorted()
            .reverse()
            .subarray(1, PULL.peers + 1),
        ]
      : [],
  );
  const width = PULL.width * Math.max(0.01, 1 - median([1, ...peers]));
  return rows.map((own, i) =>
    own.map((correlation, j) =>
      Math.exp(
        (Math.min(1, correlation) - 1) / width -
          0.5 * ((all[i].standingDb - all[witnesses[j]].standingDb) / PULL.standingDb) ** 2,
      ),
    ),
  );
}

/** A witness is judged by the others alone, from ridge regression's leave-one-out formula. */
function pulled(all: readonly Evidence[], margins: readonly number[]): readonly number[] {
  const witnesses = chooseWitnesses(all, margins);
  const [kernel, size] = [kernelOf(all, witnesses), witnesses.length];
  const [gram, identity] = [zeros(size, size), zeros(size, size)];
  witnesses.forEach((i, j) => {
    gram.data.set(kernel[i], j * size);
    gram.data[j * size + j] = 1 + PULL.ridge;
    identity.data[j * size + j] = 1;
  });
  const inverse = choleskySolve(cholesky(gram), identity);
  const current = [...margins];
  let weights = new Float64Array(size);
  for (let round = 0; round < PULL.rounds; round++) {
    const verdicts = witnesses.map((i) => {
      const { wanted, isExample } = all[i];
      return isExample && wanted !== false
        ? 1
        : wanted === undefined
          ? Math.tanh(current[i] / PULL.softness)
          : PULL.answer * (wanted ? 1 : -1);
    });
    weights = Float64Array.from(verdicts, (_, j) => dot(row(inverse, j), verdicts));
    witnesses.forEach(
      (i, j) => (current[i] = margins[i] + PULL.weight * (verdicts[j] - weights[j] / inverse.data[j * size + j])),
    );
  }
  const isWitness = new Set(witnesses);
  return current.map((margin, i) => (isWitness.has(i) ? margin : margin + PULL.weight * dot(kernel[i], weights)));
}

/**
 * A score from 0 to 1 for each match, over a half for those that seem wanted. One that was answered scores 0 or 1.
 * `areMixed` where the label's examples are already known to be of several kinds.
 */
export function judge(all: readonly Evidence[], areMixed: boolean = false): number[] {
  const lowest = (trait: 'standingDb' | 'levelDb'): number =>
    all.reduce((least, one) => (one.wanted ? Math.min(least, one[trait]) : least), Infinity);
  const [standing, level] = [
    lowest('standingDb'),
    all.filter(({ wanted }) => wanted).length >= COST.fewestForLevel ? lowest('levelDb') - COST.leewayDb : -Infinity,
  ];
  const costOf = ({ standingDb, levelDb, isCut }: Evidence): number =>
    COST.perStandingDb * Math.max(0, standing - standingDb) +
    COST.perLevelDb * Math.max(0, level - levelDb) +
    (isCut === false ? COST.uncut : 0);
  const fits = all.map((one) => one.likeness - costOf(one));
  const threshold = chooseThreshold(all, fits);
  const margins = fits.map((fit, i) => (all[i].isExample ? 1 : fit - threshold));
  const drawn = pulled(all, margins);
  return (areMixed ? drawn : byKind(all, drawn)).map((margin, i) =>
    all[i].wanted === undefined ? 1 / (1 + Math.exp(-margin / SCORE_MARGIN)) : Number(all[i].wanted),
  );
}
