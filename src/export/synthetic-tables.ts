// synthetic.csv and path.csv.
import type { Analysis, Recipe } from '../analysis/analysis.js';
import type { Listing, MadeCall } from '../analysis/made-calls.js';
import { carrierIn } from '../analysis/synthesis/sound.js';
import type { Measured } from './media.js';
import type { PathStep } from './path.js';
import { logical, measurementColumns, rounded, table, tableInPieces, type Column } from './tables.js';

/** Each donor's id and weight. */
export const madeFrom = ({ model, blend }: Recipe): string =>
  blend.calls.map((call, i) => `${model.calls[call].call.id}:${blend.weights[i].toFixed(3)}`).join(' ');

export function carrierId({ model, blend }: Recipe): string | undefined {
  const carrier = carrierIn(blend);
  return carrier === undefined ? undefined : model.calls[carrier].call.id;
}

function syntheticColumns({ calls }: Analysis): Column<MadeCall>[] {
  const idOf = (index: number): string => calls[index].call.id;
  return [
    ['id', (row) => row.id],
    ['around', (row) => idOf(row.around)],
    ['nearest', (row) => idOf(row.nearest)],
    ['nearest_distance', (row) => rounded(row.nearestDistance)],
    ['uncertainty', (row) => (Number.isNaN(row.uncertainty) ? undefined : rounded(row.uncertainty))],
    ['around_outlier', (row) => logical(calls[row.around].outlier)],
    ['made_from', madeFrom],
  ];
}

function soundColumns(measured: Measured, layer: 'synthetic' | 'path'): Column<Recipe>[] {
  return [
    ...measurementColumns(measured[layer]),
    ['carrier', carrierId],
    ['centre_s', (_, index) => rounded(measured.centres[layer][index])],
  ];
}

export function syntheticTable(analysis: Analysis, calls: Listing<MadeCall>, measured: Measured): Iterable<string> {
  return tableInPieces([...syntheticColumns(analysis), ...soundColumns(measured, 'synthetic')], calls);
}

export function pathTable(analysis: Analysis, steps: readonly PathStep[], measured: Measured): string {
  const along: Column<PathStep>[] = [
    ['position', (row) => rounded(row.position)],
    ['in_gap', (row) => logical(row.inGap)],
  ];
  return table([...syntheticColumns(analysis), ...along, ...soundColumns(measured, 'path')], steps);
}
