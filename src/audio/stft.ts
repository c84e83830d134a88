import FFT from 'fft.js';

/** A periodic Hann window of an even number of samples, padded with zeros to `fftSize`, a power of two. */
export interface Framing {
  readonly windowSamples: number;
  readonly fftSize: number;
  readonly hopSamples: number;
}

/** Frame `t` is centred on sample `firstCentre + t · hopSamples`. Samples outside the signal count as zero. */
export interface FrameSpan {
  readonly firstCentre: number;
  readonly frames: number;
}

export interface BinSpan {
  readonly firstBin: number;
  readonly bins: number;
}

const transforms = new Map<number, FFT>();
const windows = new Map<number, Float64Array>();

function transformOf(size: number): FFT {
  const transform = transforms.get(size) ?? new FFT(size);
  transforms.set(size, transform);
  return transform;
}

export function hann(size: number): Float64Array {
  const window = windows.get(size) ?? new Float64Array(size).map((_, i) => Math.sin((Math.PI * i) / size) ** 2);
  windows.set(size, window);
  return window;
}

export function nextPowerOfTwo(least: number): number {
  return 2 ** Math.ceil(Math.log2(least));
}

export function allBins({ fftSize }: Pick<Framing, 'fftSize'>): BinSpan {
  return { firstBin: 0, bins: fftSize / 2 + 1 };
}

/** Hands `visit` each frame's spectrum, as real and imaginary parts in turn. The array is reused. */
function forEachSpectrum(
  samples: Float32Array,
  { windowSamples, fftSize, hopSamples }: Framing,
  { firstCentre, frames }: FrameSpan,
  visit: (spectrum: Float64Array, frame: number, start: number) => void,
): void {
  const transform = transformOf(fftSize);
  const window = hann(windowSamples);
  const windowed = new Float64Array(fftSize);
  const spectrum = new Float64Array(2 * fftSize);
  for (let frame = 0; frame < frames; frame++) {
    const start = firstCentre + frame * hopSamples - windowSamples / 2;
    const from = Math.max(0, -start);
    const to = Math.min(windowSamples, samples.length - start);
    if (to <= from) continue;
    if (to - from < windowSamples) windowed.fill(0);
    for (let i = from; i < to; i++) windowed[i] = window[i] * samples[start + i];
    transform.realTransform(spectrum, windowed);
    visit(spectrum, frame, start);
  }
}

/** Cell (frame, bin) is at `frame · bins + bin`. A full-scale sine on a bin gives `windowSamples / 4`. */
export function magnitudes(samples: Float32Array, framing: Framing, span: FrameSpan & BinSpan): Float32Array {
  const { firstBin, bins } = span;
  const cells = new Float32Array(span.frames * bins);
  forEachSpectrum(samples, framing, span, (spectrum, frame) => {
    for (let bin = 0, at = 2 * firstBin; bin < bins; bin++, at += 2)
      cells[frame * bins + bin] = Math.sqrt(spectrum[at] * spectrum[at] + spectrum[at + 1] * spectrum[at + 1]);
  });
  return cells;
}

/**
 * Makes a function from the bins of a real frame's spectrum to its samples, in an array that it reuses. It goes by
 * the Hartley transform, which is its own inverse, so that the fast real transform serves in this direction too.
 */
export function frameInverter(fftSize: number): (spectrum: Float64Array) => Float64Array {
  const transform = transformOf(fftSize);
  const values = new Float64Array(fftSize);
  const turned = new Float64Array(2 * fftSize);
  const fold = (halves: Float64Array, scale: number): Float64Array => {
    for (let bin = 0; bin <= fftSize / 2; bin++) {
      values[bin] = scale * (halves[2 * bin] - halves[2 * bin + 1]);
      values[(fftSize - bin) & (fftSize - 1)] = scale * (halves[2 * bin] + halves[2 * bin + 1]);
    }
    return values;
  };
  return (spectrum) => {
    transform.realTransform(turned, fold(spectrum, 1 / fftSize));
    return fold(turned, 1);
  };
}

/** The sum of the squared windows over each sample, which overlap-adding must divide by. */
export function windowPower(length: number, { windowSamples, hopSamples }: Framing, span: FrameSpan): Float64Array {
  const window = hann(windowSamples);
  const power = new Float64Array(length);
  for (let frame = 0; frame < span.frames; frame++) {
    const start = span.firstCentre + frame * hopSamples - windowSamples / 2;
    const to = Math.min(windowSamples, length - start);
    for (let i = Math.max(0, -start); i < to; i++) power[start + i] += window[i] * window[i];
  }
  return power;
}

/**
 * Multiplies each cell by its gain, keeps its phase, and inverts by least squares (Griffin and Lim, 1984).
 * `gains` covers all bins.
 */
export function applyGains(
  samples: Float32Array,
  gains: Float32Array,
  framing: Framing,
  span: FrameSpan,
): Float32Array {
  const { windowSamples, fftSize } = framing;
  const { bins } = allBins(framing);
  const invert = frameInverter(fftSize);
  const window = hann(windowSamples);
  const total = new Float64Array(samples.length);
  forEachSpectrum(samples, framing, span, (spectrum, frame, start) => {
    for (let at = 0; at < 2 * bins; at++) spectrum[at] *= gains[frame * bins + (at >> 1)];
    const values = invert(spectrum);
    const to = Math.min(windowSamples, samples.length - start);
    for (let i = Math.max(0, -start); i < to; i++) total[start + i] += window[i] * values[i];
  });
  const power = windowPower(samples.length, framing, span);
  const filtered = new Float32Array(samples.length);
  for (let i = 0; i < filtered.length; i++) filtered[i] = power[i] > 0 ? total[i] / power[i] : 0;
  return filtered;
}
