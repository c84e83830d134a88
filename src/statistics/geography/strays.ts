// A lost sign or a slipped digit puts a place far from the rest, and that one place then decides the Mantel test.
import { someQuoted } from '../../annotations/values/remark.js';
import type { Call } from '../../collection/collection.js';
import { groupBy } from '../../core/group.js';
import { median } from '../../numerics/summary.js';
import { cellsOf, siteColumns } from '../design/columns.js';
import { figure } from '../format.js';
import type { Located } from './coordinate-columns.js';
import { distanceApart, positionOf, type Position } from './positions.js';

/** A stray lies this many times as far from the middle as any of the rest. Chance hardly spaces four places so. */
const FURTHER = 8;
/** Up to this share of the locations can be strays. More are a second study area. */
const MOST_SHARE = 1 / 3;
/** Nearer than this, the rest may be the jitter of one recorder, or the territories of one wood. */
const NEAREST_KM = 20;

export function aboutStrayPlaces(
  calls: readonly Call[],
  { east, north, degrees }: Located,
  used: readonly number[],
): string[] {
  const located = used.filter((call) => Number.isFinite(east[call] + north[call]));
  // A thousandth of a degree is about 100 m.
  const rounded = (value: number): number => (degrees ? Math.round(1000 * value) : value);
  const firsts = [...groupBy(located, (call) => [east[call], north[call]].map(rounded).join()).values()].map(
    ([call]) => call,
  );
  if (firsts.length < 3) return [];
  const positions = firsts.map((call) => positionOf(east[call], north[call], degrees));
  const middle = Array.from(positions[0], (_, axis) => median(positions.map((position) => position[axis])));
  const away = (position: Position): number => distanceApart(position, middle);
  const places = firsts.map((call, i) => ({ call, far: away(positions[i]) })).sort((a, b) => a.far - b.far);
  const first = places.findIndex(
    ({ far }, i) =>
      places.length - i <= MOST_SHARE * places.length &&
      far > Math.max(FURTHER * places[i - 1].far, degrees ? NEAREST_KM : 0),
  );
  if (first < 0) return [];
  const [strays, reach] = [places.slice(first).reverse(), places[first - 1].far];
  const sites = cellsOf(calls, siteColumns(calls)[0] ?? 'file');
  const names = [...new Set(strays.map(({ call }) => sites[call] || calls[call].recording))];
  const [{ call, far }] = strays;
  const [x, y, unit] = [east[call], north[call], degrees ? ' km' : ''];
  const fits = (a: number, b: number): boolean => degrees && away(positionOf(a, b, true)) <= FURTHER * reach;
  const cause =
    fits(-x, y) || fits(x, -y) || fits(-x, -y)
      ? 'A sign may be wrong.'
      : fits(y, x)
        ? 'The two may be swapped.'
        : 'Check for a slip.';
  const [a, b] = (degrees ? [y, x] : [x, y]).map((value) => Number(value.toFixed(5)));
  return [
    `The coordinates of ${someQuoted(names)} lie far from the rest: ${a}, ${b} is ${figure(far)}${unit} from their middle, and the others are within ${figure(reach)}${unit}. ${cause} As it stands, this all but decides the test.`,
  ];
}
