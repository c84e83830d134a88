// The WASM kernels and the memory they work in. Each thread has its own, handed out like a stack.
import { KERNELS_BASE64 } from './kernels.generated.js';
import type { Matrix } from './matrix.js';

/** Arguments are counts, then addresses and strides in bytes: see assembly/ for each. */
type Kernel = (...parameters: number[]) => number;
type KernelName =
  | 'advanceSignal'
  | 'cheapestWarp'
  | 'copy'
  | 'convolve'
  | 'correlations'
  | 'decay'
  | 'distances'
  | 'eigen'
  | 'eliminate'
  | 'gram'
  | 'imposeMagnitudes'
  | 'lowRankCorrelations'
  | 'offsetDot'
  | 'powerEntropy'
  | 'product'
  | 'raiseCells'
  | 'scaleRows'
  | 'squaredLengths'
  | 'squaredGap'
  | 'substitute'
  | 'transpose';

/** Lib "ES2024" has no WebAssembly types, and the library must not depend on the DOM's. */
declare const WebAssembly: {
  Memory: new (limits: object) => { readonly buffer: SharedArrayBuffer; grow(pages: number): number };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: Readonly<Record<KernelName, Kernel>> };
};

const PAGE_BYTES = 65536;
/** Kernels read a little past the end of a matrix. */
const SLACK_BYTES = 64;

// No other thread sees this memory. It is declared shared because only then do views of it survive its growing.
const memory = new WebAssembly.Memory({ initial: 64, maximum: 32768, shared: true });
let buffer = memory.buffer;
const buffers = new WeakSet<object>([buffer]);
/** The first page holds the module's own constants. */
let top = PAGE_BYTES;

export const kernels = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNELS_BASE64, 'base64')), {
  env: { memory },
}).exports;

/** Runs `work`, then takes back every matrix that it was given by `scratch`. None of them may be returned. */
export function withScratch<Result>(work: () => Result): Result {
  const before = top;
  try {
    return work();
  } finally {
    top = before;
  }
}

/** A matrix that the kernels can reach. It is not cleared. */
export function scratch(rows: number, columns: number): Matrix {
  const start = top;
  top += 16 * Math.ceil((rows * columns) / 2);
  if (top + SLACK_BYTES > buffer.byteLength) {
    memory.grow(Math.ceil((top + SLACK_BYTES - buffer.byteLength) / PAGE_BYTES) + 64);
    buffers.add((buffer = memory.buffer));
  }
  return { rows, columns, data: new Float64Array(buffer, start, rows * columns) };
}

export function scratchCopy(matrix: Matrix): Matrix {
  const copy = scratch(matrix.rows, matrix.columns);
  copy.data.set(matrix.data.subarray(0, copy.data.length));
  return copy;
}

/** Where the kernels find a matrix. One that lies outside their memory is copied in, and is then only for reading. */
export function address(matrix: Matrix): number {
  return (buffers.has(matrix.data.buffer) ? matrix : scratchCopy(matrix)).data.byteOffset;
}

/** A copy that outlives `withScratch`. */
export function keep({ rows, columns, data }: Matrix): Matrix {
  return { rows, columns, data: data.slice() };
}
