// The sound of a large project would otherwise be copied each time it went to a thread, to be saved or exported.

export const ARRAY_TYPES = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};
export type ArrayName = keyof typeof ARRAY_TYPES;
type TypedArray = InstanceType<(typeof ARRAY_TYPES)[ArrayName]>;

/** A thread counts a whole block as new memory whenever it is sent any of it, and collects its garbage the sooner. */
const BLOCK_BYTES = 2 ** 19;

export function typeOf(array: ArrayBufferView): ArrayName {
  const type = (array as Uint8Array)[Symbol.toStringTag];
  if (!Object.hasOwn(ARRAY_TYPES, type)) throw new Error(`A project cannot hold a ${type}.`);
  return type;
}

/** Hands out typed arrays from blocks of shared memory. */
export function sharedAllocator(): (type: ArrayName, length: number) => TypedArray {
  let block = new SharedArrayBuffer(0);
  let used = 0;
  return (type, length) => {
    const bytes = 8 * Math.ceil((length * ARRAY_TYPES[type].BYTES_PER_ELEMENT) / 8);
    if (used + bytes > block.byteLength) [block, used] = [new SharedArrayBuffer(Math.max(bytes, BLOCK_BYTES)), 0];
    used += bytes;
    return new ARRAY_TYPES[type](block as unknown as ArrayBuffer, used - bytes, length);
  };
}

/** Moves every typed array in plain data to shared memory, in place. */
export function shareArrays<Data extends object>(data: Data): Data {
  const allocate = sharedAllocator();
  const seen = new Set<object>();
  const visit = (holder: Record<string, unknown>): void => {
    if ((Array.isArray(holder) && typeof holder[0] === 'number') || seen.has(holder)) return;
    seen.add(holder);
    for (const [key, value] of Object.entries(holder)) {
      if (typeof value !== 'object' || value === null) continue;
      if (!ArrayBuffer.isView(value)) visit(value as typeof holder);
      else if (!(value.buffer instanceof SharedArrayBuffer)) {
        const shared = allocate(typeOf(value), (value as TypedArray).length);
        shared.set(value as TypedArray);
        holder[key] = shared;
      }
    }
  };
  visit(data as Record<string, unknown>);
  return data;
}
