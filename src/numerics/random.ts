export interface Random {
  /** In [0, 1). */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  /** A whole number from 0 to `bound` − 1. */
  below(bound: number): number;
}

function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/**
 * The small fast counting generator (sfc32). Give each item of parallel work its own stream,
 * `createRandom(seed, index)`, so that results do not depend on which thread took it.
 */
export function createRandom(seed: number, ...streams: readonly number[]): Random {
  let a = scramble(seed | 0);
  let b = scramble(Math.floor(seed / 2 ** 32) + 0x9e3779b9);
  let c = streams.reduce((mixed, stream) => scramble(mixed + 0x9e3779b9) ^ scramble(stream + 1), 0x6a09e667);
  let counter = 1;
  const uniform = (): number => {
    const sum = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + sum) | 0;
    return (sum >>> 0) / 2 ** 32;
  };
  for (let i = 0; i < 15; i++) uniform();
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
    below: (bound) => Math.floor(uniform() * bound),
  };
}

/** The numbers 0 … count − 1 in random order. */
export function permutation(count: number, random: Random): Uint32Array {
  const order = Uint32Array.from({ length: count }, (_, index) => index);
  for (let i = count - 1; i > 0; i--) {
    const j = random.below(i + 1);
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}
