// The repulsion between all pairs of points in t-SNE. Two boxes of points that are far apart act as two points.
// This is the dual-tree method of van der Maaten (2014).

const LEAF_POINTS = 8;
/** Two boxes are far apart when their radii add up to less than this share of the distance between them. */
const OPENING = 0.6;

export class Repulsion {
  private readonly order: Uint32Array;
  /** The points in that order, and the force on each. */
  private readonly sorted: Float64Array;
  private readonly near: Float64Array;
  /** For each box: its points from `start` to `end`, and its second half. The first half is the next box. */
  private readonly start: Uint32Array;
  private readonly end: Uint32Array;
  private readonly second: Uint32Array;
  /** For each box: its middle, its radius, and the force on all its points. */
  private readonly middle: Float64Array;
  private readonly radius: Float64Array;
  private readonly far: Float64Array;
  private boxes = 0;
  private total = 0;

  constructor(count: number) {
    this.order = Uint32Array.from({ length: count }, (_, i) => i);
    [this.sorted, this.near] = [new Float64Array(2 * count), new Float64Array(2 * count)];
    [this.start, this.end, this.second] = [0, 1, 2].map(() => new Uint32Array(2 * count));
    [this.middle, this.radius, this.far] = [4, 2, 4].map((size) => new Float64Array(size * count));
  }

  /** With q = 1 / (1 + distance²), writes each point's Σ q² · offset into `forces`, and gives Σ q over ordered pairs. */
  compute(places: Float64Array, forces: Float64Array): number {
    const { order, sorted, near, far, second, start, end } = this;
    for (let i = 0; i < order.length; i++) {
      sorted[2 * i] = places[2 * order[i]];
      sorted[2 * i + 1] = places[2 * order[i] + 1];
    }
    [this.boxes, this.total] = [0, 0];
    this.build(0, order.length);
    near.fill(0);
    far.fill(0, 0, 2 * this.boxes);
    this.within(0);
    for (let box = 0; box < this.boxes; box++)
      for (let axis = 0; axis < 2; axis++) {
        const force = far[2 * box + axis];
        if (second[box] > 0) {
          far[2 * box + 2 + axis] += force;
          far[2 * second[box] + axis] += force;
        } else for (let i = start[box]; i < end[box]; i++) forces[2 * order[i] + axis] = near[2 * i + axis] + force;
      }
    return 2 * this.total;
  }

  private build(from: number, to: number): number {
    const { sorted } = this;
    const box = this.boxes++;
    let x = 0,
      y = 0,
      left = Infinity,
      right = -Infinity,
      low = Infinity,
      high = -Infinity;
    for (let i = from; i < to; i++) {
      x += sorted[2 * i];
      y += sorted[2 * i + 1];
      left = Math.min(left, sorted[2 * i]);
      right = Math.max(right, sorted[2 * i]);
      low = Math.min(low, sorted[2 * i + 1]);
      high = Math.max(high, sorted[2 * i + 1]);
    }
    this.start[box] = from;
    this.end[box] = to;
    this.second[box] = 0;
    this.middle[2 * box] = x / (to - from);
    this.middle[2 * box + 1] = y / (to - from);
    this.radius[box] = Math.sqrt((right - left) ** 2 + (high - low) ** 2) / 2;
    if (to - from <= LEAF_POINTS) return box;
    const axis = right - left >= high - low ? 0 : 1;
    const split = this.partition(from, to, axis, this.middle[2 * box + axis]);
    const half = split > from && split < to ? split : (from + to) >> 1;
    this.build(from, half);
    this.second[box] = this.build(half, to);
    return box;
  }

  private partition(from: number, to: number, axis: number, at: number): number {
    const { sorted, order } = this;
    for (let i = from; i < to; i++) {
      if (sorted[2 * i + axis] >= at) continue;
      const point = order[i],
        x = sorted[2 * i],
        y = sorted[2 * i + 1];
      order[i] = order[from];
      sorted[2 * i] = sorted[2 * from];
      sorted[2 * i + 1] = sorted[2 * from + 1];
      order[from] = point;
      sorted[2 * from] = x;
      sorted[2 * from++ + 1] = y;
    }
    return from;
  }

  private within(box: number): void {
    if (this.second[box] === 0) return this.exactly(box, box);
    this.within(box + 1);
    this.within(this.second[box]);
    this.between(box + 1, this.second[box]);
  }

  private between(a: number, b: number): void {
    const { middle, radius, second, far } = this;
    const x = middle[2 * a] - middle[2 * b];
    const y = middle[2 * a + 1] - middle[2 * b + 1];
    const squared = x * x + y * y;
    if ((radius[a] + radius[b]) ** 2 < OPENING * OPENING * squared) {
      const q = 1 / (1 + squared);
      const inA = this.end[a] - this.start[a],
        inB = this.end[b] - this.start[b];
      this.total += inA * inB * q;
      far[2 * a] += inB * q * q * x;
      far[2 * a + 1] += inB * q * q * y;
      far[2 * b] -= inA * q * q * x;
      far[2 * b + 1] -= inA * q * q * y;
    } else if (second[a] > 0 && (second[b] === 0 || radius[a] >= radius[b])) {
      this.between(a + 1, b);
      this.between(second[a], b);
    } else if (second[b] > 0) {
      this.between(a, b + 1);
      this.between(a, second[b]);
    } else this.exactly(a, b);
  }

  private exactly(a: number, b: number): void {
    const { sorted, near, start, end } = this;
    let total = 0;
    for (let i = start[a]; i < end[a]; i++)
      for (let j = a === b ? i + 1 : start[b]; j < end[b]; j++) {
        const x = sorted[2 * i] - sorted[2 * j];
        const y = sorted[2 * i + 1] - sorted[2 * j + 1];
        const q = 1 / (1 + x * x + y * y);
        total += q;
        near[2 * i] += q * q * x;
        near[2 * i + 1] += q * q * y;
        near[2 * j] -= q * q * x;
        near[2 * j + 1] -= q * q * y;
      }
    this.total += total;
  }
}
