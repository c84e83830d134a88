// The WASM kernels and the memory they work in. Each thread has its own, handed out like a stack.
import { InputError } from '../core/errors.js';
import { KERNELS_BASE64, type KernelName } from './kernels.generated.js';
import type { Matrix } from './matrix.js';

/** Arguments are counts, then addresses and strides in bytes: see assembly/ for each. */
type Kernel = (...parameters: number[]) => number;

/** Lib "ES2024" has no WebAssembly types, and the library must not depend on the DOM's. */
declare const WebAssembly: {
  Memory: new (limits: object) => { readonly buffer: SharedArrayBuffer; grow(pages: number): number };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: Readonly<Record<KernelName, Kernel>> };
};

const PAGE_BYTES = 65536;
/** 2 GB, as the kernels are compiled for. */
const MOST_PAGES = 32768;
/** Kernels read a little past the end of an array. */
const SLACK_BYTES = 128;

// No other thread sees this memory. It is declared shared because only then do views of it survive its growing.
const memory = new WebAssembly.Memory({ initial: 64, maximum: MOST_PAGES, shared: true });
let buffer = memory.buffer;
let size = buffer.byteLength;
const buffers = new WeakSet<object>([buffer]);
/** The first page holds the module's own constants. */
let top = PAGE_BYTES;
let depth = 0;

export const kernels = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNELS_BASE64, 'base64')), {
  env: { memory },
}).exports;

declare const lifetime: unique symbol;
interface Borrowed {
  readonly [lifetime]: 'until the enclosing withScratch ends';
}

/** An array or a matrix that lies in scratch memory. Only the functions of this module make one. */
export type Scratch<Values> = Values & Borrowed;

/** Returning a `Scratch` asks for an argument that cannot be given. */
type Outliving<Result> = [Result] extends [never] ? [] : [Result] extends [Borrowed] ? [copyItFirst: never] : [];

/** Results are looked into this deep. In a list, the first item stands for the rest. */
const LEVELS_CHECKED = 4;

function liesPast(value: unknown, address: number, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (ArrayBuffer.isView(value)) return value.byteLength > 0 && isReachable(value) && value.byteOffset >= address;
  if (levels === 0) return false;
  if (Array.isArray(value) && value.length > 4) return liesPast(value[0], address, levels - 1);
  return Object.values(value).some((inner) => liesPast(inner, address, levels - 1));
}

function borrowing<Result>(work: () => Result): Result {
  const before = top;
  depth++;
  try {
    const result = work();
    if (result instanceof Promise) throw new Error('Scratch memory cannot be held across an await.');
    if (top > before && liesPast(result, before, LEVELS_CHECKED))
      throw new Error('An array in scratch memory was returned from withScratch, and would be overwritten. Copy it.');
    return result;
  } finally {
    depth--;
    top = before;
  }
}

/** Runs `work`, then takes back all the memory that it reserved. It is an error to return anything that lies there. */
export const withScratch = borrowing as unknown as <Result>(work: () => Result, ...check: Outliving<Result>) => Result;

const mapBorrowing = (items: readonly unknown[], work: (item: unknown) => unknown): unknown[] =>
  items.map((item) => borrowing(() => work(item)));

/** Does `work` on each item with scratch memory of its own. */
export const mapWithScratch = mapBorrowing as unknown as <Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Result,
  ...check: Outliving<Result>
) => Result[];

function growTo(bytes: number): void {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  if (pages > MOST_PAGES)
    throw new InputError(
      'One step needs more than the 2 GB of working memory that a thread has. Use shorter calls, or a coarser grid.',
    );
  memory.grow(Math.min(pages + 64, MOST_PAGES) - size / PAGE_BYTES);
  buffers.add((buffer = memory.buffer));
  size = buffer.byteLength;
}

type ArrayKind<Values> = {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: SharedArrayBuffer, byteOffset: number, length: number): Values;
};

/**
 * An array that the kernels can reach, at its `byteOffset`, until the enclosing `withScratch` ends. It is not cleared.
 */
export function reserve<Values>(Kind: ArrayKind<Values>, length: number): Scratch<Values> {
  if (depth === 0) throw new Error('Scratch memory was asked for outside withScratch, and would never be taken back.');
  const start = top;
  top += 16 * Math.ceil((length * Kind.BYTES_PER_ELEMENT) / 16);
  if (top + SLACK_BYTES > size) growTo(top + SLACK_BYTES);
  return new Kind(buffer, start, length) as Scratch<Values>;
}

export const isReachable = (values: ArrayBufferView): boolean => {
  const own = values.buffer;
  return own === buffer || buffers.has(own);
};

/** A matrix in reserved memory. */
export function scratch(rows: number, columns: number): Scratch<Matrix> {
  const matrix: Matrix = { rows, columns, data: reserve(Float64Array, rows * columns) };
  return matrix as Scratch<Matrix>;
}

export function scratchCopy(matrix: Matrix): Scratch<Matrix> {
  const copy = scratch(matrix.rows, matrix.columns);
  copy.data.set(matrix.data.subarray(0, copy.data.length));
  return copy;
}

/** Where the kernels find a matrix. One that lies outside their memory is copied in, and is then only for reading. */
export function address(matrix: Matrix): number {
  return (isReachable(matrix.data) ? matrix : scratchCopy(matrix)).data.byteOffset;
}

/** Where a kernel can write to a matrix. Writing to a copy would change nothing, so any other matrix is an error. */
export function writableAddress({ data }: Scratch<Matrix>): number {
  if (!isReachable(data)) throw new Error('A kernel was asked to change a matrix that is not in scratch memory.');
  return data.byteOffset;
}

/** A copy that outlives `withScratch`. */
export function keep({ rows, columns, data }: Matrix): Matrix {
  return { rows, columns, data: data.slice() };
}
