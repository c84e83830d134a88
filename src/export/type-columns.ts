import type { Overview } from '../analysis/analysis.js';
import { typeNames } from '../analysis/types/names.js';
import type { Call } from '../collection/collection.js';

type Column = readonly [name: string, cellOf: (row: { readonly call: Call }) => string | number];

/** Each call's type, and its place on the neighbour map. */
export function typeColumns(overview: Overview): Column[] {
  const names = typeNames(overview);
  const indices = new Map(overview.calls.map(({ call }, index) => [call.id, index]));
  const indexOf = (call: Call): number => indices.get(call.id) as number;
  const onMap = (call: Call, axis: number): number =>
    Number(overview.map.data[2 * indexOf(call) + axis].toPrecision(6));
  return [
    ['found_type', ({ call }) => names[indexOf(call)]],
    ['map_x', ({ call }) => onMap(call, 0)],
    ['map_y', ({ call }) => onMap(call, 1)],
  ];
}
