// Operations on frame-major arrays of time–frequency cells.

function gaussianTaps(deviation: number): Float32Array {
  const reach = Math.max(1, Math.round(2.5 * deviation));
  return new Float32Array(2 * reach + 1).map((_, i) => Math.exp(-0.5 * ((i - reach) / deviation) ** 2));
}

/** Along the axis with `count` places, `stride` cells apart. At the edges the weights are renormalised. */
function blurAlong(cells: Float32Array, count: number, stride: number, deviation: number): Float32Array {
  if (deviation <= 0) return cells;
  const taps = gaussianTaps(deviation);
  const reach = taps.length >> 1;
  const blurred = new Float32Array(cells.length);
  for (let place = 0; place < count; place++) {
    const first = Math.max(0, reach - place);
    const end = Math.min(taps.length, count + reach - place);
    let weight = 0;
    for (let tap = first; tap < end; tap++) weight += taps[tap];
    for (let block = place * stride; block < cells.length; block += count * stride)
      for (let cell = block; cell < block + stride; cell++) {
        let total = 0;
        for (let tap = first, at = cell + (first - reach) * stride; tap < end; tap++, at += stride)
          total += taps[tap] * cells[at];
        blurred[cell] = total / weight;
      }
  }
  return blurred;
}

/** A Gaussian blur, with standard deviations in frames and in bins. */
export function blur(cells: Float32Array, bins: number, overFrames: number, overBins: number): Float32Array {
  return blurAlong(blurAlong(cells, cells.length / bins, bins, overFrames), bins, 1, overBins);
}

export function squared(cells: Float32Array): Float32Array {
  const squares = new Float32Array(cells.length);
  for (let cell = 0; cell < cells.length; cell++) squares[cell] = cells[cell] * cells[cell];
  return squares;
}

/** The power in each frame, and in each bin. */
export function marginals(cells: Float32Array, bins: number): { byFrame: Float64Array; byBin: Float64Array } {
  const byFrame = new Float64Array(cells.length / bins);
  const byBin = new Float64Array(bins);
  for (let frame = 0, cell = 0; frame < byFrame.length; frame++)
    for (let bin = 0; bin < bins; bin++, cell++) {
      byFrame[frame] += cells[cell] * cells[cell];
      byBin[bin] += cells[cell] * cells[cell];
    }
  return { byFrame, byBin };
}

/** How many cells the energy is spread over: the exponential of its entropy. A sharp call covers few. */
export function cellsCovered(cells: Float32Array): number {
  let total = 0;
  let weighted = 0;
  for (let cell = 0; cell < cells.length; cell++) {
    const power = cells[cell] * cells[cell];
    if (power > 0) weighted += power * Math.log(power);
    total += power;
  }
  return total > 0 ? total * Math.exp(-weighted / total) : cells.length;
}

/** Linear interpolation, continued in a straight line past either end. */
export function valueAt(values: ArrayLike<number>, position: number): number {
  if (values.length === 1) return values[0];
  const below = Math.min(Math.max(Math.floor(position), 0), values.length - 2);
  return values[below] + (position - below) * (values[below + 1] - values[below]);
}

/** The first index by which this share of the total has been reached. */
export function indexAtShare(weights: ArrayLike<number>, share: number): number {
  let left = 0;
  for (let i = 0; i < weights.length; i++) left += share * weights[i];
  for (let i = 0; i < weights.length; i++) if ((left -= weights[i]) <= 0) return i;
  return weights.length - 1;
}
