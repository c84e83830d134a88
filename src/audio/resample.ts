// The resampling libraries for JavaScript stop at 192 kHz or drop the end of a clip, and bat recordings need neither.

/** Zero crossings of the sinc on each side. With this Kaiser shape, aliases are down by about 90 dB. */
const CROSSINGS = 32;
const KAISER_SHAPE = 9;
/** The cut-off as a share of the lower Nyquist frequency. The response is flat up to about 0.86. */
const CUTOFF = 0.95;
const STEPS_PER_CROSSING = 512;

let kernel: Float64Array | undefined;

function besselI0(x: number): number {
  let total = 1;
  for (let k = 1, term = 1; k < 30; k++) total += term *= (x / (2 * k)) ** 2;
  return total;
}

function windowedSinc(): Float64Array {
  return new Float64Array(CROSSINGS * STEPS_PER_CROSSING + 2).map((_, step) => {
    const x = step / STEPS_PER_CROSSING;
    if (x >= CROSSINGS) return 0;
    const taper = besselI0(KAISER_SHAPE * Math.sqrt(1 - (x / CROSSINGS) ** 2)) / besselI0(KAISER_SHAPE);
    return step === 0 ? 1 : (taper * Math.sin(Math.PI * x)) / (Math.PI * x);
  });
}

/** Band-limited interpolation, with no delay. At equal rates the input itself comes back. */
export function resample(
  samples: Float32Array,
  fromRate: number,
  toRate: number,
  length: number = Math.round((samples.length * toRate) / fromRate),
): Float32Array {
  if (fromRate === toRate && length === samples.length) return samples;
  const table = (kernel ??= windowedSinc());
  const scale = CUTOFF * Math.min(1, toRate / fromRate);
  const reach = CROSSINGS / scale;
  const resampled = new Float32Array(length);
  for (let i = 0; i < length; i++) {
    const position = (i * fromRate) / toRate;
    const last = Math.min(samples.length - 1, Math.floor(position + reach));
    let total = 0;
    for (let j = Math.max(0, Math.ceil(position - reach)); j <= last; j++) {
      const at = Math.abs(j - position) * scale * STEPS_PER_CROSSING;
      const step = at | 0;
      total += samples[j] * (table[step] + (at - step) * (table[step + 1] - table[step]));
    }
    resampled[i] = scale * total;
  }
  return resampled;
}
