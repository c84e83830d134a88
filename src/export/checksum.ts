// Joins the CRC-32s of pieces that were written apart. A CRC is a remainder of polynomials over two elements, so
// putting n bytes after a piece multiplies its remainder by x⁸ⁿ. Bit 31 stands for x⁰.

const POLYNOMIAL = 0xedb88320;
const [ONE, X_TO_THE_8] = [2 ** 31, 2 ** 23];

function times(a: number, b: number): number {
  let product = 0;
  for (; a !== 0; a <<= 1, b = (b >>> 1) ^ (b & 1 ? POLYNOMIAL : 0)) if (a & ONE) product ^= b;
  return product >>> 0;
}

/** The CRC of a first piece and then some more, each of `bytes` bytes. */
export function joinChecksums(first: number, others: ArrayLike<number>, bytes: number): number {
  let shift = ONE;
  for (let power = X_TO_THE_8; bytes > 0; bytes = Math.floor(bytes / 2), power = times(power, power))
    if (bytes % 2) shift = times(shift, power);
  let joined = first;
  for (let i = 0; i < others.length; i++) joined = (times(joined, shift) ^ others[i]) >>> 0;
  return joined;
}
