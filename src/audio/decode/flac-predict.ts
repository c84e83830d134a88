// Linear prediction, which with the residuals is nearly all the work of decoding FLAC.

const UNROLLED_ORDER = 8;

/**
 * A prediction is its sample less its residual, which bounds the weighted sum. Where that bound fits 32 bits, terms
 * that overflow on the way wrap round and do no harm.
 */
function fitsIntegers(samples: Int32Array, order: number, shift: number, bits: number): boolean {
  let largest = 0;
  for (let i = order; i < samples.length; i++) largest |= samples[i] ^ (samples[i] >> 31);
  return (2 ** (bits - 1) + largest + 2) * 2 ** shift < 2 ** 31;
}

function predictIntegers(samples: Int32Array, weights: Int32Array, shift: number, end: number): void {
  for (let i = weights.length; i < end; i++) {
    let sum = 0;
    for (let j = 0; j < weights.length; j++) sum = (sum + Math.imul(weights[j], samples[i - 1 - j])) | 0;
    samples[i] += sum >> shift;
  }
}

/** The usual orders, with the weights held in registers. */
function predictUnrolled(samples: Int32Array, weights: Int32Array, shift: number): void {
  const padded = new Int32Array(UNROLLED_ORDER);
  padded.set(weights);
  const w1 = padded[0], w2 = padded[1], w3 = padded[2], w4 = padded[3], w5 = padded[4], w6 = padded[5], w7 = padded[6], w8 = padded[7]; // prettier-ignore
  for (let i = UNROLLED_ORDER, previous = samples[i - 1] | 0; i < samples.length; i++) {
    let sum = (Math.imul(w8, samples[i - 8]) + Math.imul(w7, samples[i - 7]) + Math.imul(w6, samples[i - 6])) | 0;
    sum = (sum + Math.imul(w5, samples[i - 5]) + Math.imul(w4, samples[i - 4]) + Math.imul(w3, samples[i - 3])) | 0;
    sum = (sum + Math.imul(w2, samples[i - 2]) + Math.imul(w1, previous)) | 0;
    samples[i] = previous = (samples[i] + (sum >> shift)) | 0;
  }
}

function predictWide(samples: Int32Array, weights: Int32Array, shift: number): void {
  const scale = 2 ** -shift;
  for (let i = weights.length; i < samples.length; i++) {
    let sum = 0;
    for (let j = 0; j < weights.length; j++) sum += weights[j] * samples[i - 1 - j];
    samples[i] += Math.floor(sum * scale);
  }
}

/** Turns residuals into samples, in place. The first, one for each weight, are samples already. */
export function predict(samples: Int32Array, weights: Int32Array, shift: number, bits: number): void {
  if (!fitsIntegers(samples, weights.length, shift, bits)) return predictWide(samples, weights, shift);
  if (weights.length > UNROLLED_ORDER) return predictIntegers(samples, weights, shift, samples.length);
  predictIntegers(samples, weights, shift, Math.min(UNROLLED_ORDER, samples.length));
  predictUnrolled(samples, weights, shift);
}
