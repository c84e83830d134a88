// How well groups can be told apart: linear discriminant analysis, tested on what it was not fitted to.
import { multiply, transpose } from '../../numerics/dense.js';
import { dot } from '../../numerics/floats.js';
import { row, selectRows, type Matrix } from '../../numerics/matrix.js';
import { permutation, type Random } from '../../numerics/random.js';
import { clamp, mean, sum } from '../../numerics/summary.js';
import { blocksOf, restrictedScheme, type Scheme } from '../design/scheme.js';
import type { Level } from '../design/structure.js';
import { thinned } from '../sample.js';
import type { Classification, Interval, Permuted } from '../types.js';
import { gramOf, rowsScaled, solve } from './algebra.js';
import { studentLimit } from './distributions.js';
import {
  centred,
  countsWithin,
  crossed,
  lifted,
  meansBy,
  membersOf,
  restricted,
  sizesOf,
  type Grouping,
} from './grouping.js';
import { permutationTests } from './permute.js';

const FOLDS = 10;
const LEAST_SHRINKAGE = 0.01;
/** Each permutation repeats the whole cross-validation, so there are few, and they use this many calls at most. */
const PERMUTED = { times: 99, calls: 400 };

/** The scatter within groups, shrunk in place towards a sphere by the rule of Chen, Wiesel, Eldar and Hero (2010). */
function shrunk(scatter: Matrix, df: number): Matrix {
  const { columns: size, data } = scatter;
  let trace = 0;
  for (let at = 0; at < data.length; at += size + 1) trace += data[at];
  const squares = dot(data, data);
  const rule = ((1 - 2 / size) * squares + trace ** 2) / ((df + 1 - 2 / size) * Math.abs(squares - trace ** 2 / size));
  // With no scatter to speak of, what is left is rounding, and the nearest mean decides.
  const shrinkage = df > 0 && trace > 1e-9 ? clamp(rule || 1, LEAST_SHRINKAGE, 1) : 1;
  for (let at = 0; at < data.length; at++) data[at] *= 1 - shrinkage;
  for (let at = 0; at < data.length; at += size + 1) data[at] += shrinkage * (trace > 1e-9 ? trace / size : 1);
  return scatter;
}

/** The group of each row of `tested`, with every group equally likely beforehand. `total` is the scores' Gram matrix. */
function predict(scores: Matrix, total: Matrix, groups: Grouping, trained: number[], tested: number[]): number[] {
  const [labels, held] = [restricted(groups, trained), selectRows(scores, tested)];
  const original = membersOf(labels).map(([first]) => groups.index[trained[first]]);
  const means = meansBy(selectRows(scores, trained), labels);
  const scatter = gramOf(rowsScaled(means, Float64Array.from(sizesOf(labels), Math.sqrt)));
  const aside = gramOf(held).data;
  for (let at = 0; at < aside.length; at++) scatter.data[at] = total.data[at] - aside[at] - scatter.data[at];
  const directions = solve(shrunk(scatter, trained.length - labels.count), transpose(means));
  const byGroup = transpose(directions);
  const offsets = original.map((_, group) => dot(row(means, group), row(byGroup, group)) / 2);
  const fits = multiply(held, directions);
  return tested.map((_, call) => {
    const fit = row(fits, call);
    return original[
      offsets.reduce((best, offset, group) => (fit[group] - offset > fit[best] - offsets[best] ? group : best), 0)
    ];
  });
}

/** Deals whole sets out in turn, group by group, so that every fold leaves some of each group to learn from. */
function foldsFor(sets: Grouping, groups: Grouping, random: Random): Grouping {
  const members = membersOf(sets);
  const order = [...permutation(sets.count, random)].sort(
    (a, b) => groups.index[members[a][0]] - groups.index[members[b][0]],
  );
  const count = Math.min(FOLDS, sets.count);
  const index = new Uint32Array(sets.index.length);
  order.forEach((set, turn) => members[set].forEach((call) => (index[call] = turn % count)));
  return { index, count };
}

