// NumPy's .npy format, as numpy.lib.format describes it.
import { InputError } from '../core/errors.js';
import { zeros, type Matrix } from './matrix.js';

const MAGIC = '\x93NUMPY';

/** What goes before the values, which follow in row-major order. */
export function npyHeader(dtype: '<f4' | '<f8', shape: readonly number[]): Uint8Array {
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const description = `{'descr': '${dtype}', 'fortran_order': False, 'shape': (${sizes}), }`;
  const length = 64 * Math.ceil((description.length + 11) / 64) - 10;
  const start = MAGIC + String.fromCharCode(1, 0, length & 255, length >> 8);
  return Buffer.from(`${start}${description.padEnd(length - 1)}\n`, 'latin1');
}

export function encodeNpy({ rows, columns, data }: Matrix): Uint8Array {
  return Buffer.concat([
    npyHeader('<f8', [rows, columns]),
    new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
  ]);
}

export function isNpy(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;
}

const READERS: Readonly<Record<string, (view: DataView, at: number, littleEndian: boolean) => number>> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  i1: (view, at) => view.getInt8(at),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  u4: (view, at, little) => view.getUint32(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  u1: (view, at) => view.getUint8(at),
};

/** Reads a table of real numbers. A plain list becomes one column. `name` is the file's, for messages. */
export function decodeNpy(bytes: Uint8Array, name: string = 'The array'): Matrix {
  const refuse = (cause: string): InputError => new InputError(`${name}: ${cause}.`);
  if (!isNpy(bytes) || bytes.length < 12) throw refuse('this is not a NumPy .npy file');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = Buffer.from(bytes.subarray(0, start)).toString('latin1');
  const sizes = /'shape':\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  if (sizes === undefined) throw refuse('its header is damaged');
  const [, order, type = 'records'] = /'descr':\s*'([<>|=]?)([^']*)'/.exec(header) ?? [];
  if (!Object.hasOwn(READERS, type))
    throw refuse(`it holds values of type ${type}, but only float32, float64 and integers can be read`);
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  if (shape.length < 1 || shape.length > 2)
    throw refuse(`it has ${shape.length} axes, but a table of rows and columns has 2`);
  const [rows, columns = 1] = shape;
  const width = Number(type[1]);
  if (start + rows * columns * width > bytes.length)
    throw refuse(`it is cut short: its header promises ${rows} rows of ${columns} values`);
  const byColumn = /'fortran_order':\s*True/.test(header);
  const matrix = zeros(rows, columns);
  const read = READERS[type];
  for (let i = 0; i < matrix.data.length; i++) {
    const place = byColumn ? (i % rows) * columns + Math.floor(i / rows) : i;
    matrix.data[place] = read(view, start + i * width, order !== '>');
  }
  return matrix;
}
