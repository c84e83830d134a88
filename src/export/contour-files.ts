// contours.csv, the columns that contours add to calls.csv, and the matrices of distances.
import type { Overview } from '../analysis/analysis.js';
import { timeOf, type Contour } from '../analysis/contours/contour.js';
import { measureContour } from '../analysis/contours/measure.js';
import { CONTOUR_TITLES } from '../analysis/measurements/names.js';
import { contourDistances, correlationDistances } from '../analysis/similarity/matrix.js';
import type { Distance } from '../analysis/similarity/names.js';
import { formatCsv, guardFormula, type Cell } from '../annotations/csv-writer.js';
import type { Call } from '../collection/collection.js';
import { inBatches, type Context } from '../core/tasks.js';
import { distancesAmong } from '../numerics/dense.js';
import { row, selectRows, type Matrix } from '../numerics/matrix.js';
import { save } from './save.js';
import { logical, rounded } from './tables.js';

type Column = readonly [name: string, cellOf: (row: { readonly call: Call }, index: number) => Cell];

/** The calls of a dataset, each with its contour. */
export interface Contoured {
  readonly indices: readonly number[];
  readonly contours: readonly Contour[];
}

/** These files can be longer than a string may be, so they grow by so many calls at a time. */
const CALLS_AT_ONCE = 100;

/** `linesOf` gives whole lines for the call at a place in the dataset. An id never needs quotes. */
function* byCall(header: readonly string[], calls: number, linesOf: (at: number) => string): Generator<string> {
  yield formatCsv(header, []);
  for (const batch of inBatches([...Array(calls).keys()], CALLS_AT_ONCE)) yield batch.map(linesOf).join('');
}

const idsOf = ({ calls }: Overview, indices: readonly number[]): string[] =>
  indices.map((index) => calls[index].call.id);

export function saveContours(overview: Overview, { indices, contours }: Contoured, folder: string): void {
  const ids = idsOf(overview, indices).map(guardFormula);
  const pieces = byCall(['id', 'time_s', 'frequency_hz'], ids.length, (at) =>
    contours[at].hz.reduce(
      (lines, hz, point) =>
        hz > 0
          ? `${lines}${ids[at]},${Math.round(1e6 * timeOf(contours[at], point)) / 1e6},${Math.round(10 * hz) / 10}\n`
          : lines,
      '',
    ),
  );
  save(folder, 'contours.csv', pieces);
}

export function contourColumns(contours: readonly Contour[]): Column[] {
  const measured = contours.map(measureContour);
  return [
    ...(Object.keys(CONTOUR_TITLES) as (keyof typeof CONTOUR_TITLES)[]).map((name): Column => [
      name,
      (_, index) => rounded(measured[index]?.[name]),
    ]),
    ['contour_confidence', (_, index) => Number(contours[index].confidence.toFixed(3))],
    ['contour_corrected', (_, index) => logical(contours[index].corrected ?? false)],
  ];
}

function saveRows(
  folder: string,
  name: string,
  ids: readonly string[],
  columns: readonly string[],
  values: Matrix,
): void {
  const pieces = byCall(['id', ...columns], ids.length, (at) => {
    const cells = Array.from(row(values, at), (value) => Math.round(1e6 * value) / 1e6);
    return `${guardFormula(ids[at])},${cells.join(',')}\n`;
  });
  save(folder, `distances/${name}.csv`, pieces);
}

async function distancesBy(
  distance: Distance,
  overview: Overview,
  { indices, contours }: Contoured,
  context: Context,
): Promise<Matrix> {
  if (distance === 'contour') return contourDistances(contours, overview.grid, context);
  if (distance === 'cross-correlation') {
    const calls = indices.map((index) => overview.calls[index]);
    return correlationDistances(calls, overview.grid, context);
  }
  return distancesAmong(selectRows(overview.scores, indices));
}

/** Those that are `wanted`, and the one that the analysis used if that is not the usual one, with its coordinates. */
export async function saveDistances(
  overview: Overview,
  contoured: Contoured,
  wanted: readonly Distance[],
  folder: string,
  context: Context,
): Promise<void> {
  const { similarity } = overview;
  const ids = idsOf(overview, contoured.indices);
  for (const distance of new Set([...wanted, ...(similarity ? [similarity.distance] : [])]))
    saveRows(folder, distance, ids, ids, await distancesBy(distance, overview, contoured, context));
  if (!similarity) return;
  const axes = Array.from({ length: similarity.points.columns }, (_, axis) => `axis_${axis + 1}`);
  saveRows(folder, 'coordinates', ids, axes, selectRows(similarity.points, contoured.indices));
}