/** Gives the function that assigns every call, with whole `sets` held out. */
function crossValidator(original: Matrix, sets: Grouping, random: Random): (groups: Grouping) => Uint32Array {
  const scores = centred(original);
  const total = gramOf(scores);
  return (groups) => {
    const [folds, index] = [foldsFor(sets, groups, random), new Uint32Array(scores.rows)];
    membersOf(folds).forEach((tested, fold) => {
      const trained = [...index.keys()].filter((call) => folds.index[call] !== fold);
      predict(scores, total, groups, trained, tested).forEach((group, i) => (index[tested[i]] = group));
    });
    return index;
  };
}

function balancedAccuracyOf(groups: Grouping, predicted: Uint32Array): number {
  return mean(membersOf(groups).map((calls, group) => mean(calls.map((call) => Number(predicted[call] === group)))));
}

/** Wilson's interval, for as many independent calls as the spread between the held-out sets is worth. */
function accuracyInterval(right: readonly number[], sets: Grouping): Interval {
  const share = mean(right);
  const squares = sum(membersOf(sets).map((calls) => sum(calls.map((call) => right[call] - share)) ** 2));
  const variance = (squares * sets.count) / (sets.count - 1) / right.length ** 2;
  const worth = clamp((share * (1 - share)) / variance || 0, sets.count, right.length);
  const pull = studentLimit(sets.count - 1) ** 2 / worth;
  const reach = Math.sqrt(pull * (share * (1 - share) + pull / 4));
  return {
    low: Math.max((share + pull / 2 - reach) / (1 + pull), 0),
    high: Math.min((share + pull / 2 + reach) / (1 + pull), 1),
  };
}

/** The permuted discriminant analysis of Mundry and Sommer (2007): whole replicates swap groups. */
function permuted(
  scores: Matrix,
  groups: Grouping,
  sets: Grouping,
  scheme: Scheme,
  random: Random,
): Permuted | undefined {
  const calls = thinned(membersOf(groups).flat(), PERMUTED.calls);
  const [few, held] = [restrictedScheme(scheme, calls), restricted(sets, calls)];
  const labels = lifted(restricted(groups, calls), few.units);
  if (held.count < 2) return undefined;
  const assign = crossValidator(selectRows(scores, calls), held, random);
  const statistic = (order: Uint32Array): number => {
    const dealt = { index: few.units.index.map((unit) => order[unit]), count: labels.count };
    return balancedAccuracyOf(dealt, assign(dealt));
  };
  const [{ p, permutations, exact }] = permutationTests([statistic], labels, blocksOf(few), random, PERMUTED.times);
  return { p, permutations, exact };
}

/** A group with only one set of `level` is left out, since it cannot be both learnt and tested. */
export function classify(
  allScores: Matrix,
  { term: allGroups, scheme }: { readonly term: Grouping; readonly scheme: Scheme },
  names: readonly string[],
  level: Level,
  random: Random,
): Classification | undefined {
  const counts = countsWithin(allGroups, level);
  const kept = membersOf(allGroups).flatMap((calls, group) => (counts[group] > 1 ? calls : []));
  const groups = restricted(allGroups, kept);
  if (groups.count < 2) return undefined;
  const [scores, sets] = [selectRows(allScores, kept), restricted(level, kept)];
  const predicted = crossValidator(scores, sets, random)(groups);
  const confusion = membersOf(crossed(groups, { index: predicted, count: groups.count }))
    .map((calls) => ({ actual: groups.index[calls[0]], predicted: predicted[calls[0]], calls: calls.length }))
    .sort((a, b) => a.actual - b.actual || a.predicted - b.predicted);
  const right = Array.from(predicted, (group, call) => Number(group === groups.index[call]));
  return {
    accuracy: mean(right),
    ...accuracyInterval(right, sets),
    ...permuted(scores, groups, sets, restrictedScheme(scheme, kept), random),
    balancedAccuracy: balancedAccuracyOf(groups, predicted),
    chance: 1 / groups.count,
    largestGroupShare: Math.max(...sizesOf(groups)) / kept.length,
    heldOut: level.name,
    folds: Math.min(FOLDS, sets.count),
    calls: kept.length,
    groups: names.filter((_, group) => counts[group] > 1),
    confusion,
  };
}
