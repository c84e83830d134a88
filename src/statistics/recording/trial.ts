// Whether the calls that are compared were recorded alike, and which of them are to show what it would do if not.
import { createRandom, permutation } from '../../numerics/random.js';
import { mean, median } from '../../numerics/summary.js';
import type { Posed } from '../design/question.js';
import { blocksOf } from '../design/scheme.js';
import { effectsOn } from '../inference/effects.js';
import {
  asColumn,
  centred,
  countsWithin,
  eachAlone,
  meansBy,
  membersOf,
  renumbered,
  type Grouping,
} from '../inference/grouping.js';
import { isGroups, restrictedHypothesis, type Hypothesis } from '../inference/linear.js';
import { picked } from '../sample.js';
import type { Condition, MeasurementColumn } from '../types.js';

export interface Trial {
  /** Among the question's calls. The rest of the trial counts among these. */
  readonly calls: readonly number[];
  readonly hypothesis: Hypothesis & { readonly term: Grouping };
  /** The calls of the group with the least echo. */
  readonly cleanest: readonly number[];
  /** How far the other groups lie from that one at most, in dB. */
  readonly gaps: { readonly echo: number; readonly colour: number };
}

/** Every two calls of a trial are slid along each other, so there are few. Each group keeps five or more. */
const MOST = { calls: 40, groups: 8 };

/** A covariate's lower and upper half, within each block. */
function sidesOf({ term, scheme }: Hypothesis): Grouping {
  if (isGroups(term)) return term;
  const values = centred(meansBy(asColumn(term), scheme.units), blocksOf(scheme)).data;
  const middle = median(values);
  const isUpper = values.some((value) => value > middle)
    ? (value: number) => value > middle
    : (value: number) => value >= middle;
  return renumbered({ index: scheme.units.index.map((unit) => Number(isUpper(values[unit]))), count: 2 }, [
    ...term.keys(),
  ]);
}

const meansOf = (values: readonly number[], sides: Grouping): number[] =>
  membersOf(sides).map((calls) => mean(picked(values, calls).filter(Number.isFinite)));

/** Each is tested as a measurement would be. */
export function conditionsOf(
  { hypothesis, sample, variable }: Posed,
  columns: readonly MeasurementColumn[],
): Condition[] {
  const sides = sidesOf(hypothesis);
  const names = variable.kind === 'groups' ? variable.names : ['low', 'high'];
  return effectsOn(columns, hypothesis, createRandom(sample.seed, 12)).map(({ name, p }) => {
    const means = meansOf(columns.find((column) => column.name === name)?.values ?? [], sides);
    const order = [...means.keys()].filter((side) => Number.isFinite(means[side])).sort((a, b) => means[a] - means[b]);
    const [least, most] = [order[0], order[order.length - 1]];
    return {
      name: name as Condition['name'],
      least: names[least],
      most: names[most],
      gapDb: means[most] - means[least],
      p,
    };
  });
}

/** As many replicates as there is room for, and the same blocks in every group, before a second call of any. */
function chosenCalls({ hypothesis, sample }: Posed, sides: Grouping): number[] {
  const { units, blocks = eachAlone(sides.index.length) } = hypothesis.scheme;
  const random = createRandom(sample.seed, 13);
  const [blockRanks, replicates] = [permutation(blocks.count, random), countsWithin(sides, units)];
  const [turns, taken] = [new Uint32Array(sides.index.length), new Uint32Array(units.count)];
  for (const call of permutation(turns.length, random)) turns[call] = taken[units.index[call]]++;
  const members = membersOf(sides);
  const kept = [...members.keys()].sort((a, b) => replicates[b] - replicates[a]).slice(0, MOST.groups);
  return kept.flatMap((side) =>
    members[side]
      .sort((a, b) => turns[a] - turns[b] || blockRanks[blocks.index[a]] - blockRanks[blocks.index[b]])
      .slice(0, Math.floor(MOST.calls / kept.length)),
  );
}

export function trialFor(posed: Posed, columns: readonly MeasurementColumn[]): Trial {
  const sides = sidesOf(posed.hypothesis);
  const calls = chosenCalls(posed, sides);
  const hypothesis = { ...restrictedHypothesis(posed.hypothesis, calls), term: renumbered(sides, calls) };
  const present = [...new Set(picked([...sides.index], calls))].sort((a, b) => a - b);
  const [echo, colour] = ['echo', 'colour'].map((wanted) =>
    picked(meansOf(columns.find(({ name }) => name === wanted)?.values ?? [], sides), present).map(
      (value) => value || 0,
    ),
  );
  const cleanest = echo.indexOf(Math.min(...echo));
  const furthest = (means: number[]): number =>
    means.map((value) => value - means[cleanest]).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  return {
    calls,
    hypothesis,
    cleanest: membersOf(hypothesis.term)[cleanest],
    gaps: { echo: furthest(echo), colour: furthest(colour) },
  };
}
