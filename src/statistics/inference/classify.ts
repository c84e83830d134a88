// How well groups can be told apart: linear discriminant analysis, tested on what it was not fitted to.
import { multiply, transpose } from '../../numerics/dense.js';
import { dot } from '../../numerics/floats.js';
import { row, selectRows, type Matrix } from '../../numerics/matrix.js';
import { permutation, type Random } from '../../numerics/random.js';
import { clamp, mean, sum } from '../../numerics/summary.js';
import { solve } from './algebra.js';
import { shareWithSeveral, type Level } from '../design/structure.js';
import { centred, countsWithin, crossed, meansBy, membersOf, restricted, sizesOf, type Grouping } from './grouping.js';
import type { Classification } from '../types.js';

const FOLDS = 10;
const LEAST_SHRINKAGE = 0.01;

/** The covariance within groups, shrunk towards a sphere by the rule of Chen, Wiesel, Eldar and Hero (2010). */
function shrunkCovariance(residuals: Matrix, df: number): Matrix {
  const { columns: size } = residuals;
  const scatter = multiply(transpose(residuals), residuals);
  const [trace, squares] = [dot(residuals.data, residuals.data), dot(scatter.data, scatter.data)];
  const rule = ((1 - 2 / size) * squares + trace ** 2) / ((df + 1 - 2 / size) * Math.abs(squares - trace ** 2 / size));
  const shrinkage = clamp(rule || 1, LEAST_SHRINKAGE, 1);
  const sphere = trace / size || 1;
  const data = scatter.data.map((value, at) => (1 - shrinkage) * value + (at % (size + 1) ? 0 : shrinkage * sphere));
  return { ...scatter, data };
}

/** The group of each row of `tested`, with every group equally likely beforehand. */
function predict(scores: Matrix, groups: Grouping, trained: readonly number[], tested: readonly number[]): number[] {
  const [training, labels] = [selectRows(scores, trained), restricted(groups, trained)];
  const original = membersOf(labels).map(([first]) => groups.index[trained[first]]);
  const means = meansBy(training, labels);
  const covariance = shrunkCovariance(centred(training, labels), training.rows - labels.count);
  const directions = solve(covariance, transpose(means));
  const byGroup = transpose(directions);
  const offsets = original.map((_, group) => dot(row(means, group), row(byGroup, group)) / 2);
  const fits = multiply(selectRows(scores, tested), directions);
  return tested.map((_, call) => {
    const fit = row(fits, call);
    return original[
      offsets.reduce((best, offset, group) => (fit[group] - offset > fit[best] - offsets[best] ? group : best), 0)
    ];
  });
}

/** Deals whole units out in turn, group by group, so that every fold leaves some of each group to learn from. */
function foldsFor(units: Grouping, groups: Grouping, random: Random): Grouping {
  const members = membersOf(units);
  const order = [...permutation(units.count, random)].sort(
    (a, b) => groups.index[members[a][0]] - groups.index[members[b][0]],
  );
  const count = Math.min(FOLDS, units.count);
  const index = new Uint32Array(units.index.length);
  order.forEach((unit, turn) => members[unit].forEach((call) => (index[call] = turn % count)));
  return { index, count };
}

function crossValidate(scores: Matrix, groups: Grouping, folds: Grouping): Grouping {
  const index = new Uint32Array(scores.rows);
  membersOf(folds).forEach((tested, fold) => {
    const trained = [...index.keys()].filter((call) => folds.index[call] !== fold);
    predict(scores, groups, trained, tested).forEach((group, i) => (index[tested[i]] = group));
  });
  return { index, count: groups.count };
}

/**
 * Holds out the first of `levels` of which most groups have several. A group that has only one is left out, since it
 * cannot be both learnt and tested.
 */
export function classify(
  scores: Matrix,
  allGroups: Grouping,
  names: readonly string[],
  levels: readonly Level[],
  random: Random,
): Classification | undefined {
  const level =
    levels.find((other) => shareWithSeveral(allGroups, other) >= Math.max(0.5, 2 / allGroups.count)) ?? levels.at(-1);
  if (!level) return undefined;
  const counts = countsWithin(allGroups, level);
  const kept = membersOf(allGroups).flatMap((calls, group) => (counts[group] > 1 ? calls : []));
  const groups = restricted(allGroups, kept);
  if (groups.count < 2) return undefined;
  const folds = foldsFor(restricted(level, kept), groups, random);
  const predicted = crossValidate(selectRows(scores, kept), groups, folds);
  const confusion = membersOf(crossed(groups, predicted))
    .map((calls) => ({ actual: groups.index[calls[0]], predicted: predicted.index[calls[0]], calls: calls.length }))
    .sort((a, b) => a.actual - b.actual || a.predicted - b.predicted);
  const sizes = Array.from(sizesOf(groups));
  const right = sizes.map(() => 0);
  for (const cell of confusion) if (cell.actual === cell.predicted) right[cell.actual] = cell.calls;
  return {
    accuracy: sum(right) / kept.length,
    balancedAccuracy: mean(right.map((calls, group) => calls / sizes[group])),
    chance: 1 / groups.count,
    largestGroupShare: Math.max(...sizes) / kept.length,
    heldOut: level.name,
    folds: folds.count,
    calls: kept.length,
    groups: names.filter((_, group) => counts[group] > 1),
    confusion,
  };
}
