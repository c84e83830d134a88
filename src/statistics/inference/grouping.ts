import { zeros, type Matrix } from '../../numerics/matrix.js';

/** Puts each item in one of `count` sets, none of them empty. */
export interface Grouping {
  readonly index: Uint32Array;
  readonly count: number;
}

/** Sets are numbered in the order that they are met. */
export function groupingOf(keys: ArrayLike<string | number>): Grouping {
  const numbers = new Map<string | number, number>();
  const index = Uint32Array.from(keys, (key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1);
  return { index, count: numbers.size };
}

export const eachAlone = (count: number): Grouping => ({ index: new Uint32Array(count).map((_, i) => i), count });

export const allTogether = (items: number): Grouping => ({ index: new Uint32Array(items), count: 1 });

/** A set for each combination that occurs. */
export function crossed(a: Grouping, b: Grouping): Grouping {
  return groupingOf(Array.from(a.index, (set, i) => set * b.count + b.index[i]));
}

export const isNested = (inner: Grouping, outer: Grouping): boolean => crossed(inner, outer).count === inner.count;

export const restricted = ({ index }: Grouping, items: readonly number[]): Grouping =>
  groupingOf(items.map((item) => index[item]));

/** As `restricted`, but the sets that are left keep their order. */
export function renumbered({ index }: Grouping, items: readonly number[]): Grouping {
  const sets = [...new Set(items.map((item) => index[item]))].sort((a, b) => a - b);
  const numbers = new Map(sets.map((set, number) => [set, number]));
  return { index: Uint32Array.from(items, (item) => numbers.get(index[item]) as number), count: sets.length };
}

export function sizesOf({ index, count }: Grouping): Uint32Array {
  const sizes = new Uint32Array(count);
  for (const set of index) sizes[set]++;
  return sizes;
}

export function membersOf({ index, count }: Grouping): number[][] {
  const members = Array.from({ length: count }, (): number[] => []);
  index.forEach((set, item) => members[set].push(item));
  return members;
}

/** The grouping of the sets of `inner`, which must be nested in `outer`. */
export function lifted(outer: Grouping, inner: Grouping): Grouping {
  const index = new Uint32Array(inner.count);
  inner.index.forEach((set, item) => (index[set] = outer.index[item]));
  return { index, count: outer.count };
}

/** For each set of `outer`, how many sets of `inner` it meets. */
export const countsWithin = (outer: Grouping, inner: Grouping): Uint32Array =>
  sizesOf(lifted(outer, crossed(outer, inner)));

/** Adds each row to the row of `sums` that `index` names, after clearing them. */
export function sumInto(sums: Float64Array, { rows, columns, data }: Matrix, index: Uint32Array): void {
  sums.fill(0);
  for (let item = 0, from = 0; item < rows; item++)
    for (let to = index[item] * columns, end = to + columns; to < end;) sums[to++] += data[from++];
}

export function meansBy(values: Matrix, grouping: Grouping): Matrix {
  const means = zeros(grouping.count, values.columns);
  sumInto(means.data, values, grouping.index);
  const sizes = sizesOf(grouping);
  for (let i = 0; i < means.data.length; i++) means.data[i] /= sizes[Math.floor(i / values.columns)];
  return means;
}

/** Each row less the mean of its set. */
export function centred(values: Matrix, grouping: Grouping = allTogether(values.rows)): Matrix {
  const { rows, columns } = values;
  const means = meansBy(values, grouping).data;
  const data = new Float64Array(values.data.length);
  for (let item = 0, at = 0; item < rows; item++)
    for (let from = grouping.index[item] * columns, end = from + columns; from < end; at++)
      data[at] = values.data[at] - means[from++];
  return { rows, columns, data };
}

export function squaredNorms({ rows, columns, data }: Matrix): Float64Array {
  const norms = new Float64Array(rows);
  for (let item = 0, at = 0; item < rows; item++)
    for (const end = at + columns; at < end; at++) norms[item] += data[at] * data[at];
  return norms;
}

export const asColumn = (values: ArrayLike<number>): Matrix => ({
  rows: values.length,
  columns: 1,
  data: Float64Array.from(values),
});

/** The sum of squares around the sets' means, as a share of that around the overall mean. */
export function shareWithin(values: Matrix, grouping: Grouping): number {
  const [within, total] = [centred(values, grouping), centred(values)].map(({ data }) =>
    data.reduce((squares, value) => squares + value * value, 0),
  );
  return within / total;
}
