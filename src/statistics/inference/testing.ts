// Tests a hypothesis on the scores, or on several measurements at once, some of which may be missing for a call.
import { row, selectRows, zeros, type Matrix } from '../../numerics/matrix.js';
import type { Random } from '../../numerics/random.js';
import { arrangementsOf, blocksOf, partitionsOf, unitValues } from '../design/scheme.js';
import { SIGNIFICANCE } from '../format.js';
import { eachAlone, lifted, sizesOf, type Grouping } from './grouping.js';
import { isGroups, marginalShare, restrictedHypothesis, unitModel, type Hypothesis } from './linear.js';
import { precisions, separation } from './permanova.js';
import { permutationTests, type Outcome, type Statistic } from './permute.js';
import { knownIn } from '../sample.js';
import { polynomials, trendStatistic } from './trend.js';
import type { Degrees, Tested } from '../types.js';

export interface Result extends Omit<Outcome, 'value' | 'critical'> {
  readonly tested: Tested;
  /** How many times as large the effect would have to be for `p` to be just 0.05. */
  readonly needed: number;
}

export interface TestOptions {
  /** The most permutations to make. Default: 999, or 9,999 for few units. */
  readonly most?: number;
  /** Of the polynomial in a covariate that is not adjusted. Default: 1. */
  readonly degree?: number;
}

/** With `df`, the statistic is a share of the squares. Without, it is a robust F. */
interface Prepared {
  readonly statistic: Statistic;
  readonly df?: Degrees;
}

/** A response without the calls that lack it. `units` gives each of its units' numbers among all the units. */
interface Known {
  readonly values: Matrix;
  readonly hypothesis: Hypothesis;
  readonly units: Uint32Array;
}

function knownPart(values: Matrix, whole: Hypothesis): Known {
  const calls = values.columns === 1 ? knownIn(values.data) : undefined;
  if (!calls || calls.length === values.rows)
    return { values, hypothesis: whole, units: eachAlone(whole.scheme.units.count).index };
  const hypothesis = restrictedHypothesis(whole, calls);
  const units = new Uint32Array(hypothesis.scheme.units.count);
  calls.forEach((call, i) => (units[hypothesis.scheme.units.index[i]] = whole.scheme.units.index[call]));
  return { values: selectRows(values, calls), hypothesis, units };
}

/** A random order of all the units gives one of a few of them, if each steps on past the units that are absent. */
function amongAll(statistic: Statistic, units: Uint32Array, count: number): Statistic {
  if (units.length === count && units.every((unit, place) => unit === place)) return statistic;
  const places = new Int32Array(count).fill(-1);
  units.forEach((unit, place) => (places[unit] = place));
  const own = new Uint32Array(units.length);
  return (order) => {
    units.forEach((unit, place) => {
      do unit = order[unit];
      while (places[unit] < 0);
      own[place] = places[unit];
    });
    return statistic(own);
  };
}

const degreesFor = ({ scheme }: Hypothesis, terms: number): Degrees => [
  terms,
  scheme.units.count - (scheme.blocks?.count ?? 1) - terms,
];

/** Units that lack the response get no weight. */
function forGroups({ values, hypothesis, units }: Known, labels: Grouping): Prepared {
  const [means, own] = [unitValues(values, hypothesis.scheme), precisions(values, hypothesis.scheme)];
  const [all, weights] = [zeros(labels.index.length, values.columns), new Float64Array(labels.index.length)];
  units.forEach((unit, place) => {
    row(all, unit).set(row(means, place));
    weights[unit] = own[place];
  });
  const groups = new Set(Array.from(units, (unit) => labels.index[unit])).size;
  return { statistic: separation(all, weights, labels), df: degreesFor(hypothesis, groups - 1) };
}

function forOrders({ values, hypothesis }: Known, degree: number): Prepared {
  const { term, nuisance, scheme } = hypothesis;
  if (isGroups(term) || nuisance.columns > 0) {
    const model = unitModel(values, hypothesis);
    return { statistic: marginalShare(model), df: model.df };
  }
  const [basis, robust] = [polynomials(term, scheme, degree), scheme.units.name !== 'call'];
  const statistic = trendStatistic(unitValues(values, scheme), basis, robust);
  return { statistic, df: robust ? undefined : degreesFor(hypothesis, basis.length) };
}

/** No data could give a smaller p. Residuals can be arranged in more ways than groups, but those are not independent. */
export function smallestPOf({ term, scheme }: Hypothesis, permutations: number): number {
  // Where no block has more than two units, turning them all round gives the same line, sloping the other way.
  const isMirrored = sizesOf(blocksOf(scheme)).every((size) => size <= 2);
  const ways = isGroups(term) ? partitionsOf(scheme, term) : Math.max(arrangementsOf(scheme) / (isMirrored ? 2 : 1), 1);
  return Math.max(1 / ways, 1 / (permutations + 1));
}

/** Each response has a row for each call. One with a single column may hold NaN. All meet the same permutations. */
export function testAll(
  responses: readonly Matrix[],
  hypothesis: Hypothesis,
  random: Random,
  { most, degree = 1 }: TestOptions = {},
): Result[] {
  const { term, nuisance, scheme } = hypothesis;
  const { count } = scheme.units;
  const labels = isGroups(term) && nuisance.columns === 0 ? lifted(term, scheme.units) : undefined;
  const prepared = responses.map((values): Prepared => {
    const known = knownPart(values, hypothesis);
    if (labels) return forGroups(known, labels);
    const { statistic, df } = forOrders(known, degree);
    return { statistic: amongAll(statistic, known.units, count), df };
  });
  // A share times its degrees of freedom has the same mean by chance, however many units have the response.
  const scales = prepared.map(({ df }) => (df ? df[0] + df[1] : 1));
  const statistics = prepared.map(
    ({ statistic }, i): Statistic =>
      (order) =>
        scales[i] * statistic(order),
  );
  const outcomes = permutationTests(statistics, labels ?? eachAlone(count), blocksOf(scheme), random, most);
  const smallestP = smallestPOf(hypothesis, outcomes[0]?.permutations ?? 0);
  return outcomes.map(({ value, critical, ...outcome }, i) => {
    const { df } = prepared[i];
    const asF = (scaled: number): number =>
      df && Number.isFinite(scaled) ? (scaled * df[1]) / df[0] / Math.max(scales[i] - scaled, 0) : scaled;
    const [p, adjustedP] = [outcome.p, outcome.adjustedP].map((each) => Math.max(each, smallestP));
    const ratio = smallestP > SIGNIFICANCE ? Infinity : Math.sqrt(asF(critical) / asF(value));
    // A tie with the critical value does not pass it.
    const needed = p > SIGNIFICANCE ? Math.max(ratio, 1 + 1e-6) : ratio;
    return { ...outcome, p, adjustedP, tested: { f: asF(value), df }, needed };
  });
}
