// Chooses the replicates of the Mantel test: sites, birds or locations.
import type { Call } from '../../collection/collection.js';
import { fromRows, row, type Matrix } from '../../numerics/matrix.js';
import { mean } from '../../numerics/summary.js';
import { birdsOf } from '../design/birds.js';
import { cellsOf, siteColumns } from '../design/columns.js';
import { isUnknown, shareWithSeveral } from '../design/structure.js';
import { groupingOf, meansBy, membersOf, type Grouping } from '../inference/grouping.js';
import { completeIn, type Study } from '../design/question.js';
import { picked } from '../sample.js';
import { coordinatesAt, distanceApart, positionOf, type Coordinates, type Position } from './coordinates.js';

export interface Places extends Grouping {
  /** The calls that have coordinates and a place. The grouping counts among these. */
  readonly used: readonly number[];
  /** `bird`, `location` or the name of a column. */
  readonly unit: string;
  readonly column?: string;
  readonly names: readonly string[];
  readonly positions: readonly Position[];
  /** How many separate locations they have. */
  readonly locations: number;
}

/** With fewer places, no order of them gives a p under 0.05 by much. */
export const FEWEST_PLACES = 4;
const ENOUGH_PLACES = 5;
/** The fixes of a recorder that stands still lie within this of each other. */
const SAME_LOCATION_KM = 0.03;
/** Birds or sites are the replicates only if this share of them have a location to themselves. */
const OWN_LOCATION_SHARE = 0.75;
/** A clump reaches this share of the greatest distance between places. */
const CLUMP_SHARE = 0.1;

function locationsOf(positions: readonly Position[], reach: number): Grouping {
  const firsts: Position[] = [];
  return groupingOf(
    positions.map((position) => {
      const known = firsts.findLastIndex((first) => distanceApart(first, position) <= reach);
      return known >= 0 ? known : firsts.push(position) - 1;
    }),
  );
}

function meanPositions(positions: Matrix, sets: Grouping, degrees: boolean): Position[] {
  const means = meansBy(positions, sets);
  return Array.from({ length: sets.count }, (_, set) => positionOf(...coordinatesAt(row(means, set)), degrees));
}

/** The mean distance between two places of one site. */
const widthOf = (sites: Grouping, { positions }: Places): number =>
  mean(
    membersOf(sites).flatMap((members) =>
      members.flatMap((a, i) => members.slice(0, i).map((b) => distanceApart(positions[a], positions[b]))),
    ),
  );

/**
 * Each place's site, where a column groups birds or locations into fewer sites. Only likeness among neighbours passes
 * for a cline, so of several such columns the one whose groups are most compact counts.
 */
export function sitesAround(calls: readonly Call[], places: Places): (Grouping & { column: string }) | undefined {
  const columns = siteColumns(calls);
  if (columns.some((column) => column === places.column)) return undefined;
  return columns
    .map((column) => ({ column, cells: picked(cellsOf(calls, column), places.used) }))
    .filter(({ cells }) => shareWithSeveral(places, groupingOf(cells)) < 0.5)
    .map(({ column, cells }) => ({ ...groupingOf(membersOf(places).map(([first]) => cells[first])), column }))
    .filter(({ count }) => count > 1 && count <= OWN_LOCATION_SHARE * places.count)
    .map((sites) => ({ ...sites, width: widthOf(sites, places) }))
    .sort((a, b) => a.width - b.width || b.count - a.count)
    .at(0);
}

/** How many clumps the places lie in, if those are too few to be replicates themselves and hold several each. */
export function fewClumps({ positions }: Places, furthest: number): number | undefined {
  const { count } = locationsOf(positions, CLUMP_SHARE * furthest);
  return count < ENOUGH_PLACES && 2 * count <= positions.length ? count : undefined;
}

export function placesOf(calls: readonly Call[], { east, north, degrees }: Coordinates, study: Study): Places {
  const [bird, reach] = [birdsOf(calls, study.bird), degrees ? SAME_LOCATION_KM : 1e-9];
  const adjust = study.adjust.filter(({ column }) => ![east.column, north.column].includes(column));
  const located = completeIn(calls.length, [east, north, ...adjust]);
  const positionsOf = (some: readonly number[]): Position[] =>
    some.map((call) => positionOf(east.values[call], north.values[call], degrees));
  const byColumn = (column: string): Places => {
    const cells = column === bird?.column ? bird.names : cellsOf(calls, column);
    const used = located.filter((call) => !isUnknown(cells[call]));
    const sets = groupingOf(picked(cells, used));
    const positions = meanPositions(fromRows(positionsOf(used)), sets, degrees);
    const names = membersOf(sets).map(([first]) => cells[used[first]]);
    const locations = locationsOf(positions, reach).count;
    return { ...sets, used, unit: column === bird?.column ? 'bird' : column, column, names, positions, locations };
  };
  if (study.places) return byColumn(study.places);
  // Birds of one site share much besides their distance, so sites come first.
  const guessed = [...siteColumns(calls), ...(bird ? [bird.column] : [])]
    .map(byColumn)
    .find(
      ({ count, locations, used }) =>
        count >= ENOUGH_PLACES && locations >= OWN_LOCATION_SHARE * count && 2 * used.length >= located.length,
    );
  if (guessed) return guessed;
  const all = positionsOf(located);
  const sets = locationsOf(all, reach);
  const names = Array.from({ length: sets.count }, (_, set) => String(set + 1));
  const positions = meanPositions(fromRows(all), sets, degrees);
  return { ...sets, used: located, unit: 'location', names, positions, locations: sets.count };
}
