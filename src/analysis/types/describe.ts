// How each call sits in its type, and what shape the type has.
import { squaredDistances } from '../../numerics/dense.js';
import { distance } from '../../numerics/floats.js';
import { fromRows, row, selectRows, type Matrix } from '../../numerics/matrix.js';
import { nearestAmong } from '../../numerics/nearest.js';
import { createRandom, permutation } from '../../numerics/random.js';
import { mean, median } from '../../numerics/summary.js';
import { centroidOf } from './clusters.js';
import type { CallType } from './names.js';
import { cutAt, ward } from '../../numerics/ward.js';

/** A type is a continuum if the tenths at its two ends differ as much as types do, and far more than neighbours do. */
const CONTINUUM = { fewest: 12, ends: 0.1, apart: 1, spacings: 2 };
/** Calls this far from their middle are 1.0 from each other, which is where types begin to differ. */
const LUMPED = 0.7;
const MOST_COMPARED = 1000;

export interface TypeDescription extends CallType {
  /** The most typical first. */
  readonly members: readonly number[];
  /** For each member, from 0 at the type's middle to 1 at another's. At 0.5 it is as near the one as the other. */
  readonly doubts: readonly number[];
  readonly continuum: boolean;
  /** Whether its calls are, on the whole, as unlike as those of different types. */
  readonly lumped: boolean;
}

function someOf(members: readonly number[]): number[] {
  return Array.from(permutation(members.length, createRandom(0)).subarray(0, MOST_COMPARED).sort(), (i) => members[i]);
}

function isContinuum(features: Matrix, all: readonly number[]): boolean {
  if (all.length < CONTINUUM.fewest || features.columns === 0) return false;
  const members = someOf(all);
  const size = Math.max(3, Math.round(CONTINUUM.ends * members.length));
  const farthestFrom = (place: Float64Array): Float64Array => {
    const away = members
      .map((call) => ({ call, away: distance(row(features, call), place) }))
      .sort((a, b) => b.away - a.away);
    return centroidOf(
      features,
      away.slice(0, size).map(({ call }) => call),
    );
  };
  const first = farthestFrom(farthestFrom(row(features, members[0])));
  const apart = distance(first, farthestFrom(first));
  const spacing = median(nearestAmong(features, members, members, 1).map(({ distances }) => distances[0]));
  return apart > Math.max(CONTINUUM.apart, CONTINUUM.spacings * spacing);
}

/** The unsorted calls come in the order of their nearness to any type. */
export function describeTypes(features: Matrix, types: readonly CallType[]): TypeDescription[] {
  const named = types.filter(({ name }) => name !== '');
  const middles = fromRows(named.map(({ members }) => centroidOf(features, members)));
  return types.map((type) => {
    const own = named.indexOf(type);
    const placed = type.members.map((call) => {
      const all = named.map((_, other) => distance(row(features, call), row(middles, other)));
      // Unrelated calls lie about 1.4 apart, which stands in where there is no other type.
      const other = all.reduce((least, away, i) => (i === own ? least : Math.min(least, away)), Math.SQRT2);
      return own < 0
        ? { call, away: other, doubt: other / Math.SQRT2 }
        : { call, away: all[own], doubt: all[own] / (all[own] + other || 1) };
    });
    placed.sort((a, b) => a.away - b.away);
    return {
      name: type.name,
      members: placed.map(({ call }) => call),
      doubts: placed.map(({ doubt }) => doubt),
      lumped: own >= 0 && mean(placed.map(({ away }) => away ** 2)) > LUMPED ** 2,
      continuum: own >= 0 && isContinuum(features, type.members),
    };
  });
}

/** The smaller side of the cut that best divides some calls. */
export function splitOff(features: Matrix, members: readonly number[]): number[] {
  const some = someOf(members);
  const points = selectRows(features, some);
  const sides = cutAt(
    ward(squaredDistances(points, points)).map(({ merge }) => merge),
    2,
  );
  const sideOf = new Map(some.map((call, i) => [call, sides[i]]));
  const rest = members.filter((call) => !sideOf.has(call));
  nearestAmong(features, rest, some, 1).forEach(({ rows: [nearest] }, i) =>
    sideOf.set(rest[i], sideOf.get(nearest) as number),
  );
  const [first, second] = [0, 1].map((side) => members.filter((call) => sideOf.get(call) === side));
  return first.length < second.length ? first : second;
}
