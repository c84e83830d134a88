// Neighbour search. Points are split into small leaves, a pair of leaves is compared in one kernel call, and
// pairs whose bounding boxes are too far apart are skipped.
import { row, sharedZeros, type Matrix } from './matrix.js';
import { rankOrder, selectSmallest } from './sorting.js';
import { address, kernels, scratch } from './workspace.js';

export const LEAF_SIZE = 32;

/** In shared memory throughout. Leaf `l` holds the points `order[32·l …]`. */
export interface Tree {
  readonly count: number;
  readonly order: Uint32Array;
  /** A row for each leaf: its points' first coordinates, then their second ones, and so on. */
  readonly leaves: Matrix;
  readonly low: Matrix;
  readonly high: Matrix;
}

/** What lies near one point, itself included, in no order. In scratch. */
export interface Found {
  readonly point: number;
  readonly indices: Uint32Array;
  readonly squaredDistances: Float64Array;
}

export function sharedIndices(count: number): Uint32Array {
  return new Uint32Array(new SharedArrayBuffer(4 * count));
}

function widestAxis({ columns, data }: Matrix, members: Uint32Array): number {
  const step = Math.ceil(members.length / 64);
  let widest = 0;
  for (let axis = 0, most = 0; axis < columns; axis++) {
    let [total, squares, count] = [0, 0, 0];
    for (let i = 0; i < members.length; i += step, count++) {
      const offset = data[members[i] * columns + axis] - data[members[0] * columns + axis];
      total += offset;
      squares += offset * offset;
    }
    const spread = squares - (total * total) / count;
    if (spread > most) [widest, most] = [axis, spread];
  }
  return widest;
}

function split(points: Matrix, members: Uint32Array, keys: Float64Array): void {
  if (members.length <= LEAF_SIZE) return;
  const axis = widestAxis(points, members);
  for (let i = 0; i < members.length; i++) keys[i] = points.data[members[i] * points.columns + axis];
  const half = LEAF_SIZE * Math.ceil(members.length / (2 * LEAF_SIZE));
  selectSmallest(keys, members, 0, members.length, half);
  split(points, members.subarray(0, half), keys);
  split(points, members.subarray(half), keys);
}

export function buildTree(points: Matrix): Tree {
  const { rows: count, columns } = points;
  const order = sharedIndices(count);
  for (let i = 0; i < count; i++) order[i] = i;
  split(points, order, new Float64Array(count));
  const leafCount = Math.ceil(count / LEAF_SIZE);
  const leaves = sharedZeros(leafCount, columns * LEAF_SIZE);
  const [low, high] = [sharedZeros(leafCount, columns), sharedZeros(leafCount, columns)];
  low.data.fill(Infinity);
  high.data.fill(-Infinity);
  for (let i = 0; i < count; i++)
    for (let axis = 0; axis < columns; axis++) {
      const value = points.data[order[i] * columns + axis];
      const at = Math.floor(i / LEAF_SIZE) * columns + axis;
      leaves.data[at * LEAF_SIZE + (i % LEAF_SIZE)] = value;
      if (value < low.data[at]) low.data[at] = value;
      if (value > high.data[at]) high.data[at] = value;
    }
  return { count, order, leaves, low, high };
}

/** Every leaf, by the distance of its middle from this one's, and the squared gap between each one's box and this one's. */
function leavesAround(tree: Tree, leaf: number): { others: Uint32Array; gaps: Float64Array } {
  const { rows, columns, data: low } = tree.low;
  const high = tree.high.data;
  const [gaps, apart] = [scratch(1, rows).data, scratch(1, rows).data];
  for (let other = 0; other < rows; other++) {
    let gap = 0;
    let between = 0;
    for (let a = leaf * columns, b = other * columns, end = a + columns; a < end; a++, b++) {
      const above = low[b] - high[a];
      const below = low[a] - high[b];
      if (above > 0) gap += above * above;
      else if (below > 0) gap += below * below;
      between += (above - below) * (above - below);
    }
    gaps[other] = gap;
    apart[other] = between;
  }
  return { others: rankOrder(apart), gaps };
}

/** Collects the nearest candidates below a limit, which tightens whenever the list fills. */
class Shortlist {
  private length = 0;
  private readonly keys: Float64Array;
  private readonly items: Uint32Array;

  constructor(
    private readonly most: number,
    public limit: number,
  ) {
    this.keys = scratch(1, 2 * most + LEAF_SIZE).data;
    const { buffer, byteOffset } = scratch(1, most + LEAF_SIZE).data;
    this.items = new Uint32Array(buffer, byteOffset, this.keys.length);
  }

  offer(squared: Float64Array, from: number, order: Uint32Array, first: number, count: number): void {
    const { keys, items, limit } = this;
    let length = this.length;
    for (let j = 0; j < count; j++) {
      // Writing every candidate and keeping some is quicker than a branch that cannot be predicted.
      keys[length] = squared[from + j];
      items[length] = order[first + j];
      length += +(squared[from + j] < limit);
    }
    this.length = length;
    if (length >= 2 * this.most) this.trim();
  }

  finish(point: number): Found {
    if (this.length > this.most) this.trim();
    return {
      point,
      indices: this.items.subarray(0, this.length),
      squaredDistances: this.keys.subarray(0, this.length),
    };
  }

  private trim(): void {
    selectSmallest(this.keys, this.items, 0, this.length, this.most);
    this.length = this.most;
    this.limit = this.keys[this.most - 1];
  }
}

export interface Search {
  readonly most: number;
  /** Only points closer than this are wanted. */
  readonly radius?: number;
  /** The search stops after about this many points, having taken the likeliest first. Without it, it is exact. */
  readonly candidates?: number;
}

/** The nearest points to each point of one leaf. Call it within `withScratch`. */
export function searchLeaf(
  tree: Tree,
  leaf: number,
  { most, radius = Infinity, candidates = Infinity }: Search,
): Found[] {
  const { columns } = tree.low;
  const members = tree.order.subarray(leaf * LEAF_SIZE, (leaf + 1) * LEAF_SIZE);
  const lists = Array.from(members, () => new Shortlist(Math.min(most, tree.count), radius * radius));
  const [queries, block, squared] = [
    scratch(LEAF_SIZE, columns),
    scratch(columns, LEAF_SIZE),
    scratch(LEAF_SIZE, LEAF_SIZE),
  ];
  block.data.set(row(tree.leaves, leaf));
  kernels.transpose(columns, LEAF_SIZE, address(block), 8 * LEAF_SIZE, address(queries), 8 * columns);
  const { others, gaps } = leavesAround(tree, leaf);
  for (const other of others) {
    if (lists.every((list) => list.limit <= gaps[other])) continue;
    if ((candidates -= LEAF_SIZE) < 0) break;
    block.data.set(row(tree.leaves, other));
    kernels.distances(members.length, LEAF_SIZE, columns, address(queries), address(block), address(squared));
    const first = other * LEAF_SIZE;
    const count = Math.min(LEAF_SIZE, tree.count - first);
    for (let i = 0; i < lists.length; i++) lists[i].offer(squared.data, i * LEAF_SIZE, tree.order, first, count);
  }
  return lists.map((list, i) => list.finish(members[i]));
}
