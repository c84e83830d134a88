// Finds room for new calls on a neighbour map whose points stay where they are.
import { fromRows, row, type Matrix } from '../../numerics/matrix.js';
import { nearestAmong } from '../../numerics/nearest.js';
import { createRandom } from '../../numerics/random.js';
import { weightedRow } from '../common/rows.js';
import { centroidOf } from '../types/clusters.js';
import { indicesFrom, weighted } from './place.js';

/** The middle of more would draw every new call to the middle of its type. */
const NEAREST = 3;
/** In the map's units, in which close neighbours lie about this far apart. It keeps a call from hiding another. */
const SCATTER = 0.3;
/** A new type is a disc whose area grows with its calls, about as densely filled as the others, and this far from them. */
const ISLAND = { radiusOfOne: 0.35, shore: 3, bearings: 16 };

/** The nearest place to `from` that has no point within `room`. */
function freePlace(places: readonly Float64Array[], [x, y]: Float64Array, room: number): Float64Array {
  for (let away = room; ; away += room / 2)
    for (let bearing = 0; bearing < ISLAND.bearings; bearing++) {
      const angle = (2 * Math.PI * bearing) / ISLAND.bearings;
      const place = Float64Array.of(x + away * Math.cos(angle), y + away * Math.sin(angle));
      if (places.every((other) => Math.hypot(other[0] - place[0], other[1] - place[1]) >= room)) return place;
    }
}

/** `features` has a row for the old calls and then the new. `islands` holds the calls of each new type. */
export function grownMap(old: Matrix, features: Matrix, islands: readonly (readonly number[])[]): Matrix {
  const [known, random] = [indicesFrom(0, old.rows), createRandom(0)];
  const places = [
    ...known.map((call) => row(old, call)),
    ...nearestAmong(features, indicesFrom(old.rows, features.rows), known, NEAREST).map((nearest) =>
      Float64Array.from(weightedRow(old, weighted(nearest)), (value) => value + SCATTER * random.normal()),
    ),
  ];
  for (const members of islands) {
    const radius = ISLAND.radiusOfOne * Math.sqrt(members.length);
    const [x, y] = freePlace(places, places[members[0]], radius + ISLAND.shore);
    const middle = centroidOf(features, members);
    const awayOf = (call: number): number =>
      Math.hypot(...row(features, call).map((value, axis) => value - middle[axis]));
    // A sunflower's spiral, with the most typical call in the middle.
    members
      .map((call) => ({ call, away: awayOf(call) }))
      .sort((a, b) => a.away - b.away)
      .forEach(({ call }, rank) => {
        const [out, angle] = [ISLAND.radiusOfOne * Math.sqrt(rank), rank * Math.PI * (3 - Math.sqrt(5))];
        places[call] = Float64Array.of(x + out * Math.cos(angle), y + out * Math.sin(angle));
      });
  }
  return fromRows(places);
}
